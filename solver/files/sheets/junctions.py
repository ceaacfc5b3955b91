"""What a driver sees at a junction: which way the route turns, and which other streets there are."""

from collections.abc import Iterable
from itertools import pairwise
from typing import Literal

from solver.model.bearings import POINTS
from solver.model.shapes import bearing, clockwise, metres_between
from solver.model.streets import Arc, LatLon, Streets

Turn = Literal[
    "start",
    "straight",
    "keep left",
    "keep right",
    "left",
    "right",
    "sharp left",
    "sharp right",
    "round",
    "roundabout",
]

#: A street's heading is judged over this much of it, since its last metre often bends into the junction.
_SIGHT_M = 12
_STRAIGHT_DEGREES, _SHARP_DEGREES = 40, 135
#: Of two ways on, one that is straighter than the other by this much needs no "keep left" or "keep right".
_CLEARLY_DEGREES = 15


class Crossings:
    """An arc stands here for a street as seen from the junction that it leaves, drivable or not."""

    def __init__(self, streets: Streets) -> None:
        self.streets, self._leaving = streets.by_id, streets.leaving
        self._headings: dict[Arc, float] = {}
        self._turns: dict[tuple[Arc, Arc], Turn] = {}

    def points(self, arc: Arc) -> tuple[LatLon, ...]:
        points = self.streets[arc.street].points
        return points if arc.forward else points[::-1]

    def compass(self, arc: Arc) -> str:
        return POINTS[round(self._heading(arc) / 45) % 8]

    def turn(self, before: Arc, after: Arc) -> Turn:
        """A street's own bend is straight on, unless another street joins there."""
        if (before, after) not in self._turns:
            self._turns[before, after] = self._turn(before, after)
        return self._turns[before, after]

    def onward(self, arc: Arc) -> list[Arc]:
        """The streets at the arc's end, but for the way back."""
        back = arc.opposite
        return [other for other in self._leaving[self._end(arc)] if other != back]

    def is_dead_end(self, arc: Arc) -> bool:
        return all(self.streets[other.street].closed for other in self.onward(arc))

    def names_at(self, junction: int) -> list[str]:
        names = (self.streets[arc.street].name for arc in self._leaving.get(junction, ()))
        return [*dict.fromkeys(filter(None, names))]

    def exits_passed(self, ring: Iterable[Arc]) -> int:
        """The ways out of a roundabout at the ends of these arcs."""
        return sum(
            self._may_drive(other) and not self.streets[other.street].roundabout
            for arc in ring
            for other in self.onward(arc)
        )

    def turnings_passed(self, arcs: Iterable[Arc], side: str) -> int:
        """At how many of the arcs' ends a street leads off to that side, besides the one that is followed."""
        towards = 1 if side == "right" else -1
        return sum(
            any(
                other != after and towards * self._bend(before, other) > _STRAIGHT_DEGREES
                for other in self.onward(before)
            )
            for before, after in pairwise(arcs)
        )

    def _turn(self, before: Arc, after: Arc) -> Turn:
        if after == before.opposite:
            return "round"
        others = [other for other in self.onward(before) if other != after]
        if not others and self.streets[before.street].name == self.streets[after.street].name:
            return "straight"
        angle = self._bend(before, after)
        if abs(angle) > _SHARP_DEGREES:
            return "sharp right" if angle > 0 else "sharp left"
        if abs(angle) > _STRAIGHT_DEGREES:
            return "right" if angle > 0 else "left"
        rivals = (self._bend(before, other) for other in others if self._may_drive(other))
        rival = min(rivals, key=abs, default=180)
        if abs(rival) < abs(angle) + _CLEARLY_DEGREES:
            return "keep right" if angle > rival else "keep left"
        return "straight"

    def _bend(self, before: Arc, after: Arc) -> float:
        return clockwise(self._heading(before.opposite) + 180, self._heading(after))

    def _heading(self, arc: Arc) -> float:
        if arc not in self._headings:
            first, *rest = self.points(arc)
            # A loop ends where it starts, so the last point is of use only if there is no other.
            seen = (point for point in rest if metres_between(first, point) >= _SIGHT_M)
            fallback = next((point for point in reversed(rest) if point != first), first)
            self._headings[arc] = bearing(first, next(seen, fallback))
        return self._headings[arc]

    def _end(self, arc: Arc) -> int:
        return self.streets[arc.street].nodes[-1 if arc.forward else 0]

    def _may_drive(self, arc: Arc) -> bool:
        street = self.streets[arc.street]
        return not street.closed and (street.forward if arc.forward else street.backward)
