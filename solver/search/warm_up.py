"""Compile the kernels, or load them from disk, before any budget starts to run."""

import threading
from dataclasses import replace
from functools import cache

import numpy as np

from solver.model.work import Budget, Progress, Watch
from solver.search.annealer import RouteAnnealer, Subproblem
from solver.search.costs.varying_days import VaryingDays
from solver.search.engine import search
from solver.search.fleet.attempts import FleetAttempt, run_attempt
from solver.search.kernels.constants import NO_LIMIT
from solver.search.kernels.jit import CACHE_FOLDER
from solver.search.penalties import Penalties
from solver.search.problem import Problem, Vehicle
from solver.search.shaping.preferences import Evenness, ShapePreferences
from solver.search.shaping.town_graph import TownGraph
from solver.search.travel.neighbours import find_neighbours
from solver.search.travel.network import TravelNetwork
from solver.search.travel.times import Travel

COMPILING = "Preparing the route search for this computer. This happens once, and takes about a minute."
_DONE = CACHE_FOLDER / "complete"
_lock = threading.Lock()


def is_compiled() -> bool:
    return _DONE.exists()


def warm_up(watch: Watch | None = None) -> None:
    if watch and not is_compiled():
        watch.report(Progress(COMPILING))
    with _lock:
        _run_every_kernel()


def _run_fleet_kernels(problem: Problem) -> None:
    """Run those that only the solving of one fleet on varying days reaches."""
    one = np.ones(1)
    days = VaryingDays(
        0, 0, (0, 0), 0, 0.9, np.zeros((1, 1)), np.zeros(1, int), (9,), one, 0, 10, problem.closes
    )
    problem = replace(problem, varying_days=days)
    graph, preferences = TownGraph(problem, np.zeros((1, 2))), ShapePreferences(1, Evenness())
    run_attempt(
        FleetAttempt("fewest", (0,)), [problem], preferences, graph, Budget(iterations=1, threads=1), Watch()
    )


@cache
def _run_every_kernel() -> None:
    """Solve a town of one street between two junctions."""
    ends = np.array([0, 1, 0, 0]), np.array([1, 0, 0, 0])
    travel = Travel([TravelNetwork(2, np.array([0, 1]), np.array([1, 0]), np.array([1, 1]))], *ends, sites=2)
    service = np.ones((1, 4), np.int32)
    problem = Problem(
        np.array([1]), np.array([0, 2]), np.array([1, 0, 2, 3]), service, service,
        (Vehicle(1, 0, 1.0, 1),), travel, 10, np.array([NO_LIMIT]),
    )  # fmt: skip
    travel.between(0, np.array([0]), np.array([1]))
    travel.paths(0, np.array([0]), np.array([1]))
    search(problem, Budget(iterations=1, threads=1), Watch())
    part = Subproblem((), np.array([0]), [1])
    RouteAnnealer(problem, find_neighbours(problem), part, 0, Watch()).insert_unserved(Penalties(1.0, 1.0))
    _run_fleet_kernels(problem)
    try:
        CACHE_FOLDER.mkdir(parents=True, exist_ok=True)
        _DONE.touch()
    except OSError:
        pass  # nowhere to keep the machine code, so the next start compiles again
