"""Work out what a driver sees at a junction: which way the route turns, and which other roads there are."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import Literal

from solver.model.geometry import bearing, metres_between, offset, signed_area, turn_degrees
from solver.model.streets import Arc, LatLon, Side, Streets
from solver.model.text.street_words import COMPASS_POINTS

TurnKind = Literal[
    "start",
    "straight",
    "keep left",
    "keep right",
    "bear left",
    "bear right",
    "left",
    "right",
    "sharp left",
    "sharp right",
    "round",
    "roundabout",
]

#: A street's heading is judged over this much of it, since its last metre often bends into the junction.
_SIGHT_M = 12
#: Up to the first a bend is straight on, and beyond the second it is sharp.
_STRAIGHT_DEGREES, _SHARP_DEGREES = 40, 135
#: Of two ways on, one that is straighter than the other by this much needs no "keep left" or "keep right".
_CLEARLY_DEGREES = 15


class JunctionGeometry:
    """Answers questions about the angles between streets at their junctions.

    An arc stands here for a street as seen from the junction that it leaves, drivable or not.
    """

    def __init__(self, streets: Streets) -> None:
        self.streets, self._leaving = streets.by_id, streets.leaving
        self._car_parks: dict[int, list[LatLon]] = defaultdict(list)
        for node, point in streets.car_park_entrances:
            self._car_parks[node].append(point)
        self._headings: dict[Arc, float] = {}
        self._turns: dict[tuple[Arc, Arc], TurnKind] = {}

    def points(self, arc: Arc) -> tuple[LatLon, ...]:
        points = self.streets[arc.street].points
        return points if arc.forward else points[::-1]

    def end(self, arc: Arc) -> int:
        return self.streets[arc.street].nodes[-1 if arc.forward else 0]

    def compass(self, arc: Arc) -> str:
        return COMPASS_POINTS[round(self._heading(arc) / 45) % 8]

    def bend(self, before: Arc, after: Arc) -> float:
        """The change of heading from one arc to the next, in degrees, positive to the right."""
        return turn_degrees(self._heading(before.opposite) + 180, self._heading(after))

    def turn(self, before: Arc, after: Arc) -> TurnKind:
        """What a driver calls the turn. A street's own bend is straight on, unless another street joins there."""
        if (before, after) not in self._turns:
            self._turns[before, after] = self._turn(before, after)
        return self._turns[before, after]

    def onward(self, arc: Arc) -> list[Arc]:
        """The streets at the arc's end, but for the way back."""
        back = arc.opposite
        return [other for other in self._leaving[self.end(arc)] if other != back]

    def is_dead_end(self, arc: Arc) -> bool:
        return all(self.streets[other.street].closed for other in self.onward(arc))

    def is_clockwise(self, loop: Sequence[Arc]) -> bool:
        return signed_area([point for arc in loop for point in self.points(arc)]) < 0

    def names_at(self, junction: int) -> list[str]:
        names = (self.streets[arc.street].name for arc in self._leaving.get(junction, ()))
        return [*dict.fromkeys(filter(None, names))]

    def comes_first(self, before: Arc, one: Arc, other: Arc, side: Side) -> bool:
        """Whether `one` is met before `other` on going round the junction at the end of `before` by that side."""
        back = self._first_bearing(before.opposite)
        return _is_met_first(back, self._first_bearing(one), self._first_bearing(other), side)

    def exits_between(self, before: Arc, after: Arc, side: Side) -> int:
        """How many roads lead off to that side where the two arcs meet, whether or not a truck may use them."""
        roads = (arc for arc in self.onward(before) if arc != after and self._leads_away(arc))
        exits, here = [self._first_bearing(arc) for arc in roads], self.points(after)[0]
        exits += [bearing(here, point) for point in self._car_parks.get(self.end(before), ())]
        back, ahead = self._first_bearing(before.opposite), self._first_bearing(after)
        return sum(_is_met_first(back, one, ahead, side) for one in exits)

    def car_parks_along(self, arc: Arc, side: Side) -> int:
        """At how many points between the arc's ends a car park's road leads off to that side."""
        nodes, points = self.streets[arc.street].nodes, self.points(arc)
        nodes = nodes if arc.forward else nodes[::-1]
        count = 0
        for at in range(1, len(nodes) - 1):
            if entrances := self._car_parks.get(nodes[at]):
                here = points[at]
                back, ahead = bearing(here, points[at - 1]), bearing(here, points[at + 1])
                count += any(_is_met_first(back, bearing(here, point), ahead, side) for point in entrances)
        return count

    def turnings_passed(self, arcs: Sequence[Arc], side: Side) -> int:
        """At how many points a road leads off to that side, between the start and the end of these arcs."""
        count = sum(self.car_parks_along(arc, side) for arc in arcs)
        for before, after in pairwise(arcs):
            others = (other for other in self.onward(before) if other != after)
            count += self.exits_between(before, after, side) > 0 or any(
                self.comes_first(before, other, after, side) for other in others
            )
        return count

    def _turn(self, before: Arc, after: Arc) -> TurnKind:
        # A street that was drawn twice is one road to a driver.
        back, ahead = self._distinct_points(before.opposite), self._distinct_points(after)
        if ahead == back:
            return "round"
        others = [other for other in self.onward(before) if self._distinct_points(other) not in (back, ahead)]
        if not others and self.streets[before.street].name == self.streets[after.street].name:
            return "straight"
        angle = self.bend(before, after)
        rivals = [self.bend(before, other) for other in others if self._may_drive(other)]
        return _turn_ahead(angle, rivals) if abs(angle) <= _STRAIGHT_DEGREES else _turn_aside(angle, rivals)

    def _heading(self, arc: Arc) -> float:
        """The bearing to the point `_SIGHT_M` along the street, or to the next junction if that is nearer."""
        if arc not in self._headings:
            east, north, left_m = 0.0, 0.0, float(_SIGHT_M)
            for start, end in self._segments(arc):
                if metres := metres_between(start, end):
                    share, (to_east, to_north) = min(left_m / metres, 1), offset(start, end)
                    east, north, left_m = east + share * to_east, north + share * to_north, left_m - metres
                if left_m <= 0:
                    break
            self._headings[arc] = math.degrees(math.atan2(east, north)) % 360
        return self._headings[arc]

    def _segments(self, arc: Arc) -> Iterator[tuple[LatLon, LatLon]]:
        """The segments of the arc, and of the streets that continue it with no junction between."""
        seen = set()
        while arc not in seen:
            seen.add(arc)
            yield from pairwise(self.points(arc))
            if len(onward := self.onward(arc)) == 1:
                arc = onward[0]

    def _distinct_points(self, arc: Arc) -> list[LatLon]:
        return [point for point, _ in groupby(self.points(arc))]

    def _first_bearing(self, arc: Arc) -> float:
        """The bearing of the arc's first segment, which gives the order of the roads round a junction."""
        first, *rest = self.points(arc)
        return bearing(first, next((point for point in rest if point != first), first))

    def _leads_away(self, arc: Arc) -> bool:
        street = self.streets[arc.street]
        return street.forward if arc.forward else street.backward

    def _may_drive(self, arc: Arc) -> bool:
        return self._leads_away(arc) and not self.streets[arc.street].closed


