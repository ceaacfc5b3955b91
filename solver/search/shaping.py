"""Reshape the shortest routes into tidy territories and even days, with no dearer a fleet."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np

from solver.model.work import Budget, Watch
from solver.search.construct import carry_over
from solver.search.effort import Effort
from solver.search.evenness import SHORT, Evener
from solver.search.incumbent import Incumbent
from solver.search.neighbours import find_neighbours
from solver.search.pressing import Press
from solver.search.problem import Problem
from solver.search.redraw import redraw
from solver.search.shape import Shape
from solver.search.solution import Solution, fleet, is_feasible, unserved
from solver.search.territory import Territories
from solver.search.wishes import Wishes

SHAPING = "Tidying territories and evening out days"
#: Borders only move at so many times the usual heat.
_BOOST = 10
#: What a second too many costs, at first and at most.
_FORCE, _MOST_FORCE = 1.5, 6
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
            press = Press(problem, self.neighbours, effort, budget, pool, watch)
            boost = float(np.clip(_BOOST * self._wishes.tidiness, 2, 2 * _BOOST))
            for start in filter(None, (hope, plain)):
                if is_feasible(drawn := self._drawn(carry_over(problem, start))):
                    best.offer(drawn)
                if self._anneal(press, best, drawn, effort.left, boost, _GIVE_UP):
                    break
            else:
                self._anneal(press, best, plain, effort.left, 1, 1)
        return best.solution

    def _drawn(self, start: Solution) -> Solution:
        growth = self._evener.growth(start)
        anew = self._land or np.abs(growth - 1).max() > _MUCH_GROWTH
        return redraw(self.problem, self._wishes.places, start, growth) if anew else start

    def _anneal(
        self, press: Press, best: Incumbent, start: Solution, amount: float, boost: float, patience: float
    ) -> bool:
        """Whether it met a solution within the limits."""
        force, held = _FORCE, False
        press.steer(self.shape(start))
        for state, feasible, rise in press.rounds(start, fleet(self.problem, start), amount, boost, patience):
            if feasible:
                best.offer(state)
                held = True
                if self._evener.excess(state):
                    force = min(force * rise, _MOST_FORCE)
            best.report()
            press.steer(self.shape(state, force))
        return held
