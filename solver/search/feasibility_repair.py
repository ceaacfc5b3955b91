"""Anneal a fixed fleet from a start that may break limits, and press it into them as the search cools."""

import math
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solver.model.work import Budget, Watch
from solver.search.effort import EffortMeter
from solver.search.incumbent import Incumbent
from solver.search.kernels.constants import NO_LIMIT
from solver.search.parallel_annealer import FEW_ROUNDS, ParallelAnnealer
from solver.search.penalties import Penalties
from solver.search.problem import Problem
from solver.search.soft_costs import SoftCosts
from solver.search.solution import Solution, is_feasible, remeasure, within_payload
from solver.search.travel.neighbours import Neighbours

#: Full shifts need weights so many times the usual from the start.
_FIRM = 5
#: With fewer tasks than this they are firmer still, since few moves can mend a broken limit.
_FEW_TASKS = 100
#: The search aims this far inside the limits, so that most of its states keep to the true ones.
_TIME_MARGIN, _LOAD_MARGIN = 0.0004, 0.0007
#: From this share of the effort on, what is still broken gets dearer, by e to this power over the whole.
_PRESSING_FROM, _RISE = 0.2, 4
#: From this share on, a start that has never kept to the limits is pressed so many times as fast.
_URGENT_FROM, _URGENT = 0.4, 7
_STEEPEST = 2.5
#: Once a second too late costs this much and the limit still does not hold, nothing moves any more.
_FROZEN = 2000


class RepairRound(NamedTuple):
    state: Solution
    feasible: bool
    rise: float  # the factor by which to raise the price of anything else that is still amiss


class FeasibilityRepair:
    def __init__(
        self,
        problem: Problem,
        neighbours: Neighbours,
        effort: EffortMeter,
        budget: Budget,
        pool: Executor,
        watch: Watch,
        *,
        brief: bool = False,
    ) -> None:
        self._problem, rng = problem, np.random.default_rng(budget.seed)
        ignored = Incumbent(problem, effort, Watch())
        self._cooling = ParallelAnnealer(
            _narrowed(problem),
            neighbours,
            effort,
            pool,
            budget.workers,
            rng,
            watch,
            ignored,
            prefers_latest=True,
        )
        if brief:
            self._cooling.least_rounds = FEW_ROUNDS

    def steer(self, shape: SoftCosts) -> None:
        """Before the first round, and between any two."""
        self._cooling.soft_costs = shape

    def softly(
        self,
        start: Solution,
        allowed: Sequence[int],
        amount: float,
        boost: float,
        late: tuple[float, float],
        margin: int = 0,
    ) -> Iterator[Solution]:
        """The state after each round, while the price of a second too late goes from one figure to the other.

        That price grows with the lateness. So limits that are brought forward by a `margin`, until every shift is
        a little late, level the shifts.
        """
        problem, cooling = self._problem, self._cooling
        cooling.problem = _narrowed(problem, margin)
        overload = _FIRM * Penalties.usual(problem, cooling.neighbours.scale).overload
        cooling.weights = Penalties(overload * (1 + late[0]), late[0])
        cooling.start_cycle(amount, boost)
        for state in cooling.rounds(start, 1.0, allowed, lenient=problem.travel.full is not None):
            now = late[0] * (late[1] / late[0]) ** cooling.share
            heavy = cooling.share > 0.5 and not all(within_payload(problem, shift) for shift in state)
            cooling.weights = Penalties(
                max(cooling.weights.overload * (1.5 if heavy else 1), overload * now / 2), now
            )
            yield state

    def rounds(
        self, start: Solution, allowed: Sequence[int], amount: float, boost: float, patience: float = 1
    ) -> Iterator[RepairRound]:
        """Ends early if it has not kept to the limits once by the share `patience` of `amount`."""
        problem, cooling, share, held = self._problem, self._cooling, 0.0, False
        if amount < 1e-6 * cooling.effort.total:  # so little would never be counted as spent
            return
        firm = _FIRM * max(1, _FEW_TASKS / problem.tasks)
        cooling.weights = Penalties(*(firm * w for w in Penalties.usual(problem, cooling.neighbours.scale)))
        cooling.start_cycle(amount, boost)
        for narrow in cooling.rounds(start, 1.0, allowed, lenient=problem.travel.full is not None):
            rise, share = math.exp(_RISE * (cooling.share - share)), cooling.share
            rise, state = (
                rise if share > _PRESSING_FROM else 1,
                tuple(remeasure(problem, one, one.reserve) for one in narrow),
            )
            if feasible := is_feasible(state):
                held = True
            elif share > patience and not held:
                return
            else:
                broken = [shift for shift in state if not shift.feasible]
                heavy = [not within_payload(problem, shift) for shift in broken]
                overload, lateness = cooling.weights
                rise = min(rise**_URGENT, _STEEPEST) if share > _URGENT_FROM and not held else rise
                cooling.weights = Penalties(
                    overload * rise ** any(heavy), lateness * rise ** (not all(heavy))
                )
            if not feasible and (met := cooling.latest_feasible):
                state, feasible, held = tuple(remeasure(problem, one, one.reserve) for one in met), True, True
            yield RepairRound(state, feasible, rise)
            if not held and cooling.weights.late > _FROZEN:
                return


def _narrowed(problem: Problem, margin: int = 0) -> Problem:
    """With limits a little tighter, or by `margin` seconds, but never so that a task no longer fits."""
    heaviest = [int(problem.loads[tasks].max(initial=0)) for tasks in problem.can_serve]
    vehicles = tuple(
        vehicle._replace(payload=max(int(vehicle.payload * (1 - _LOAD_MARGIN)), load))
        for vehicle, load in zip(problem.vehicles, heaviest, strict=True)
    )
    # Every limit moves alike, so that a shift's reserve is the same under both problems.
    margin, days = (
        max(margin, int((1 + problem.on_time) * _TIME_MARGIN * problem.longest_shift)),
        problem.varying_days,
    )

    def earlier(closes: np.ndarray) -> np.ndarray:
        return closes - margin * (closes < NO_LIMIT)

    days = days and replace(days, limit=days.limit - margin, closes=earlier(days.closes))
    narrow = replace(
        problem,
        vehicles=vehicles,
        limit=problem.limit - margin,
        closes=earlier(problem.closes),
        varying_days=days,
    )
    return (
        narrow
        if (narrow.allowed_service == problem.allowed_service).all()
        else replace(problem, vehicles=vehicles)
    )
