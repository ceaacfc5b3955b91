"""Keep the plans that staircase.py has found, and pick for each shift limit the best one that fits it."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from solver.search.costs.expected_cost import expected_cycle_cost
from solver.search.fleet.estimates import FEW_TASKS
from solver.search.problem import Problem
from solver.search.shaping.town_graph import BorderShares
from solver.search.solution import Fleet, Rank, Solution, fleet_of, is_feasible, rank, remeasure_all

_CLOSE = 0.006  # where the search's own costs of two plans are within this share, the objective is asked
#: A longer limit has a plan of its own only if that saves this share.
_LEAST_SAVING_SAME_TRUCKS, _LEAST_SAVING_OTHER_TRUCKS = 0.0025, 0.001


class WantedLimits(NamedTuple):
    """Which of a staircase's limits matter, by their indices."""

    limits: tuple[int, ...]  # those that need a plan. The others only tell where a step begins.
    baseline: int


class CycleCosts(NamedTuple):
    """What a solution costs in one collection cycle, by the objective itself."""

    expected: float  # over the planner's sampled days
    average_day: float


Pricing = Callable[[Solution], CycleCosts]


@dataclass(eq=False)
class FleetPlan:
    """Routes that fit one of a staircase's limits, and so every longer one."""

    solution: Solution
    limit: int  # the index of the first that they fit
    rank: Rank
    shifts: Fleet
    trucks: Fleet
    cost: float  # expected, for one cycle; 0 if the aim is the fewest shifts
    tangled: bool
    rough: bool  # neither tidied nor evened
    borders: BorderShares | None  # of the territories as they were drawn
    shortest: int | None  # the time of the routes that they were shaped from
    priced: CycleCosts | None = None

    @property
    def unserved(self) -> tuple[int, int]:
        return self.rank.unserved_load, self.rank.unserved_tasks

    @property
    def is_adoptable(self) -> bool:
        return not (self.tangled or self.rough)


def first_fit(problems: Sequence[Problem], solution: Solution) -> int:
    """The index of the first problem that the routes fit. They must be measured under the last, and fit that."""
    needed = max((shift.bad_day_time for shift in solution), default=math.inf)
    shorter = (place for place, problem in enumerate(problems[:-1]) if needed <= problem.limit)
    fitting = (place for place in shorter if is_feasible(remeasure_all(problems[place], solution)))
    return next(fitting, len(problems) - 1)


class StaircaseSteps:
    """The plans found so far for `problems`, which differ in their limits alone, and those rise."""

    def __init__(self, problems: Sequence[Problem], pricing: Pricing) -> None:
        self._problems, self._pricing, self._by_cost = problems, pricing, problems[0].prices is not None
        self._few_tasks = problems[0].tasks <= FEW_TASKS
        self.solved: list[FleetPlan] = []
        self._best: list[FleetPlan | None] = []

    def add(
        self,
        solution: Solution,
        limit: int,
        *,
        tangled: bool,
        rough: bool = False,
        borders: BorderShares | None = None,
        shortest: int | None = None,
    ) -> None:
        problem = self._problems[limit]
        shifts, own_rank = tuple(fleet_of(problem, solution)), rank(problem, solution)
        trucks = problem.trucks_for(shifts)
        cost = expected_cycle_cost(problem, solution) if self._by_cost else 0
        plan = FleetPlan(solution, limit, own_rank, shifts, trucks, cost, tangled, rough, borders, shortest)
        self.solved.append(plan)
        self._best = []

    def at(self, limit: int) -> FleetPlan | None:
        """The plan for a limit. It never costs more than that of a shorter one which collects as much."""
        while len(self._best) <= limit:
            before, now = self._best[-1] if self._best else None, self._cheapest(len(self._best))
            self._best.append(now if before is None or (now and self._is_a_step(before, now)) else before)
        return self._best[limit]

    def with_fewer_trucks(self, limit: int) -> FleetPlan | None:
        """The cheapest plan that fits the limit with fewer trucks than its own, and is tangled or costs more."""
        if (best := self.at(limit)) is None:
            return None
        fewer = [one for one in self._rivals(best, limit) if sum(one.trucks) < sum(best.trucks)]
        return min(fewer, key=lambda one: (one.tangled, one.cost), default=None)

    def collects_all(self, limit: int) -> bool:
        """Whether the limit's plan leaves nothing for want of a truck."""
        best = self.at(limit)
        return best is not None and best.rank.unserved_tasks == (~self._problems[limit].servable).sum()

    def is_settled(self, limit: int) -> bool:
        """Whether the limit has a plan that collects all that it can, and needs no other search."""
        best = self.at(limit)
        if best is None or best.rough or (best.tangled and self._by_cost):
            return False
        return self.collects_all(limit)

    def is_undercut(self, limit: int) -> bool:
        """Whether routes that were never shaped, and are not tangled, fit the limit for less with other trucks."""
        if (best := self.at(limit)) is None:
            return False
        unshaped = [one for one in self._rivals(best, limit) if one.rough and not one.tangled]
        return any(self._few_tasks or one.trucks != best.trucks for one in unshaped if one.cost < best.cost)

    def start_of_last_step(self, limits: list[int]) -> int:
        """The shortest of the limits that has the same plan as the longest."""
        return next(limit for limit in limits if self.at(limit) is self.at(limits[-1]))

    def _rivals(self, best: FleetPlan, limit: int) -> list[FleetPlan]:
        return [one for one in self.solved if one.limit <= limit and one.unserved <= best.unserved]

    def _first_aims(self, one: FleetPlan) -> tuple:
        """What counts before cost does, or before hours do."""
        if self._by_cost:
            return one.unserved, one.tangled, one.rough
        return one.unserved, one.rank.truck_cost, one.rank.shift_cost, one.tangled, one.rough

    def _cheapest(self, limit: int) -> FleetPlan | None:
        if not (fitting := [one for one in self.solved if one.limit <= limit]):
            return None
        best = min(fitting, key=lambda one: (self._first_aims(one), one.cost, one.rank.time))
        if not self._by_cost:
            return best
        close: dict[object, FleetPlan] = {}
        for one in sorted(fitting, key=lambda one: one.cost):
            if self._first_aims(one) == self._first_aims(best) and one.cost <= (1 + _CLOSE) * best.cost:
                close.setdefault(one if self._few_tasks else one.trucks, one)
        return best if len(close) == 1 else min(close.values(), key=self._priced)

    def _is_a_step(self, before: FleetPlan, now: FleetPlan) -> bool:
        """Whether a plan is enough better than that of the limit before to replace it."""
        if self._first_aims(now) != self._first_aims(before) or not self._by_cost:
            return (self._first_aims(now), now.rank.time) < (self._first_aims(before), before.rank.time)
        if now is before or now.cost < (1 - 2 * _CLOSE) * before.cost:
            return now is not before
        new, old = self._priced(now), self._priced(before)
        least = _LEAST_SAVING_SAME_TRUCKS if now.trucks == before.trucks else _LEAST_SAVING_OTHER_TRUCKS
        # A small saving is not worth a rise in the cost of the average day, which is shown too.
        return new.expected < (1 - (least if new.average_day <= old.average_day else _CLOSE)) * old.expected

    def _priced(self, one: FleetPlan) -> CycleCosts:
        one.priced = one.priced or self._pricing(one.solution)
        return one.priced
