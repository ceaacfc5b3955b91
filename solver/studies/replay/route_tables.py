"""Turn a plan's shifts into tables for fast replay: the time to each task, and between it and every site."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from solver.model.errors import InputError
from solver.model.plan import Plan, Step
from solver.model.scenario import Scenario
from solver.model.streets import Arc, Streets
from solver.routing.town.town import Reach, Town
from solver.routing.town.waste import grams
from solver.search.kernels.constants import NEVER

#: Sites are the landfills in their order, and last the depot.
DEPOT = -1


class TruckTravel:
    """A vehicle class, with its quickest ways to and from each site. Hauls are not included."""

    def __init__(self, town: Town, reach: Reach) -> None:
        self.reach, self.vehicle = reach, reach.vehicle
        self.payload = grams(self.vehicle.payload_kg)
        self.landfills: list[int] = np.flatnonzero(reach.landfills).tolist()
        graph, network = town.turn_graph, reach.network
        outward = np.array([network.times_from(vertex) for vertex in graph.leaving.tolist()]).T
        inward = np.array([network.times_to(vertex) for vertex in graph.entering.tolist()]).T
        #: [arc, site]: from the site to the arc's start, and from the arc's end to the site
        self.from_site, self.to_site = np.full((2, len(town.roads.arcs), len(town.sites)), NEVER)
        np.minimum.at(self.from_site, graph.arc, outward[: graph.count])
        np.minimum.at(self.to_site, graph.arc, inward[graph.count : 2 * graph.count])
        from_depot, to_depot = inward[graph.leaving[DEPOT]], outward[graph.entering[DEPOT]]
        # Where bans leave no other way, a truck can turn in the depot's yard.
        for table, leg in ((self.from_site, to_depot), (self.to_site, from_depot)):
            table[:] = np.where(table < NEVER, table, table[:, DEPOT:] + leg)
        #: [site]
        self.from_depot: list[int] = from_depot.tolist()
        self.to_depot: list[int] = to_depot.tolist()


@dataclass(frozen=True, eq=False)
class RouteTable:
    """One shift's tasks as one class would do them. Seconds are those on the move, without the stops."""

    truck: TruckTravel
    offset: int  # of its first task among the plan's
    starts: list[float] = field(default_factory=list)  # [task]: from the beginning of its trip
    ends: list[float] = field(default_factory=list)
    again: list[int] = field(default_factory=list)  # [task]: to drive its street once more
    from_site: list[list[int]] = field(default_factory=list)  # [task][site]
    to_site: list[list[int]] = field(default_factory=list)
    start_g: float = 0  # that is planned to be on board in the morning
    break_s: int = 0  # as planned
    break_due_s: int = 0  # the plan's time for it, from the start of the shift


class ReplayTrip(NamedTuple):
    """A stretch of a route, from task `first` up to `last`. A planned trip also holds the ways that the plan takes."""

    route: RouteTable
    first: int
    last: int
    origin: int | None = None
    landfill: int | None = None
    to_landfill_s: float = 0
    to_depot_s: float | None = None  # from the landfill, after a shift's last trip
    stays: bool = False  # its load is planned to stay on board, and `to_depot_s` is from its last task


