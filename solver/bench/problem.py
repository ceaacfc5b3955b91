"""Turn a benchmark instance into the search's `Problem`, and a solution back into the instance's routes."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from solver.bench.check import Route
from solver.bench.instance import Arc, Instance, Turn
from solver.search.kernels.constants import NO_LIMIT
from solver.search.problem import Problem, Vehicle
from solver.search.solution import Solution
from solver.search.travel.network import TravelNetwork
from solver.search.travel.times import Travel

#: The vertices at which a mode is entered and left.
_Ends = tuple[int, int]


class _Graph(NamedTuple):
    network: TravelNetwork
    along: dict[Arc, _Ends]  # the vertices at the two ends of each arc
    at: Mapping[int, list[int]]  # the vertices from which a node can be served
    sites: list[_Ends]  # the landfills, then the depot


class _Mode(NamedTuple):
    task: int
    arc: Arc
    ends: _Ends


def build_problem(instance: Instance) -> Problem:
    graph, tasks = _graph(instance), instance.tasks
    modes = _modes(instance, graph)
    first_mode = np.searchsorted([mode.task for mode in modes], np.arange(len(tasks) + 1)).astype(np.int32)
    reverse = np.arange(len(modes) + len(graph.sites), dtype=np.int32)
    edges = first_mode[:-1][[len(task.link.arcs) == 2 for task in tasks]]
    reverse[edges], reverse[edges + 1] = edges + 1, edges
    landfills = len(instance.landfills)
    service = [tasks[mode.task].service for mode in modes] + [instance.dumping_cost] * landfills + [0]
    # Driving past a task may take a dearer parallel link, since the last listed is the one that counts.
    passing = [
        0 if tasks[task].is_node else max(tasks[task].link.cost, instance.deadhead[arc])
        for task, arc, _ in modes
    ]
    entries, exits = np.array([mode.ends for mode in modes] + graph.sites).T
    most = min(instance.most_vehicles or len(tasks), len(tasks))
    return Problem(
        loads=np.array([task.demand for task in tasks], np.int64),
        first_mode=first_mode,
        reverse=reverse,
        service=np.array([service], np.int32),
        passing=np.array([passing + [0] * len(graph.sites)], np.int32),
        vehicles=(Vehicle(instance.capacity, 0, cost=1.0 if instance.dumping_sites else 0.0, most=most),),
        travel=Travel([graph.network], entries, exits, sites=len(graph.sites)),
        limit=NO_LIMIT if instance.shift_limit is None else min(instance.shift_limit, NO_LIMIT),
        closes=np.full(landfills, NO_LIMIT),
        one_trip=not instance.dumping_sites,
    )


def routes_of(instance: Instance, solution: Solution) -> list[Route]:
    """A solution of `build_problem(instance)` in the instance's own numbers."""
    modes = _modes(instance, _graph(instance))
    visits = [{"task": task + 1, "from": arc[0], "to": arc[1]} for task, arc, _ in modes]
    visits += [{"unload": site} for site in instance.landfills]
    # Without dumping sites, the unloading that ends a route goes without saying.
    end = None if instance.dumping_sites else -1
    return [[dict(visits[mode]) for mode in shift.modes[:end]] for shift in solution]


def _modes(instance: Instance, graph: _Graph) -> list[_Mode]:
    modes = []
    for number, task in enumerate(instance.tasks):
        for arc in task.link.arcs:
            ways = [(vertex, vertex) for vertex in graph.at[arc[0]]] if task.is_node else [graph.along[arc]]
            modes += [_Mode(number, arc, ends) for ends in ways]
    return modes


def _graph(instance: Instance) -> _Graph:
    return _node_graph(instance) if instance.turns is None else _turn_graph(instance, instance.turns)


def _node_graph(instance: Instance) -> _Graph:
    nodes = sorted({node for arc in instance.deadhead for node in arc})
    vertex = {node: number for number, node in enumerate(nodes)}
    along = {(tail, head): (vertex[tail], vertex[head]) for tail, head in instance.deadhead}
    links = [(*along[arc], cost) for arc, cost in instance.deadhead.items()]
    sites = [(vertex[node], vertex[node]) for node in (*instance.landfills, instance.depot)]
    at = {node: [vertex[node]] for node in nodes}
    return _Graph(TravelNetwork(len(nodes), *np.array(links).T), along, at, sites)


def _turn_graph(instance: Instance, turns: Mapping[Turn, int]) -> _Graph:
    """Each arc has a vertex at either end. The depot has two, so that driving through it dodges no turn."""
    along = {arc: (2 * number, 2 * number + 1) for number, arc in enumerate(instance.deadhead)}
    leaving, home = 2 * len(along), 2 * len(along) + 1
    links = [(*along[arc], cost) for arc, cost in instance.deadhead.items()]
    links += [(along[turn[:2]][1], along[turn[1:]][0], cost) for turn, cost in turns.items()]
    links += [(leaving, start, 0) for (tail, _), (start, _) in along.items() if tail == instance.depot]
    at = defaultdict(list, {instance.depot: [leaving]})
    for (_, head), (_, end) in along.items():
        at[head].append(end)
    links += [(vertex, home, 0) for vertex in at[instance.depot]]
    return _Graph(TravelNetwork(home + 1, *np.array(links).T), along, at, [(home, home), (home, leaving)])
