"""Work out what a truck really does where its route turns back along the street that it came by.

The planner knows only that a U-turn is legal there. docs/reversing.md gives the rules that are applied here.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice, pairwise
from typing import Literal

import shapely
from shapely.ops import substring

from solver.files.directions.junctions import JunctionGeometry
from solver.model.geometry import Plane
from solver.model.plan import Shift, Step
from solver.model.scenario import Scenario
from solver.model.street_edits.edited_map import edited
from solver.model.streets import Arc, LatLon, Street, Streets
from solver.routing.town.access import Access
from solver.routing.town.roads import RoadArrays
from solver.streets.turning_places import TurningPlace, TurningSpot, junction_spot, turning_places

#: map_edge: the road may go on, so what the truck does there is not known.
Manoeuvre = Literal["turning_place", "junction", "u_turn", "map_edge", "reverse"]
#: Why a truck reverses. unknown: a dead end on a map that holds no turning places, so it may have one.
ReverseReason = Literal["dead_end", "too_small", "closed", "no_entry", "no_way_back", "unknown"]

#: A road is often drawn to the far kerb of its turning circle, whose middle is then this near to its end.
_CIRCLE_RADIUS_M = 10
#: A side road that ends sooner than this has no room for a truck to turn in.
_TRUCK_LENGTH_M = 8
_MOST_ARCS_AHEAD = 30
#: After these a truck sets off by any street, and makes no turn.
SITE_STEPS = ("depot", "unload", "haul")


@dataclass(frozen=True)
class TurnBack:
    """One place where a route turns back, and the manoeuvre that the truck makes there."""

    manoeuvre: Manoeuvre
    junction: int
    street: Street  # by which the truck arrives and leaves
    arriving: int  # the indexes among the shift's steps of the last one in, and the first one out
    leaving: int
    place: TurningPlace | None = None  # where the truck turns, at once or after reversing
    # Only for a reverse:
    reason: ReverseReason | None = None
    metres: float = 0.0
    last: int = 0  # the step in which it ends
    line: tuple[LatLon, ...] = ()
    last_name: str = ""  # of the street in which it ends
    back_to: int | None = None  # the junction at which it ends; None along a street


class TurnBackFinder:
    """Finds where shifts turn back, and how. `streets` is the map as it was read."""

    def __init__(self, scenario: Scenario, streets: Streets) -> None:
        self._scenario, self._edited = scenario, edited(streets, scenario.edits.for_planning)
        self._streets, self._places = self._edited.streets, turning_places(streets, scenario.edits)
        self._junctions = JunctionGeometry(self._streets)
        self._cut_ends = frozenset(streets.cut_ends)
        self._spots_by_street: dict[str, list[TurningSpot]] = {}
        for spot in self._places.usable:
            if spot.street:
                self._spots_by_street.setdefault(spot.street, []).append(spot)
        self._access: dict[str, Access] = {}

    def in_shift(self, shift: Shift) -> list[TurnBack]:
        """A shift's turns back, in the order in which they are driven."""
        found, driven = [], set[Arc]()
        for run in _runs_between_sites(shift.steps):
            for at, ((arriving, arc), (leaving, onward)) in enumerate(pairwise(run), 1):
                driven.add(arc)
                if onward == arc.opposite:
                    street = self._streets.by_id[arc.street]
                    turn = TurnBack("reverse", self._junctions.end(arc), street, arriving, leaving)
                    found.append(self._classify(turn, run[at:], driven, self._access_of(shift)))
        return found

    def _classify(
        self, turn: TurnBack, onward: Sequence[tuple[int, Arc]], driven: set[Arc], access: Access
    ) -> TurnBack:
        arc, spot = onward[0][1].opposite, junction_spot(self._streets, turn.junction)
        if place := self._places.usable.get(spot):
            return replace(turn, manoeuvre="turning_place", place=place)
        if spot in self._places.too_small:
            return self._follow_reverse(replace(turn, reason="too_small"), onward, driven, access)
        goes_on = any(self._may_drive(arm, access) for arm in self._open_arms(arc, access))
        may_turn_here = len(self._junctions.onward(arc)) > 1 and self._scenario.turns.u_turns == "junctions"
        if self._has_room(arc, access) or (goes_on and may_turn_here):
            return replace(turn, manoeuvre="junction")
        if goes_on and (arc, arc.opposite) in self._edited.allowed_turns:
            return replace(turn, manoeuvre="u_turn")
        if self._is_map_edge(turn.junction) or (goes_on and self._leads_off_the_map(arc, access)):
            return replace(turn, manoeuvre="map_edge")
        reason = self._why_it_ends(arc, access, goes_on)
        return self._follow_reverse(replace(turn, reason=reason), onward, driven, access)

    def _why_it_ends(self, arc: Arc, access: Access, goes_on: bool) -> ReverseReason:
        if self._streets.turning_places is None:
            return "unknown"
        if goes_on:
            return "no_way_back"
        if not self._junctions.onward(arc):
            return "dead_end"
        return "no_entry" if self._open_arms(arc, access) else "closed"

    def _follow_reverse(
        self, turn: TurnBack, onward: Sequence[tuple[int, Arc]], driven: set[Arc], access: Access
    ) -> TurnBack:
        """Follows the route back to the first place with room to turn, or to where it leaves the way it came."""
        metres, line = 0.0, [self._streets.junctions[turn.junction]]
        for at, (step, arc) in enumerate(onward):
            street, points = self._streets.by_id[arc.street], self._junctions.points(arc)
            turn = replace(turn, last=step, last_name=street.name)
            if along := self._first_along(arc):
                reach_m, place = along
                metres, line = metres + reach_m, [*line, *_first_metres(points, reach_m)[1:]]
                turn = replace(turn, place=place, back_to=None)
                break
            metres, line = metres + street.metres, [*line, *points[1:]]
            spot = junction_spot(self._streets, self._junctions.end(arc))
            turn = replace(turn, place=self._places.usable.get(spot), back_to=spot.junction)
            following = onward[at + 1][1] if at + 1 < len(onward) else arc.opposite
            retraces = following != arc.opposite and following.opposite in driven
            if turn.place or not retraces or self._has_room(arc, access):
                break
        if turn.place and metres <= _CIRCLE_RADIUS_M and turn.reason != "too_small":
            return TurnBack(
                "turning_place", turn.junction, turn.street, turn.arriving, turn.leaving, turn.place
            )
        return replace(turn, metres=metres, line=tuple(line))

    def _first_along(self, arc: Arc) -> tuple[float, TurningPlace] | None:
        """How far along the arc its first turning place is, and what that is."""
        length = self._streets.by_id[arc.street].metres
        places = (
            (spot.metres if arc.forward else length - spot.metres, self._places.usable[spot])
            for spot in self._spots_by_street.get(arc.street, ())
        )
        return min(places, default=None)

    def _has_room(self, arc: Arc, access: Access) -> bool:
        """Whether two other roads meet the arc's end, so that a truck can back into one and drive off."""
        if junction_spot(self._streets, self._junctions.end(arc)) in self._places.too_small:
            return False
        return sum(self._reach_m(arm, access) >= _TRUCK_LENGTH_M for arm in self._open_arms(arc, access)) > 1

    def _reach_m(self, arc: Arc, access: Access, so_far_m: float = 0) -> float:
        """How far a truck can go by the arc, counted only until that is far enough to turn in."""
        so_far_m += max(self._streets.by_id[arc.street].metres, 1)
        onward = self._open_arms(arc, access) if so_far_m < _TRUCK_LENGTH_M else []
        return max((self._reach_m(arm, access, so_far_m) for arm in onward), default=so_far_m)

    def _open_arms(self, arc: Arc, access: Access) -> list[Arc]:
        """The other roads at the arc's end that the truck may drive in either direction; none past a barrier."""
        if not self._clears_barrier(self._junctions.end(arc), access):
            return []
        arms = self._junctions.onward(arc)
        return [arm for arm in arms if self._may_drive(arm, access) or self._may_drive(arm.opposite, access)]

    def _may_drive(self, arc: Arc, access: Access) -> bool:
        return bool(access.drives[self._roads.arc(arc)])

    def _clears_barrier(self, junction: int, access: Access) -> bool:
        limits, truck = self._streets.barriers.get(junction), access.vehicle
        if limits is None:
            return True
        size = truck.gross_t, truck.width_m, truck.height_m
        return all(own <= limit for own, limit in zip(size, limits, strict=True))

    def _leads_off_the_map(self, arc: Arc, access: Access) -> bool:
        """Whether the road beyond the arc soon ends with the map, as a one-way street that leaves it does."""
        ahead = [arc]
        for last in islice(ahead, _MOST_ARCS_AHEAD):
            if self._is_map_edge(self._junctions.end(last)):
                return True
            arms = self._junctions.onward(last)
            ahead += [arm for arm in arms if arm not in ahead and self._may_drive(arm, access)]
        return False

    def _is_map_edge(self, junction: int) -> bool:
        """Whether roads may be missing at the junction.

        A download holds each road that enters its area whole, but none of those that join it outside.
        """
        if junction in self._cut_ends:
            return True
        if not self._streets.fetched or len(self._streets.leaving[junction]) > 1:
            return False
        plane, area = self._downloaded
        return not area.intersects(plane.point(self._streets.junctions[junction]))

    def _access_of(self, shift: Shift) -> Access:
        if (name := shift.vehicle_class) not in self._access:
            truck = self._scenario.vehicle_classes[self._scenario.class_names.index(name)]
            self._access[name] = Access(self._roads, truck, self._scenario.turns)
        return self._access[name]

    @cached_property
    def _roads(self) -> RoadArrays:
        return RoadArrays(self._edited)

    @cached_property
    def _downloaded(self) -> tuple[Plane, shapely.Geometry]:
        plane = Plane(self._streets.fetched[0][0])
        return plane, plane.shape(self._streets.fetched)


def _runs_between_sites(steps: Sequence[Step]) -> Iterator[list[tuple[int, Arc]]]:
    """The arcs from each site to the next, each with its index among the steps."""
    run: list[tuple[int, Arc]] = []
    for index, step in enumerate(steps):
        if step.street is not None:
            run.append((index, Arc(step.street, step.forward)))
        elif step.kind in SITE_STEPS:
            yield run
            run = []
    yield run


def _first_metres(points: Sequence[LatLon], metres: float) -> tuple[LatLon, ...]:
    plane = Plane(points[0])
    return plane.to_ring(substring(shapely.LineString(plane.to_xy(points)), 0, max(metres, 0)).coords)
