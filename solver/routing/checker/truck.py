"""The checker's own rules for where one vehicle class may drive, turn and collect."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from itertools import compress

from solver.model.plan import Junctions
from solver.model.scenario import Scenario, VehicleClass
from solver.model.street_edits.edited_map import EditedMap
from solver.model.streets import MOTORWAYS, Limits, Street
from solver.routing.checker.graph import (
    ArcIndex,
    is_forward,
    opposite,
    reached_from,
    reversed_links,
    strong_components,
)

#: The last arcs driven, as many as a ban via a way could still depend on.
Trail = tuple[int, ...]


class TruckRules:
    """One class's rules. A search over the whole town runs at most once, and only if a step needs its answer."""

    def __init__(
        self, vehicle: VehicleClass, scenario: Scenario, edited: EditedMap, arcs: ArcIndex, sites: Junctions
    ) -> None:
        self.vehicle, streets = vehicle, edited.streets
        self._arcs, self._sites = arcs, sites
        self._turns_at_forks = scenario.turns.u_turns == "junctions"
        self._no_drive = _words(vehicle.no_drive)
        self._no_collect = _words(vehicle.no_collect)
        self._collect_only = _words(vehicle.collect_only)
        edits, name = edited.by_street.items(), vehicle.name
        self._not_driven = {key for key, e in edits if e.driven_by is not None and name not in e.driven_by}
        self._not_collected = {
            key for key, e in edits if e.collected_by is not None and name not in e.collected_by
        }
        self._granted = {(arcs.find(*one), arcs.find(*other)) for one, other in edited.allowed_turns}
        accepting = [site.takes(name) for site in scenario.landfills] or [True]
        self._landfills = list(compress(sites.landfills, accepting))
        self._barriers = {node for node, limits in streets.barriers.items() if self._exceeded(limits)}

        self._bans_into: dict[int, list[Trail]] = defaultdict(list)
        self._banned_turns: set[Trail] = set()
        self._ban_prefixes: set[Trail] = set()
        for ban in streets.turn_bans:
            found = tuple(number for arc in ban.arcs if (number := arcs.find(*arc)) is not None)
            if len(found) == len(ban.arcs) and ban.over_t < vehicle.gross_t <= ban.up_to_t:
                if len(found) == 2:
                    self._banned_turns.add(found)
                else:
                    self._ban_via_a_way(found)
                    for length, via in enumerate(found[1:-1], 2):
                        self._ban_via_a_way((*found[:length], opposite(via), via))

    def why_not_drive(self, arc: int) -> str:
        """Why the class may not drive the arc; empty if it may."""
        street = self._arcs.street(arc)
        if street.closed:
            return f"it is closed ({street.closed})"
        if not (street.forward if is_forward(arc) else street.backward):
            return "it is one-way in the other direction"
        if exceeded := self._exceeded(street.limits):
            return f"the truck is over its {exceeded} limit"
        if street.id in self._not_driven:
            return "its edit keeps the class out"
        return "it is in the class's no_drive" if _selects(self._no_drive, street) else ""

    def may_collect(self, arc: int) -> bool:
        street = self._arcs.street(arc)
        if self.why_not_drive(arc) or _selects(self._no_collect, street) or street.id in self._not_collected:
            return False
        return not self._collect_only or _selects(self._collect_only, street)

    def why_not_turn(self, trail: Trail, arc: int) -> str:
        """Why a truck that has just driven `trail` may not pass on to `arc`; empty if it may."""
        last = trail[-1]
        if (last, arc) in self._banned_turns:
            return "a turn ban forbids it"
        if any(trail[-len(before) :] == before for before in self._bans_into.get(arc, ())):
            return "a turn ban via a way forbids it"
        if arc != opposite(last):
            return "a barrier stops the truck" if self._meets_a_barrier(last, arc) else ""
        if self._arcs.street(arc).kind in MOTORWAYS:
            return "it is a U-turn on a motorway"
        if (last, arc) in self._granted or (self._turns_at_forks and self._arcs.ends_at_a_fork(last)):
            return ""
        if not self._ways_on(last) or self._components.get(last) != self._components.get(arc):
            return ""
        return "it is a U-turn where the truck has another way to turn round"

    def extend(self, trail: Trail, arc: int) -> Trail:
        """The trail once the arc is driven too, cut down to what a ban could still depend on."""
        trail = (*trail, arc)
        while len(trail) > 1 and trail not in self._ban_prefixes:
            trail = trail[1:]
        return trail

    @cached_property
    def usable(self) -> set[int]:
        """The arcs that a truck can reach from the depot, and leave both for it and for a landfill."""
        arcs, sites = self._arcs, self._sites
        waiting = [trail for site in (sites.depot, *self._landfills) for trail in self._departures(site)]
        links: dict[Trail, list[Trail]] = {}
        while waiting:
            trail = waiting.pop()
            if trail not in links:
                onward = [arc for arc in arcs.leaving[arcs.end[trail[-1]]] if self._open[arc]]
                allowed = [arc for arc in onward if not self.why_not_turn(trail, arc)]
                links[trail] = [self.extend(trail, arc) for arc in allowed]
                waiting += links[trail]

        back = reversed_links(links)
        homeward = reached_from((trail for trail in links if arcs.end[trail[-1]] == sites.depot), back)
        landfills = {
            site
            for site in self._landfills
            if site == sites.depot or homeward.intersection(self._departures(site))
        }
        can_unload = reached_from((trail for trail in links if arcs.end[trail[-1]] in landfills), back)
        outward = reached_from(self._departures(sites.depot), links)
        return {trail[-1] for trail in outward & homeward & can_unload}

    def _ban_via_a_way(self, way: Trail) -> None:
        self._bans_into[way[-1]].append(way[:-1])
        self._ban_prefixes.update(way[:length] for length in range(2, len(way)))

    def _departures(self, junction: int) -> list[Trail]:
        return [(arc,) for arc in self._arcs.leaving[junction] if self._open[arc]]

    def _exceeded(self, limits: Limits) -> str:
        if self.vehicle.gross_t > limits.weight_t:
            return "weight"
        if self.vehicle.width_m > limits.width_m:
            return "width"
        return "height" if self.vehicle.height_m > limits.height_m else ""

    @cached_property
    def _open(self) -> list[bool]:
        return [not self.why_not_drive(arc) for arc in range(len(self._arcs.start))]

    def _ways_on(self, arc: int) -> list[int]:
        """The arcs that may follow, U-turns and bans via a way left aside."""
        back = opposite(arc)
        leaving = self._arcs.leaving[self._arcs.end[arc]]
        onward = [other for other in leaving if other != back and self._open[other]]
        allowed = [other for other in onward if (arc, other) not in self._banned_turns]
        return [other for other in allowed if not self._meets_a_barrier(arc, other)]

    def _meets_a_barrier(self, last: int, arc: int) -> bool:
        return self._arcs.end[last] in self._barriers and (last, arc) not in self._granted

    @cached_property
    def _components(self) -> dict[int, int]:
        """Labels shared by the arcs that reach each other with U-turns at dead ends only."""
        links = {arc: self._ways_on(arc) for arc, is_open in enumerate(self._open) if is_open}
        for arc, ways_on in links.items():
            back = opposite(arc)
            if ways_on or back not in links or (arc, back) in self._banned_turns:
                continue
            if self._arcs.street(arc).kind not in MOTORWAYS:
                ways_on.append(back)
        return strong_components(links)


def _words(selection: Sequence[str]) -> frozenset[str]:
    return frozenset(word.casefold() for word in selection)


def _selects(words: frozenset[str], street: Street) -> bool:
    labels = (street.id, str(street.way), street.name, street.kind) if words else ()
    return any(label.casefold() in words for label in labels if label)
