"""Anneal a whole solution on several threads, in rounds, dividing its shifts anew for each."""

import math
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solver.model.work import Watch
from solver.search.annealer import Annealer, Heat, Part
from solver.search.effort import Effort
from solver.search.incumbent import Incumbent
from solver.search.mixes import excess
from solver.search.neighbours import Neighbours
from solver.search.parts import divide
from solver.search.problem import Problem
from solver.search.solution import Solution, fleet, is_feasible, unserved
from solver.search.weights import T, Weights

_LEAST_ROUND = 5_000


class Outcome(NamedTuple):
    current: Solution
    best: Solution | None
    weights: Weights
    cost: float


@dataclass
class Cooling:
    problem: Problem
    neighbours: Neighbours
    effort: Effort
    pool: Executor
    threads: int
    rng: np.random.Generator
    watch: Watch
    best: Incumbent  # is offered every round's best feasible solution

    def __post_init__(self) -> None:
        self.weights = Weights.usual(self.problem, self.neighbours.scale)

    def heat(self, amount: float, boost: float) -> None:
        """Start a cycle that cools from hot to cold over `amount` of the effort."""
        self._start, self._amount = self.effort.spent, max(min(amount, self.effort.left), 1e-9)
        self._hot, self._cold = (self.neighbours.scale * T(name, value) for name, value in (("hot", 1), ("cold", 0.03)))
        self._hot *= boost

    def rewind(self, share: float) -> None:
        """Go back to an earlier temperature, and cool faster so as to end at the same moment."""
        left = self._start + self._amount - self.effort.spent
        if left > 0 and T("rewind", 1):
            self._amount = left / (1 - share)
            self._start = self.effort.spent - share * self._amount

    @property
    def share(self) -> float:
        """How far the cycle has come."""
        return 1.0 if self.watch.cancelled else min((self.effort.spent - self._start) / self._amount, 1.0)

    @property
    def allowed(self) -> list[int]:
        """The shifts of each class that the search may use: no more than the best solution, once that serves all."""
        vehicles, best = self.problem.vehicles, self.best.solution
        if any(vehicle.cost for vehicle in vehicles) and not len(unserved(self.problem, best)):
            return fleet(self.problem, best)
        return [vehicle.most for vehicle in vehicles]

    @property
    def usual_round(self) -> float:
        """As a share of the cycle. Without a full table, a round must be long enough to repay its parts' tables."""
        problem, effort = self.problem, self.effort
        if problem.travel.full:
            iterations = max(T("round", 10) * problem.tasks / self.threads, _LEAST_ROUND)
            briefest = min(effort.from_iterations(300) / self._amount, 0.1)
            return max(min(effort.from_iterations(iterations) / self._amount, 1 / T("rounds", 40)), briefest)
        iterations = T("biground", 20) * problem.first_landfill / self.threads
        return max(effort.from_iterations(iterations) / self._amount, 1 / T("rounds", 40))

    def anneal(self, solution: Solution, until: float) -> Solution:
        """The state that the search is in at that share of the cycle. It may break limits."""
        for solution, _ in self.rounds(solution, until, self.allowed):  # noqa: B007, B020
            pass
        return solution

    def rounds(self, solution: Solution, until: float, allowed: Sequence[int], trial: bool = False, new_trips: bool = True) -> Iterator[tuple[Solution, Solution | None]]:
        """After each round, the search's state and the best feasible solution that the round met."""
        while (left := min(until, 1.0) - (share := self.share)) > 1e-6:
            if not (count := round(left / self.usual_round)) and until < 1:
                return
            step = left / max(count, 1)
            hot, cold = (self._hot * (self._cold / self._hot) ** point for point in (share, share + step))
            leniency = 0 if trial or not self.problem.travel.full else T("len", 0.1) * max(1 - share / T("lenend", 0.8), 0)
            tolerated = T("ttol", 1.0) if trial else T("tol", 1.0) if share < T("endfrom", 0.88) else T("endtol", 0.2)
            spare = np.maximum(np.subtract(allowed, fleet(self.problem, solution)), 0).tolist()
            whole = Part(solution, unserved(self.problem, solution), spare, new_trips)
            solution, best = self._round(whole, step * self._amount, Heat(hot, cold, leniency, tolerated, T("haste", 1) if trial else 1))
            if best is not None:
                self.best.offer(best)
            if T("trace", 0):
                print(f"{self.effort.spent:.1f}s {share:.2f} T{hot:.0f} n={len(solution)} trips={sum(int((s.modes >= self.problem.first_landfill).sum()) for s in solution)} t={sum(s.time for s in solution)} late={sum(max(s.time - self.problem.limit, 0) for s in solution)} bad={sum(not s.feasible for s in solution)} ex={excess(self.problem, solution):.4f} w={self.weights[0]:.3g},{self.weights[1]:.3g} best={len(self.best.solution)}:{sum(s.time for s in self.best.solution)}")
            yield solution, best

    def _round(self, whole: Part, length: float, heat: Heat) -> tuple[Solution, Solution | None]:
        problem, count = self.problem, self._parts(whole.shifts)
        if count == 1:
            parts = [whole] * self.threads
        else:
            parts = divide(problem, self.neighbours.near, whole, count, self.rng)
        turns, end = math.ceil(len(parts) / self.threads), self.effort.spent + length

        def improve(number: int, seed: int) -> Outcome:
            timed = self.effort.timed
            amount = (end - self.effort.spent) / (turns - number // self.threads) if timed else length / turns
            return self._improve(parts[number], seed, Effort(amount, timed), heat)

        outcomes = list(self.pool.map(improve, range(len(parts)), self.rng.integers(1 << 62, size=len(parts))))
        self.effort.count(length)
        bests = [outcome.best for outcome in outcomes if outcome.best is not None]
        if count == 1:
            winner = min(outcomes, key=lambda outcome: outcome.cost)
            self.weights = winner.weights
            return winner.current, min(bests, key=self.best.rank_of, default=None)
        self.weights = Weights(*np.exp(np.log([outcome.weights for outcome in outcomes]).mean(axis=0)))
        # So many parts would never all be within their limits at once, unless each keeps to a solution that is.
        states = [(outcome.best if turns > 1 else None) or outcome.current for outcome in outcomes]
        return sum(states, ()), sum(bests, ()) if len(bests) == len(parts) else None

    def _parts(self, solution: Solution) -> int:
        """Into how many parts to divide. With one, every thread works on all of it and the best goes on."""
        problem, threads = self.problem, self.threads
        if problem.travel.full:
            enough = len(solution) >= T("leastshifts", 3) * threads and problem.tasks >= T("leasttasks", 100) * threads
            return threads if enough else 1
        modes = T("partmodes", 2500)
        return max(min(threads * math.ceil(problem.first_landfill / modes / threads), len(solution)), 1)

    def _improve(self, part: Part, seed: int, effort: Effort, heat: Heat) -> Outcome:
        untouched = Outcome(part.shifts, part.shifts if is_feasible(part.shifts) else None, self.weights, math.inf)
        if self.watch.cancelled or self.effort.left == 0:
            return untouched
        annealer = Annealer(self.problem, self.neighbours, part, seed, self.watch)
        weights = annealer.run(effort, heat, self.weights)
        return Outcome(annealer.current, annealer.best, weights, annealer.cost(self.weights))
