"""An instance as a PyVRP model: a client for each way to serve a task, and a group for each task."""

import math
from collections import defaultdict
from typing import Any, NamedTuple

import numpy as np
import pyvrp
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from solver.bench.check import Route
from solver.bench.instance import Arc, Instance
from solver.bench.roads import InstanceRoads, Place, Way

#: Far above any real cost, and far enough below PyVRP's integer range that penalties on it cannot overflow.
_NO_WAY = 2**31
#: Room above the vehicles that the load needs, where their number is free.
_SPARE_SHARE, _SPARE_VEHICLES = 1.25, 2


class _Client(NamedTuple):
    task: int
    arc: Arc
    way: Way


class PeerModel:
    """Locations are the depot, the dumping sites and then the clients.

    Service costs are the same in every solution, so they count as duration only. The last unloading is folded
    into the leg to the depot, because PyVRP does not have to reload before it returns.
    """

    def __init__(self, instance: Instance) -> None:
        self._instance, roads = instance, InstanceRoads(instance)
        self._clients = [
            _Client(number, arc, way)
            for number, task in enumerate(instance.tasks)
            for arc in task.link.arcs
            for way in roads.ways(task, arc)
        ]
        self._depots = 1 + len(instance.dumping_sites)
        sites = [(roads.landfills[node], roads.landfills[node]) for node in instance.dumping_sites]
        costs = _deadhead(
            roads, [(roads.end, roads.start), *sites, *(client.way for client in self._clients)]
        )
        unloading = slice(1, self._depots) if sites else slice(0, 1)
        costs[:, unloading] += instance.dumping_cost
        if sites:
            home = costs[self._depots :, unloading] + costs[unloading, 0]
            self._last_site, costs[self._depots :, 0] = home.argmin(axis=1), home.min(axis=1)
        np.fill_diagonal(costs, 0)
        clients, groups = self._clients_and_groups()
        self.data = pyvrp.ProblemData(
            locations=[pyvrp.Location(0, 0) for _ in costs],
            clients=clients,
            depots=[pyvrp.Depot(location) for location in range(self._depots)],
            vehicle_types=[self._vehicle_type(costs)],
            distance_matrices=[costs],
            # Without any duration PyVRP skips its time bookkeeping and runs faster.
            duration_matrices=[costs if sites else np.zeros_like(costs)],
            groups=groups,
        )

    def routes(self, solution: pyvrp.Solution) -> list[Route]:
        sites, routes = self._instance.dumping_sites, []
        for route in solution.routes():
            visits, activities = [], route.schedule()[1:-1]
            for activity in activities:
                if activity.is_depot():
                    visits.append({"unload": sites[activity.idx - 1]})
                else:
                    task, arc, _ = self._clients[activity.idx]
                    visits.append({"task": task + 1, "from": arc[0], "to": arc[1]})
            if sites and activities[-1].is_client():
                visits.append({"unload": sites[self._last_site[activities[-1].idx]]})
            routes.append(visits)
        return routes

    def _clients_and_groups(self) -> tuple[list[pyvrp.Client], list[pyvrp.ClientGroup]]:
        members = defaultdict(list)
        for number, client in enumerate(self._clients):
            members[client.task].append(number)
        clients: list[pyvrp.Client] = []
        groups: list[pyvrp.ClientGroup] = []
        for number, choices in members.items():
            task, group = self._instance.tasks[number], None
            if len(choices) > 1:
                group = len(groups)
                groups.append(pyvrp.ClientGroup(choices, required=True))
            clients += [
                pyvrp.Client(
                    self._depots + choice,
                    delivery=[task.demand],
                    service_duration=task.service if self._instance.dumping_sites else 0,
                    required=group is None,
                    group=group,
                )
                for choice in choices
            ]
        return clients, groups

    def _vehicle_type(self, costs: np.ndarray) -> pyvrp.VehicleType:
        instance, limit = self._instance, self._instance.shift_limit
        trips = math.ceil(sum(task.demand for task in instance.tasks) / instance.capacity)
        if limit is None:
            fleet = instance.most_vehicles or math.ceil(trips * _SPARE_SHARE) + _SPARE_VEHICLES
            return pyvrp.VehicleType(min(fleet, len(instance.tasks)), [instance.capacity])
        sites, clients = slice(1, self._depots), slice(self._depots, None)
        haul = (costs[clients, sites] + costs[sites, clients].T).min(axis=1).mean()
        work = sum(task.service for task in instance.tasks) + trips * haul
        return pyvrp.VehicleType(
            max(math.ceil(work / limit), 1),  # hopeful: it allows for no deadhead between tasks
            [instance.capacity],
            fixed_cost=limit,  # a whole shift, so that fewest vehicles comes first
            shift_duration=limit,
            reload_depots=list(range(1, self._depots)),
        )


def _deadhead(roads: InstanceRoads, ways: list[Way]) -> np.ndarray[Any, Any]:
    """[a, b]: the cost from where way `a` ends to where way `b` starts."""
    index: dict[Place, int] = defaultdict(lambda: len(index))
    links = [(index[a], index[b], cost) for a, onward in roads.onward.items() for b, cost in onward.items()]
    entries, exits = np.array([(index[entry], index[out]) for entry, out in ways]).T
    tails, heads, costs = np.array(links).T
    graph = csr_array((costs.astype(float), (tails, heads)), shape=(len(index), len(index)))
    sources, rows = np.unique(exits, return_inverse=True)
    return np.minimum(dijkstra(graph, indices=sources)[:, entries], _NO_WAY).astype(np.int64)[rows]