def _is_met_first(back: float, one: float, other: float, side: Side) -> bool:
    """Of two bearings, whether `one` comes first on going round from the way back by that side."""
    clockwise = 1 if side == "left" else -1
    return clockwise * (one - back) % 360 < clockwise * (other - back) % 360


def _turn_ahead(angle: float, rivals: Sequence[float]) -> TurnKind:
    """Name a turn that is nearly straight on. `rivals` are the bends into the other streets that may be driven."""
    close = [rival for rival in rivals if abs(rival) < abs(angle) + _CLEARLY_DEGREES]
    on_left, on_right = any(rival < angle for rival in close), any(rival >= angle for rival in close)
    if on_left == on_right:  # the only way ahead, or the middle one of three
        return "straight"
    return "keep right" if on_left else "keep left"


def _turn_aside(angle: float, rivals: Sequence[float]) -> TurnKind:
    """Name a turn to one side. Of two such, the one nearer a right angle is the plain "left" or "right"."""
    is_right, size = angle > 0, abs(angle)
    same_side = [abs(rival) for rival in rivals if (rival > 0) == is_right]
    turnings = (one for one in same_side if _STRAIGHT_DEGREES < one <= _SHARP_DEGREES)
    plain = min((size, *turnings), key=lambda one: abs(one - 90))
    if size > _SHARP_DEGREES or size > plain:
        return "sharp right" if is_right else "sharp left"
    if size < plain:
        return "bear right" if is_right else "bear left"
    return "right" if is_right else "left"
