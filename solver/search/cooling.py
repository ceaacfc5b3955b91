"""Anneal a whole solution on several threads, in rounds, dividing its shifts anew for each."""

import math
from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solver.model.errors import Cancelled
from solver.model.work import Watch
from solver.search.annealer import Annealer, Part, T, Weights
from solver.search.effort import Effort
from solver.search.neighbours import Neighbours
from solver.search.parts import divide, whole
from solver.search.problem import Problem
from solver.search.solution import Solution, is_feasible, rank

#: Without a full table, each part gets one of its own, with about this many modes.
PART_MODES = T("partmodes", 3000)
#: Below this many shifts or tasks for each thread, every thread works on the whole solution instead.
_LEAST_SHIFTS, _LEAST_TASKS = T("leastshifts", 3), T("leasttasks", 100)
_LEAST_ROUND = 10_000


class Outcome(NamedTuple):
    current: Solution
    best: Solution | None
    weights: Weights


@dataclass
class Cooling:
    problem: Problem
    neighbours: Neighbours
    effort: Effort
    pool: Executor
    threads: int
    rng: np.random.Generator
    watch: Watch
    offer: Callable[[Solution], None]  # gets every round's best feasible solution

    def __post_init__(self) -> None:
        self.weights = Weights(self.neighbours.scale / max(float(self.problem.loads.mean()), 1.0), 1.0)

    @property
    def stopped(self) -> bool:
        return self.watch.cancelled or self.effort.left == 0

    def anneal(self, solution: Solution, amount: float, hot: float, cold: float, until_feasible: bool = False) -> Solution:
        """Spend `amount` of the effort. Temperatures are in units of the distance between near tasks."""
        start, amount = self.effort.spent, min(amount, self.effort.left)
        per_task = T("round", 10) if self.problem.travel.full else T("biground", 100)
        usual = self.effort.from_iterations(max(per_task * self.problem.tasks / self.threads, _LEAST_ROUND))
        while not self.stopped and (left := start + amount - self.effort.spent) > 1e-6 * amount:
            length = left / max(round(left / usual), 1)
            shares = (1 - left / amount, 1 - (left - length) / amount)
            first, last = (self.neighbours.scale * hot * (cold / hot) ** share for share in shares)
            solution, best = self._round(solution, length, first, last)
            if best is not None:
                self.offer(best)
                if until_feasible:
                    return best
        return solution

    def _round(self, solution: Solution, length: float, hot: float, cold: float) -> tuple[Solution, Solution | None]:
        problem = self.problem
        count = self.threads
        if not problem.travel.full:
            count *= math.ceil(problem.first_landfill / PART_MODES / self.threads)
        rivals = problem.travel.full and (len(solution) < _LEAST_SHIFTS * count or problem.tasks < _LEAST_TASKS * count)
        if rivals or count == 1 or not solution:
            rivals, parts = True, [whole(problem, solution)] * self.threads
        else:
            parts = divide(problem, self.neighbours.near, solution, count, self.rng)
        turns, end = math.ceil(len(parts) / self.threads), self.effort.spent + length

        def improve(number: int, seed: int) -> Outcome:
            timed = self.effort.timed
            amount = (end - self.effort.spent) / (turns - number // self.threads) if timed else length / turns
            return self._improve(parts[number], seed, Effort(amount, timed), hot, cold)

        outcomes = list(self.pool.map(improve, range(len(parts)), self.rng.integers(1 << 62, size=len(parts))))
        self.effort.count(length)
        self.weights = Weights(*np.exp(np.log([outcome.weights for outcome in outcomes]).mean(axis=0)))
        bests = [outcome.best for outcome in outcomes if outcome.best is not None]
        if rivals:
            winner = min(outcomes, key=lambda outcome: rank(problem, outcome.best or outcome.current) if outcome.best else (math.inf,))
            return winner.current, winner.best
        current = tuple(shift for outcome in outcomes for shift in outcome.current)
        return current, tuple(shift for best in bests for shift in best) if len(bests) == len(parts) else None

    def _improve(self, part: Part, seed: int, effort: Effort, hot: float, cold: float) -> Outcome:
        untouched = Outcome(part.shifts, part.shifts if is_feasible(part.shifts) else None, self.weights)
        if self.stopped:
            return untouched
        try:
            annealer = Annealer(self.problem, self.neighbours.near, part, seed, self.watch)
        except Cancelled:
            return untouched
        weights = annealer.run(effort, hot, cold, self.weights)
        return Outcome(annealer.current, annealer.best, weights)