class RouteTables:
    """The tables of all of a plan's shifts. An InputError says if the plan was made for another scenario."""

    def __init__(self, scenario: Scenario, streets: Streets, plan: Plan) -> None:
        self.town = town = Town(scenario, streets)
        self._shifts = plan.shifts
        self._landfills = {landfill.name: number for number, landfill in enumerate(town.landfills)}
        used = {shift.vehicle_class for shift in plan.shifts}
        self.trucks = {
            name: TruckTravel(town, reach) for reach in town.fleet if (name := reach.vehicle.name) in used
        }
        steps = [step for shift in plan.shifts for step in shift.steps]
        if (
            replace(town.junctions, waste=()) != replace(plan.junctions, waste=())
            or len(town.junctions.waste) != len(plan.junctions.waste)
            or (plan.has_stands and town.junctions.waste != plan.junctions.waste)
            or used != self.trucks.keys()
            or any(shift.day > scenario.days for shift in plan.shifts)
            or any(isinstance(step.place, str) and step.place not in town.roads.number for step in steps)
            or any(step.kind == "unload" and step.name not in self._landfills for step in steps)
        ):
            raise InputError("The plan was made for other streets, sites or trucks. Plan the routes again.")

        tasks = [step for step in steps if step.kind == "collect"]
        counts = np.array([sum(step.kind == "collect" for step in shift.steps) for shift in plan.shifts], int)
        #: [task of the plan]. A place is a street's number, or after those a junction's and then a container's.
        self.grams = np.array([grams(step.kg) for step in tasks], float)
        #: The stops that take a class's own time each, and the standing that is alike for every class.
        self.stops = np.array([0 if step.set_time else step.stops for step in tasks], float)
        speeds = [self.trucks[shift.vehicle_class].vehicle.collect_kmh for shift in plan.shifts]
        pairs = zip(tasks, np.repeat(speeds, counts).tolist(), strict=True)
        self.standing_s = np.array([step.standing_s(0, kmh) for step, kmh in pairs], float)
        on_map = len(town.roads.streets) + len(town.roads.nodes)
        containers = sorted({step.stand.container for step in tasks if step.stand})
        self._containers = {container: number for number, container in enumerate(containers, on_map)}
        self.place = np.array([self._place(step) for step in tasks], int)
        self.places = on_map + len(containers)
        self._offsets: list[int] = np.cumsum([0, *counts]).tolist()
        #: [shift]
        self.planned = [self._trips(number, shift.vehicle_class) for number, shift in enumerate(plan.shifts)]

    def driven_by(self, number: int, vehicle_class: str) -> list[ReplayTrip] | None:
        """A shift's trips for a truck of any class in the plan; None if that class may not follow them."""
        shift = self._shifts[number]
        if vehicle_class == shift.vehicle_class:
            return self.planned[number]
        if not all(self._may_follow(self.trucks[vehicle_class], trip) for trip in shift.trips):
            return None
        return [ReplayTrip(trip.route, trip.first, trip.last) for trip in self._trips(number, vehicle_class)]

    def _trips(self, number: int, vehicle_class: str) -> list[ReplayTrip]:
        shift, truck = self._shifts[number], self.trucks[vehicle_class]
        planned = self.trucks[shift.vehicle_class]
        break_at = next((at for at, step in enumerate(shift.steps) if step.kind == "break"), None)
        route = RouteTable(
            truck,
            self._offsets[number],
            # One gram at least, so that a truck that always dumps first does so in the replay too.
            start_g=max(grams(shift.start_kg), 1 if planned.vehicle.dumps_first else 0),
            break_s=shift.break_s,
            break_due_s=sum(step.seconds for step in shift.steps[:break_at]),
        )
        trips: list[ReplayTrip] = []
        moving, arc, first, origin = 0.0, 0, 0, DEPOT
        for step in shift.steps:
            if step.kind == "unload" and not route.ends:
                moving, origin = 0.0, self._landfills[step.name]
            elif step.kind == "unload":
                landfill, last = self._landfills[step.name], len(route.ends)
                trips.append(ReplayTrip(route, first, last, origin, landfill, moving - route.ends[-1]))
                moving, first, origin = 0.0, last, landfill
            elif step.kind in ("drive", "collect"):
                before, on_street = moving + step.turn_s, step.street is not None
                arc = self._arc(step) if on_street else arc
                drive_s = int(truck.reach.access.drive_s[arc])
                moving += self._moving_s(step, truck, drive_s, planned)
                if step.kind == "collect":
                    route.starts.append(before)
                    route.ends.append(moving)
                    route.again.append(drive_s if on_street else 0)
                    route.from_site.append((truck.from_site[arc] + (0 if on_street else drive_s)).tolist())
                    route.to_site.append(truck.to_site[arc].tolist())
        if first < len(route.ends):
            home_s = moving - route.ends[-1]
            return [*trips, ReplayTrip(route, first, len(route.ends), origin, to_depot_s=home_s, stays=True)]
        return [*trips[:-1], trips[-1]._replace(to_depot_s=moving)]

    def _moving_s(self, step: Step, truck: TruckTravel, drive_s: int, planned: TruckTravel) -> float:
        if truck is planned or step.set_time:
            return step.seconds - step.standing_s(planned.vehicle.stop_s, planned.vehicle.collect_kmh)
        rolling_s = 3.6 * step.metres / truck.vehicle.collect_kmh if step.kind == "collect" else 0
        return step.turn_s + max(drive_s, rolling_s) if step.street is not None else 0

    def _may_follow(self, truck: TruckTravel, trip: Sequence[Step]) -> bool:
        access, roads = truck.reach.access, self.town.roads
        first = next(place for place, step in enumerate(trip) if step.kind == "collect")
        unloads = [place for place, step in enumerate(trip) if step.kind == "unload"]
        start = max((place for place in unloads if place < first), default=0)
        end = min((place for place in unloads if place > first), default=len(trip))
        on_street = [step for step in trip[start:end] if step.street is not None]
        arcs = [self._arc(step) for step in on_street]
        collected = [arc // 2 for arc, step in zip(arcs, on_street, strict=True) if step.kind == "collect"]
        turns = roads.turns_between([*pairwise(arcs)])
        lengths = {len(ban) for ban in access.bans} - {2}  # bans of two arcs are among the turns
        runs = (tuple(arcs[at : at + length]) for length in lengths for at in range(len(arcs)))
        return bool(
            truck.landfills
            and truck.reach.arcs[arcs].all()
            and access.collects[collected].all()
            and access.turns[turns].all()
            and not any(run in access.bans for run in runs)
            and not (truck.vehicle.loader == "side" and any(step.kerb == "both" for step in on_street))
        )

    def _arc(self, step: Step) -> int:
        return self.town.roads.arc(Arc(str(step.street), step.forward))

    def _place(self, step: Step) -> int:
        roads = self.town.roads
        if step.stand:  # each container fills by itself
            return self._containers[step.stand.container]
        if isinstance(step.place, str):
            return roads.number[step.place]
        return len(roads.streets) + roads.junction(step.junction or 0)
