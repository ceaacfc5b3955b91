"""Anneal a fixed fleet from a start that may break limits, raising the penalties until it is feasible."""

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
from solver.search.parallel_annealer import FEW_EPOCHS, ParallelAnnealer
from solver.search.penalties import Penalties
from solver.search.problem import Problem
from solver.search.solution import Solution, is_feasible, remeasure, within_payload
from solver.search.travel.neighbours import Neighbours

_START_FACTOR = 5  # full shifts need so many times the usual penalties from the start
_FEW_TASKS = 100  # with fewer they start higher still, since few moves can repair a broken limit
#: The search aims this far inside the limits, so that most of its states keep to the true ones.
_TIME_MARGIN, _LOAD_MARGIN = 0.0004, 0.0007
_RISING_FROM = 0.2  # from this share of the effort on, the penalties for broken limits rise
_RISE = 4  # by e to this power over the whole effort
_URGENT_FROM = 0.4  # from this share on they rise faster, if no state has been feasible yet
_URGENT_SPEEDUP = 7
_STEEPEST_RISE = 2.5  # in one epoch
_FROZEN = 2000  # once a second too late costs this much and the limit still does not hold, nothing moves


class RepairRound(NamedTuple):
    """The outcome of one epoch."""

    state: Solution
    feasible: bool
    rise: float  # the factor by which to raise the price of anything else that is still amiss


class FeasibilityRepair:
    """Drives `annealer`, whose `soft_costs` the caller may set before the first epoch and between any two."""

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
        self._problem, self._usual = problem, Penalties.usual(problem, neighbours.scale)
        self._lenient = problem.travel.full is not None
        rng, unused_best = np.random.default_rng(budget.seed), Incumbent(problem, effort, Watch())
        self.annealer = ParallelAnnealer(
            _tightened(problem), neighbours, effort, pool, budget.workers, rng, watch, unused_best
        )
        self.annealer.prefers_latest = True
        if brief:
            self.annealer.least_epochs = FEW_EPOCHS

    def soft_epochs(
        self,
        start: Solution,
        allowed: Sequence[int],
        amount: float,
        boost: float,
        late_penalties: tuple[float, float],
        margin: int = 0,
    ) -> Iterator[Solution]:
        """The state after each epoch, while the penalty for a second too late goes from one figure to the other.

        That penalty grows with the lateness. So limits that are brought forward by a `margin`, until every shift is
        a little late, make the shifts equally long.
        """
        problem, annealer, (first, last) = self._problem, self.annealer, late_penalties
        annealer.problem = _tightened(problem, margin)
        base = _START_FACTOR * self._usual.overload
        annealer.weights = Penalties(base * (1 + first), first)
        annealer.start_cycle(amount, boost)
        for state in annealer.epochs(start, 1.0, allowed, lenient=self._lenient):
            late, overload = first * (last / first) ** annealer.share, annealer.weights.overload
            if annealer.share > 0.5 and not all(within_payload(problem, shift) for shift in state):
                overload *= 1.5
            annealer.weights = Penalties(max(overload, base * late / 2), late)
            yield state

    def strict_epochs(
        self, start: Solution, allowed: Sequence[int], amount: float, boost: float, patience: float = 1
    ) -> Iterator[RepairRound]:
        """Epochs under rising penalties. They end if no state has been feasible by the share `patience` of `amount`."""
        problem, annealer, share, ever_feasible = self._problem, self.annealer, 0.0, False
        if amount < 1e-6 * annealer.effort.total:  # so little would never be counted as spent
            return
        factor = _START_FACTOR * max(1, _FEW_TASKS / problem.tasks)
        annealer.weights = Penalties(*(factor * weight for weight in self._usual))
        annealer.start_cycle(amount, boost)
        for tight_state in annealer.epochs(start, 1.0, allowed, lenient=self._lenient):
            before, share = share, annealer.share
            rise = math.exp(_RISE * (share - before)) if share > _RISING_FROM else 1
            state = tuple(remeasure(problem, one, one.reserve) for one in tight_state)
            if not (feasible := is_feasible(state)):
                if share > patience and not ever_feasible:
                    return
                if share > _URGENT_FROM and not ever_feasible:
                    rise = min(rise**_URGENT_SPEEDUP, _STEEPEST_RISE)
                heavy = [not within_payload(problem, shift) for shift in state if not shift.feasible]
                overload, late = annealer.weights
                overload *= rise if any(heavy) else 1
                late *= 1 if all(heavy) else rise
                annealer.weights = Penalties(overload, late)
                if met := annealer.latest_feasible:
                    state, feasible = tuple(remeasure(problem, one, one.reserve) for one in met), True
            ever_feasible |= feasible
            yield RepairRound(state, feasible, rise)
            if not ever_feasible and annealer.weights.late > _FROZEN:
                return


def _tightened(problem: Problem, margin: int = 0) -> Problem:
    """With limits a little tighter, or by `margin` seconds, but never so that a task no longer fits."""
    heaviest = [int(problem.loads[tasks].max(initial=0)) for tasks in problem.can_serve]
    vehicles = tuple(
        vehicle._replace(payload=max(int(vehicle.payload * (1 - _LOAD_MARGIN)), load))
        for vehicle, load in zip(problem.vehicles, heaviest, strict=True)
    )
    # Every limit moves alike, so that a shift's reserve is the same under both problems.
    margin = max(margin, int((2 if problem.on_time else 1) * _TIME_MARGIN * problem.longest_shift))

    def earlier(closes: np.ndarray) -> np.ndarray:
        return np.where(closes < NO_LIMIT, closes - margin, closes)

    lighter = replace(problem, vehicles=vehicles)
    if days := problem.varying_days:
        days = replace(days, limit=days.limit - margin, closes=earlier(days.closes))
    tight = replace(lighter, limit=problem.limit - margin, closes=earlier(problem.closes), varying_days=days)
    return tight if (tight.allowed_service == problem.allowed_service).all() else lighter
