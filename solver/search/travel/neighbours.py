"""List each task's nearest tasks by travel time, and chain tasks into a nearest-neighbour tour."""

from typing import NamedTuple

import numpy as np

from solver.search.kernels.constants import NEVER, NONE
from solver.search.kernels.travel import nearest
from solver.search.kernels.travel.dijkstra import Frontier
from solver.search.problem import Problem

_LISTED = 64
#: So many of the nearest give `Neighbours.scale`.
_FOR_SCALE = 10


class Neighbours(NamedTuple):
    """Each task's nearest tasks, to which the search confines its moves."""

    near: np.ndarray  # [task, rank], padded with NONE
    scale: float  # the mean time to the tenth nearest: the size of a typical change


def entrances_to(problem: Problem, modes: np.ndarray) -> tuple[nearest.Entrances, Frontier]:
    """Where these modes are entered, and a frontier that counts them."""
    travel = problem.travel
    frontier = travel.networks[0].frontier()
    frontier.weight[:] = np.bincount(travel.entries[modes], minlength=len(frontier.weight))
    first = np.concatenate(([0], np.cumsum(frontier.weight))).astype(np.int32)
    ordered = modes[np.argsort(travel.entries[modes], kind="stable")].astype(np.int32)
    return nearest.Entrances(first, ordered, problem.task_of), frontier


def find_neighbours(problem: Problem) -> Neighbours:
    travel = problem.travel
    near = np.full((problem.tasks, _LISTED), NONE, np.int32)
    times = np.full(near.shape, NEVER, np.int32)
    for number, network in enumerate(travel.networks):
        usable = travel.usable[number, : problem.first_landfill]
        entrances, frontier = entrances_to(problem, np.flatnonzero(usable))
        exits = np.where(usable, travel.exits[: problem.first_landfill], NONE).astype(np.int32)
        nearest.find_neighbours(network.graph, frontier, entrances, exits, near, times)
    nearby = times[:, :_FOR_SCALE]
    farthest = np.where(nearby < NEVER, nearby, 0).max(axis=1)
    return Neighbours(near, max(float(farthest.mean()), 1.0))


def nearest_tour(problem: Problem, vehicle: int, tasks: np.ndarray) -> np.ndarray:
    """The tasks as one sequence of modes, each the nearest left. The class must be able to serve them all."""
    modes = problem.modes_of(tasks)
    allowed = modes[problem.allowed_service[vehicle, modes] < NEVER]
    return _tour(problem, vehicle, allowed, problem.travel.exits)


def nearest_order(problem: Problem, vehicle: int, pieces: list[np.ndarray]) -> list[np.ndarray]:
    """Sequences of modes, put in an order in which each is the nearest left to the end of the one before."""
    by_start = {int(piece[0]): piece for piece in pieces}
    starts, exits = np.array(list(by_start)), problem.travel.exits.copy()
    exits[starts] = exits[[piece[-1] for piece in pieces]]
    return [by_start[start] for start in _tour(problem, vehicle, starts, exits).tolist()]


def _tour(problem: Problem, vehicle: int, modes: np.ndarray, exits: np.ndarray) -> np.ndarray:
    entrances, frontier = entrances_to(problem, modes)
    graph = problem.travel.networks[problem.vehicles[vehicle].network].graph
    tour = np.empty(len(np.unique(problem.task_of[modes])), np.int32)
    done = np.zeros(problem.tasks, np.bool_)
    return tour[: nearest.nearest_tour(graph, frontier, entrances, exits, done, tour)]
