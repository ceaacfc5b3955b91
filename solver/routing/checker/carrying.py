"""Check waste that is carried by hand: the junction where it meets the truck, and the time on foot."""

import heapq
import math
from collections.abc import Iterator
from functools import cached_property

from solver.model.plan import Step
from solver.model.streets import MOTORWAYS, Street
from solver.routing.checker.timing import whole_seconds
from solver.routing.checker.town import CheckedTown, street_label
from solver.routing.checker.truck import TruckRules

#: Junctions whose distances differ by less than this are equally near.
_TIE_M = 0.001


class CarryChecker:
    """Checks the steps that collect carried waste, with a shortest-path search on foot for each."""

    def __init__(self, town: CheckedTown) -> None:
        self._town = town

    def check(self, truck: TruckRules, street: Street, step: Step) -> Iterator[str]:
        metres, nearest = self._nearest_stops(street)
        if step.junction not in nearest:
            yield f"junction {step.junction} is not the nearest to {street_label(street)} that a truck can reach."
            return
        edits, share = self._town.scenario.edits, step.stops / street.homes if street.homes else 0
        lifting = whole_seconds(step.stops * truck.vehicle.stop_s)
        if minutes := self._town.edit(street).collect_min:
            seconds = whole_seconds(60 * minutes * share)
            walking = max(seconds - lifting, 0)
        else:
            walks = math.ceil(round(street.homes / edits.homes_per_walk, 6))
            walking = whole_seconds(share * walks * 2 * (metres + street.metres / 2) / (edits.walk_kmh / 3.6))
            seconds = lifting + walking
        if (step.seconds, step.walk_s) != (seconds, walking):
            yield (
                f"gives {step.seconds} s, {step.walk_s} of them on foot, for carrying {street_label(street)}, "
                f"which takes {seconds} s, {walking} of them on foot."
            )

    def _nearest_stops(self, street: Street) -> tuple[float, set[int]]:
        """How far it is on foot from the street's nearer end to a truck, and the junctions that near."""
        arcs, least = self._town.arcs, math.inf
        nearest, seen = set[int](), set[int]()
        waiting = sorted((0.0, street.nodes[end]) for end in (0, -1))
        while waiting and waiting[0][0] <= least + _TIE_M:
            metres, junction = heapq.heappop(waiting)
            if junction in seen:
                continue
            seen.add(junction)
            if junction in self._stops:
                least = min(least, metres)
                nearest.add(junction)
            for arc in arcs.leaving[junction]:
                if arcs.street(arc).kind not in MOTORWAYS:
                    heapq.heappush(waiting, (metres + arcs.street(arc).metres, arcs.end[arc]))
        return least, nearest

    @cached_property
    def _stops(self) -> set[int]:
        arcs = self._town.arcs
        usable = (arc for truck in self._town.trucks.values() for arc in truck.usable)
        return {arcs.end[arc] for arc in usable if arcs.street(arc).kind not in MOTORWAYS}
