"""Anneal a fixed fleet from a start that may break limits, and press it into them as the search cools."""

import math
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solver.model.work import Budget, Watch
from solver.search.construct import carry_over
from solver.search.cooling import Cooling
from solver.search.effort import Effort
from solver.search.incumbent import Incumbent
from solver.search.neighbours import Neighbours
from solver.search.problem import Problem
from solver.search.shape import Shape
from solver.search.solution import Solution, is_feasible
from solver.search.weights import Weights

#: Full shifts need weights so many times the usual from the start.
_FIRM = 5
#: The search aims this far inside the limits, so that most of its states keep to the true ones.
_TIME_MARGIN, _LOAD_MARGIN = 0.001, 0.0007
#: From this share of the effort on, what is still broken gets dearer, by e to this power over the whole.
_PRESSING_FROM, _RISE = 0.2, 4
#: From this share on, a start that has never kept to the limits is pressed so many times as fast.
_URGENT_FROM, _URGENT = 0.4, 7


class Round(NamedTuple):
    state: Solution
    feasible: bool
    rise: float  # the factor by which to raise the price of anything else that is still amiss


class Press:
    def __init__(
        self,
        problem: Problem,
        neighbours: Neighbours,
        effort: Effort,
        budget: Budget,
        pool: Executor,
        watch: Watch,
    ) -> None:
        self._problem, rng = problem, np.random.default_rng(budget.seed)
        ignored = Incumbent(problem, effort, Watch())
        self._cooling = Cooling(
            _narrowed(problem), neighbours, effort, pool, budget.workers, rng, watch, ignored
        )

    def steer(self, shape: Shape) -> None:
        """Before the first round, and between any two."""
        self._cooling.shape = shape

    def rounds(
        self, start: Solution, allowed: Sequence[int], amount: float, boost: float, patience: float = 1
    ) -> Iterator[Round]:
        """Ends early if it has not kept to the limits once by the share `patience` of `amount`."""
        problem, cooling, share, held = self._problem, self._cooling, 0.0, False
        if amount < 1e-6 * cooling.effort.total:  # so little would never be counted as spent
            return
        cooling.weights = Weights(*(_FIRM * w for w in Weights.usual(problem, cooling.neighbours.scale)))
        cooling.heat(amount, boost)
        for narrow in cooling.rounds(start, 1.0, allowed, lenient=problem.travel.full is not None):
            rise, share = math.exp(_RISE * (cooling.share - share)), cooling.share
            rise, state = rise if share > _PRESSING_FROM else 1, carry_over(problem, narrow)
            if feasible := is_feasible(state):
                held = True
            elif share > patience and not held:
                return
            else:
                late = [shift.time > problem.limit for shift in state if not shift.feasible]
                overload, lateness = cooling.weights
                rise **= _URGENT if share > _URGENT_FROM and not held else 1
                cooling.weights = Weights(overload * rise ** (not all(late)), lateness * rise ** any(late))
            yield Round(state, feasible, rise)


def _narrowed(problem: Problem) -> Problem:
    """With limits a little tighter, but never so that a task no longer fits."""
    heaviest = [int(problem.loads[tasks].max(initial=0)) for tasks in problem.can_serve]
    vehicles = tuple(
        vehicle._replace(payload=max(int(vehicle.payload * (1 - _LOAD_MARGIN)), load))
        for vehicle, load in zip(problem.vehicles, heaviest, strict=True)
    )
    longest = int(problem.alone[problem.alone <= problem.limit].max(initial=0))
    return replace(problem, vehicles=vehicles, limit=max(int(problem.limit * (1 - _TIME_MARGIN)), longest))
