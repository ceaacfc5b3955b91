"""Shortest paths on an instance's streets for the checker, in plain Python. Nothing is shared with the search."""

import heapq
from collections import defaultdict
from collections.abc import Collection, Mapping

from solver.bench.instance import Arc, Instance, InstanceTask, Turn

#: Where a vehicle is: ("node", n), or with turn costs ("before", u, v), ("after", u, v), ("out",) or ("in",).
Place = tuple[str] | tuple[str, int] | tuple[str, int, int]
#: The places where serving starts and ends.
Way = tuple[Place, Place]
Costs = dict[Place, int]


class InstanceRoads:
    """Drives a route visit by visit. Each step maps the least cost at every possible place to that at the next."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self.onward: dict[Place, Costs] = defaultdict(dict)
        self._backward: dict[Place, Costs] = defaultdict(dict)
        self._arrivals: dict[int, list[Place]] = defaultdict(list)
        self.start: Place = ("node", instance.depot) if instance.turns is None else ("out",)
        self.end: Place = ("node", instance.depot) if instance.turns is None else ("in",)
        for arc, cost in instance.deadhead.items():
            self._join(*self._along(arc), cost)
        if instance.turns is not None:
            self._add_turns(instance.turns)
        #: Where to unload, by node.
        self.landfills: dict[int, Place] = {site: ("node", site) for site in instance.dumping_sites}
        self.landfills = self.landfills or {instance.depot: self.end}
        # The legs to and from sites are the long ones, so each site's are worked out once.
        sites = {self.start, self.end, *self.landfills.values()}
        self._from = {site: _dijkstra(self.onward, {site: 0}) for site in sites}
        self._to = {site: _dijkstra(self._backward, {site: 0}) for site in sites}

    def ways(self, task: InstanceTask, arc: Arc) -> list[Way]:
        """The ways to serve a task in one direction. Only a node among turn costs has more than one."""
        if task.is_node and self._instance.turns is not None:
            return [(place, place) for place in self._arrivals[arc[0]]]
        return [self._along(arc)]

    def drive(self, starts: Costs, targets: Collection[Place]) -> Costs:
        """The least cost at each target that can be reached, given the cost so far at each start."""
        if len(starts) == 1 and (site := next(iter(starts))) in self._from:
            tree = self._from[site]
            return {target: starts[site] + tree[target] for target in targets if target in tree}
        if len(targets) == 1 and (site := next(iter(targets))) in self._to:
            tree = self._to[site]
            costs = [cost + tree[start] for start, cost in starts.items() if start in tree]
            return {site: min(costs)} if costs else {}
        found = _dijkstra(self.onward, starts, targets)
        return {target: found[target] for target in targets if target in found}

    def serve(self, starts: Costs, task: InstanceTask, arcs: Collection[Arc]) -> Costs:
        """Drive to the task and serve it along one of `arcs`: the least cost at each possible end."""
        ways = [way for arc in arcs for way in self.ways(task, arc)]
        reached = self.drive(starts, {entry for entry, _ in ways})
        return {out: reached[entry] + task.service for entry, out in ways if entry in reached}

    def unload(self, starts: Costs, node: int) -> Costs:
        reached = self.drive(starts, [self.landfills[node]])
        return {place: cost + self._instance.dumping_cost for place, cost in reached.items()}

    def finish(self, starts: Costs) -> int | None:
        return self.drive(starts, [self.end]).get(self.end)

    def alone(self, task: InstanceTask) -> int | None:
        """The least cost of a route for this task only, if there is one."""
        served = self.serve({self.start: 0}, task, task.link.arcs)
        totals = (self.finish(self.unload(served, node)) for node in self.landfills)
        return min((total for total in totals if total is not None), default=None)

    def _along(self, arc: Arc) -> Way:
        if self._instance.turns is None:
            return ("node", arc[0]), ("node", arc[1])
        return ("before", *arc), ("after", *arc)

    def _add_turns(self, turns: Mapping[Turn, int]) -> None:
        depot = self._instance.depot
        for (first, via, last), cost in turns.items():
            self._join(("after", first, via), ("before", via, last), cost)
        for tail, head in self._instance.deadhead:
            before, after = self._along((tail, head))
            self._arrivals[head].append(after)
            if tail == depot:
                self._join(self.start, before, 0)
            if head == depot:
                self._join(after, self.end, 0)
        self._arrivals[depot].append(self.start)
        self._join(self.start, self.end, 0)

    def _join(self, origin: Place, target: Place, cost: int) -> None:
        self.onward[origin][target] = self._backward[target][origin] = cost


def _dijkstra(links: Mapping[Place, Costs], starts: Costs, targets: Collection[Place] | None = None) -> Costs:
    """The least cost at each place. It stops early once it has settled all of `targets`."""
    settled: Costs = {}
    queue = sorted((cost, place) for place, cost in starts.items())
    while queue:
        cost, place = heapq.heappop(queue)
        if place in settled:
            continue
        settled[place] = cost
        if targets is not None and all(target in settled for target in targets):
            break
        for neighbour, step in links.get(place, {}).items():
            if neighbour not in settled:
                heapq.heappush(queue, (cost + step, neighbour))
    return settled
