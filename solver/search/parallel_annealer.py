"""Anneal a whole solution on several threads, dividing its shifts anew for each epoch, or short run of iterations."""

import math
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solver.model.work import Watch
from solver.search.annealer import RouteAnnealer, Subproblem
from solver.search.cooling_schedule import CoolingSchedule, EpochSettings
from solver.search.decomposition import decompose
from solver.search.effort import EffortMeter
from solver.search.incumbent import Incumbent
from solver.search.penalties import Penalties
from solver.search.problem import Problem
from solver.search.soft_costs import NO_SOFT_COSTS, SoftCosts
from solver.search.solution import Solution, fleet_of, is_feasible, unserved
from solver.search.travel.neighbours import Neighbours

#: A cycle has at least so many epochs, unless they would be too brief to repay setting them up.
_EPOCHS = 40
#: The same for a brief stage, whose epochs would otherwise spend much of their time being set up.
FEW_EPOCHS = 12
#: An epoch's iterations, where there is a full table.
_EPOCH_PER_TASK = 10
_USUAL_EPOCH = 5_000
_BRIEFEST_EPOCH = 300
#: Where there is none, the share of an epoch that its parts' tables may take.
_TABLES_SHARE = 0.25
#: The least that is worth a thread of its own.
_PART_SHIFTS, _PART_TASKS = 3, 100
#: The most that a part without a full table holds.
_PART_MODES = 2500


class _PartOutcome(NamedTuple):
    current: Solution
    best: Solution | None
    weights: Penalties
    cost: float


@dataclass
class ParallelAnnealer:
    """Runs a `RouteAnnealer` on each part of a solution in each epoch, and joins their results."""

    problem: Problem
    neighbours: Neighbours
    effort: EffortMeter
    pool: Executor
    threads: int
    rng: np.random.Generator
    watch: Watch
    best: Incumbent  # is offered every epoch's best feasible solution
    soft_costs: SoftCosts = NO_SOFT_COSTS  # may be replaced between epochs
    least_epochs: int = _EPOCHS
    prefers_latest: bool = False  # an epoch that ends within the limits counts as its own best

    def __post_init__(self) -> None:
        self.weights = Penalties.usual(self.problem, self.neighbours.scale)
        #: The best solution within the limits that the latest epoch met, if any.
        self.latest_feasible: Solution | None = None

    def start_cycle(self, amount: float, boost: float) -> None:
        """Start a cycle that cools from hot to cold over `amount` of the effort."""
        self.schedule = CoolingSchedule(self.effort, amount, self.neighbours.scale, boost)

    @property
    def share(self) -> float:
        """How far the cycle has come."""
        return 1.0 if self.watch.cancelled else self.schedule.share

    @property
    def allowed(self) -> list[int]:
        """The shifts of each class that the search may use: no more than the best solution, once that serves all."""
        vehicles, best = self.problem.vehicles, self.best.solution
        if any(vehicle.cost for vehicle in vehicles) and not len(unserved(self.problem, best)):
            return fleet_of(self.problem, best)
        return [vehicle.most for vehicle in vehicles]

    @property
    def usual_epoch_share(self) -> float:
        """An epoch's share of the cycle. Without a full table, it must be long enough to repay its parts' tables."""
        problem, iteration = self.problem, self.effort.from_iterations(1) / self.schedule.amount
        if not problem.travel.full:
            tables = iteration * problem.travel.row_iterations * problem.first_landfill / self.threads
            return max(tables / _TABLES_SHARE, 1 / self.least_epochs)
        usual = iteration * max(_EPOCH_PER_TASK * problem.tasks / self.threads, _USUAL_EPOCH)
        return max(min(usual, 1 / self.least_epochs), min(iteration * _BRIEFEST_EPOCH, 4 / self.least_epochs))

    def anneal(self, solution: Solution, until: float) -> Solution:
        """Anneal up to that share of the cycle, and return the current solution. It may break limits."""
        for state in self.epochs(solution, until, self.allowed, lenient=self.problem.travel.full is not None):
            solution = state
        return solution

    def epochs(
        self, solution: Solution, until: float, allowed: Sequence[int], lenient: bool, new_trips: bool = True
    ) -> Iterator[Solution]:
        """Yield the current solution after each epoch. Less than half an epoch is left for the next call."""
        while (left := until - (share := self.share)) > 1e-6:
            if not (count := round(left / self.usual_epoch_share)) and until < 1:
                return
            step = left / max(count, 1)
            spare = np.maximum(np.subtract(allowed, fleet_of(self.problem, solution)), 0).tolist()
            whole = Subproblem(solution, unserved(self.problem, solution), spare, new_trips)
            settings = self.schedule.epoch_settings(share, share + step, lenient)
            solution, best = self._round(whole, step * self.schedule.amount, settings)
            self.latest_feasible = best
            if best is not None:
                self.best.offer(best)
            yield solution

    def _round(
        self, whole: Subproblem, length: float, settings: EpochSettings
    ) -> tuple[Solution, Solution | None]:
        """Return the current solution, and the best within the limits if there is one."""
        problem, count = self.problem, self._part_count(whole.shifts)
        near = self.neighbours.near
        parts = decompose(problem, near, whole, count, self.rng) if count > 1 else [whole] * self.threads
        turns, end = math.ceil(len(parts) / self.threads), self.effort.spent + length

        def improve(number: int, seed: int) -> _PartOutcome:
            timed = self.effort.timed
            amount = (end - self.effort.spent) / (turns - number // self.threads) if timed else length / turns
            return self._improve(parts[number], seed, EffortMeter(amount, timed), settings)

        seeds = self.rng.integers(1 << 62, size=len(parts))
        outcomes = list(self.pool.map(improve, range(len(parts)), seeds))
        self.effort.count(length)
        bests = [outcome.best for outcome in outcomes if outcome.best is not None]
        if count == 1:
            winner = min(outcomes, key=lambda outcome: outcome.cost)
            self.weights = winner.weights
            return winner.current, min(bests, key=self.best.rank_of, default=None)
        self.weights = Penalties(*np.exp(np.log([outcome.weights for outcome in outcomes]).mean(axis=0)))
        # So many parts would never all be within their limits at once, unless each keeps to a solution that is.
        states = [(outcome.best if turns > 1 else None) or outcome.current for outcome in outcomes]
        return sum(states, ()), sum(bests, ()) if len(bests) == len(parts) else None

    def _part_count(self, solution: Solution) -> int:
        """Into how many parts to divide. With one, every thread works on all of it and the best goes on."""
        problem, threads = self.problem, self.threads
        if problem.travel.full:
            enough = len(solution) >= _PART_SHIFTS * threads and problem.tasks >= _PART_TASKS * threads
            return threads if enough else 1
        return max(min(threads * math.ceil(problem.first_landfill / _PART_MODES / threads), len(solution)), 1)

    def _improve(
        self, part: Subproblem, seed: int, effort: EffortMeter, settings: EpochSettings
    ) -> _PartOutcome:
        if self.watch.cancelled or self.effort.left == 0:
            best = part.shifts if is_feasible(part.shifts) else None
            return _PartOutcome(part.shifts, best, self.weights, math.inf)
        annealer = RouteAnnealer(self.problem, self.neighbours, part, seed, self.watch, self.soft_costs)
        weights = annealer.run(effort, settings, self.weights)
        current = annealer.current
        best = current if self.prefers_latest and is_feasible(current) else annealer.best
        return _PartOutcome(current, best, weights, annealer.cost(self.weights))
