"""Reshape the shortest routes into tidy territories and even days, with no dearer a fleet."""

import math
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from solver.model.work import Budget, Watch
from solver.search.construct import carry_over
from solver.search.cooling import Cooling
from solver.search.effort import Effort
from solver.search.evenness import SHORT, Evener
from solver.search.incumbent import Incumbent
from solver.search.neighbours import find_neighbours
from solver.search.problem import Problem
from solver.search.redraw import redraw
from solver.search.shape import Shape
from solver.search.solution import Solution, fleet, is_feasible, unserved
from solver.search.territory import Territories
from solver.search.weights import Weights
from solver.search.wishes import Wishes

SHAPING = "Tidying territories and evening out days"
#: Borders only move at so many times the usual heat, and full shifts need such firm weights from the start.
_BOOST, _FIRM = 10, 5
#: The search aims this far inside the limits, so that most of its states keep to the true ones.
_TIME_MARGIN, _LOAD_MARGIN = 0.001, 0.0007
#: What a second too many costs, at first and at most.
_FORCE, _MOST_FORCE = 1.5, 6
#: From this share of the effort on, what is still broken or uneven gets dearer, by e to this power over the whole.
_PRESSING_FROM, _RISE = 0.2, 4
#: From this share on, a drawing that has never kept to the limits is pressed so many times as fast.
_URGENT_FROM, _URGENT = 0.4, 7
#: A new drawing that has not kept to the limits by this share is given up for the old one.
_GIVE_UP = 0.75
#: Shifts that must grow or shrink by more than this share are drawn anew even where tidiness is off.
_MUCH_GROWTH = 0.2
#: What days that are as even as is wanted are worth, beside the seconds by which they gain: a share of all hours.
_MET = 0.03


class Shaper:
    """The wishes as prices, for solutions that serve the same tasks as `plain`."""

    def __init__(self, problem: Problem, wishes: Wishes, plain: Solution) -> None:
        left = unserved(problem, plain)
        self.problem = problem.without(left) if len(left) else problem
        self._wishes, self._plain = wishes, plain
        self.neighbours = find_neighbours(problem)
        scale = self.neighbours.scale * wishes.tidiness
        self._land = Territories(problem, wishes.places, len(plain), scale) if scale else None
        self._evener = Evener(problem, wishes.evenness, plain)
        self._met = _MET * sum(shift.time for shift in plain)

    def fault(self, solution: Solution) -> float:
        """What counts against a solution beside its time, in seconds."""
        excess = self._evener.excess(solution)
        return (self._land.mess(solution) if self._land else 0) + SHORT * excess + self._met * (excess > 0)

    def shape(self, state: Solution, force: float = _FORCE) -> Shape:
        pull, mates = (self._land.pull, self._land.mates) if self._land else (None, None)
        return Shape(pull, mates, self._evener.bands(state), self._evener.slopes(force))

    def reshape(self, effort: Effort, budget: Budget, watch: Watch, hope: Solution | None = None) -> Solution:
        """`plain` itself if nothing is found that is worth its hours.

        `hope` has a cheaper fleet and just breaks its limits. It is tried first: a new drawing often makes it hold.
        """
        problem, plain = self.problem, self._plain
        best = Incumbent(problem, effort, watch, self.fault, SHAPING)
        best.offer(plain)
        with ThreadPoolExecutor(budget.workers) as pool:
            rng = np.random.default_rng(budget.seed)
            ignored = Incumbent(problem, effort, Watch())
            cooling = Cooling(
                _narrowed(problem), self.neighbours, effort, pool, budget.workers, rng, watch, ignored
            )
            boost = float(np.clip(_BOOST * self._wishes.tidiness, 2, 2 * _BOOST))
            for start in filter(None, (hope, plain)):
                if is_feasible(drawn := self._drawn(carry_over(problem, start))):
                    best.offer(drawn)
                if self._anneal(cooling, best, drawn, boost, _GIVE_UP):
                    break
            else:
                self._anneal(cooling, best, plain, 1, 1)
        return best.solution

    def _drawn(self, start: Solution) -> Solution:
        growth = self._evener.growth(start)
        anew = self._land or np.abs(growth - 1).max() > _MUCH_GROWTH
        return redraw(self.problem, self._wishes.places, start, growth) if anew else start

    def _anneal(
        self, cooling: Cooling, best: Incumbent, start: Solution, boost: float, patience: float
    ) -> bool:
        """Whether it met a solution within the limits."""
        problem, force, share, held = self.problem, _FORCE, 0.0, False
        cooling.weights = Weights(*(_FIRM * w for w in Weights.usual(problem, self.neighbours.scale)))
        cooling.heat(cooling.effort.left, boost)
        cooling.shape, allowed = self.shape(start), fleet(problem, start)
        for narrow in cooling.rounds(start, 1.0, allowed, lenient=problem.travel.full is not None):
            rise, share = math.exp(_RISE * (cooling.share - share)), cooling.share
            state = carry_over(problem, narrow)
            if is_feasible(state):
                best.offer(state)
                held = True
                if share > _PRESSING_FROM and self._evener.excess(state):
                    force = min(force * rise, _MOST_FORCE)
            elif share > patience and not held:
                break
            elif share > _PRESSING_FROM:
                late = [shift.time > problem.limit for shift in state if not shift.feasible]
                overload, lateness = cooling.weights
                rise **= _URGENT if share > _URGENT_FROM and not held else 1
                cooling.weights = Weights(overload * rise ** (not all(late)), lateness * rise ** any(late))
            best.report()
            cooling.shape = self.shape(state, force)
        return held


def _narrowed(problem: Problem) -> Problem:
    """With limits a little tighter, but never so that a task no longer fits."""
    heaviest = [int(problem.loads[tasks].max(initial=0)) for tasks in problem.can_serve]
    vehicles = tuple(
        vehicle._replace(payload=max(int(vehicle.payload * (1 - _LOAD_MARGIN)), load))
        for vehicle, load in zip(problem.vehicles, heaviest, strict=True)
    )
    longest = int(problem.alone[problem.alone <= problem.limit].max(initial=0))
    return replace(problem, vehicles=vehicles, limit=max(int(problem.limit * (1 - _TIME_MARGIN)), longest))
