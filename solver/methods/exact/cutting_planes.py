"""Solve an exact model by cutting planes: add cuts until every trip is connected, and read the shifts from it."""

from itertools import groupby

import networkx as nx
import numpy as np

from solver.methods.exact.counting_cuts import CountingCuts
from solver.methods.exact.model import ExactModel, TripVariables
from solver.search.effort import EffortMeter
from solver.search.solution import Solution, is_feasible, measure, rank


def solve_with_cuts(
    model: ExactModel, known: Solution | None, clock: EffortMeter
) -> tuple[Solution | None, float]:
    """The best solution, `known` included, and a bound on any better one. That is infinite if there is none."""
    problem, programme, bound = model.problem, model.programme, 0.0
    counting = CountingCuts(model)
    while True:
        answer = programme.solve(clock.left / 2, relaxed=True)
        bound = max(bound, answer.bound)
        if answer.values is None or not answer.finished or not counting.add(answer.values):
            break
    while bound < np.inf:
        answer = programme.solve(clock.left)
        bound = max(bound, answer.bound)
        if answer.values is None:
            break
        values = np.rint(answer.values).astype(int)
        pieces = {piece for trip in model.trips for piece in _subtours(model, trip, values)}
        if not pieces:
            found = _shifts(model, values)
            if is_feasible(found) and (known is None or rank(problem, found) < rank(problem, known)):
                known = found
            break
        for piece in sorted(pieces):
            _add_connectivity_cut(model, np.array(piece))
        counting.add(answer.values)
    return known, bound


def _walked(model: ExactModel, trip: TripVariables, values: np.ndarray) -> tuple[nx.MultiDiGraph, int | None]:
    """The arcs that a trip drives, each with its mode if it serves one; and the vertex that it sets out from."""
    graph = nx.MultiDiGraph()
    for arc in np.flatnonzero(values[trip.uses]).tolist():
        mode = int(trip.modes[arc]) if arc < len(trip.modes) else None
        for _ in range(values[trip.uses[arc]]):
            graph.add_edge(int(trip.tails[arc]), int(trip.heads[arc]), mode=mode)
    sites = model.problem.travel.exits[model.problem.first_landfill :][values[trip.starts] > 0]
    return graph, int(sites[0]) if len(sites) else None


def _subtours(model: ExactModel, trip: TripVariables, values: np.ndarray) -> list[tuple[int, ...]]:
    """The vertices of each piece of the trip that serves a task and is not joined to its start."""
    graph, start = _walked(model, trip, values)
    return [
        tuple(sorted(piece))
        for piece in nx.weakly_connected_components(graph)
        if start not in piece and any(mode is not None for *_, mode in graph.out_edges(piece, "mode"))
    ]


def _add_connectivity_cut(model: ExactModel, piece: np.ndarray) -> None:
    """A trip that serves a task within these vertices enters them, or sets out among them."""
    problem = model.problem
    sites = np.isin(problem.travel.exits[problem.first_landfill :], piece)
    for trip in model.trips:
        inside = np.isin(trip.tails, piece)
        ways_in = np.concatenate((trip.uses[~inside & np.isin(trip.heads, piece)], trip.starts[sites]))
        served = np.flatnonzero(inside[: len(trip.modes)])
        tasks, rows = np.unique(problem.task_of[trip.modes[served]], return_inverse=True)
        each = np.arange(len(tasks))
        terms = (each[:, None], ways_in, 1), (rows, trip.uses[served], -1)
        model.programme.add_rows(*terms, least=np.zeros(len(each)), most=np.inf)


def _shifts(model: ExactModel, values: np.ndarray) -> Solution:
    problem, shifts = model.problem, []
    for (vehicle, _), trips in groupby(model.trips, lambda trip: (trip.vehicle, trip.shift)):
        modes: list[int] = []
        for trip in trips:
            graph, start = _walked(model, trip, values)
            if start is not None:
                landfill = problem.first_landfill + int(values[trip.ends].argmax())
                closing = [(int(problem.travel.entries[landfill]), "site"), ("site", start)]
                graph.add_edges_from(closing, mode=None)
                graph = graph.subgraph(nx.node_connected_component(graph.to_undirected(as_view=True), start))
                path = (graph.edges[arc]["mode"] for arc in nx.eulerian_circuit(graph, "site", keys=True))
                modes += [*(mode for mode in path if mode is not None), landfill]
        if modes:
            shifts.append(measure(problem, vehicle, np.array(modes, np.int32)))
    return tuple(shifts)
