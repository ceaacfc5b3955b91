"""The plans found so far, and for each limit the best that fits it."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from solver.search.costs.expected_cost import expected_cycle_cost
from solver.search.fleet.estimates import FEW_TASKS
from solver.search.problem import Problem
from solver.search.shaping.town_graph import BorderShares
from solver.search.solution import Fleet, Rank, Solution, fleet_of, is_feasible, rank, remeasure_all

#: For one collection cycle: a solution's expected cost by the objective itself, and the cost of an average day.
Pricing = Callable[[Solution], tuple[float, float]]

#: Where the search's own costs of two plans are within this share, the objective is asked.
_CLOSE = 0.006
#: A longer limit has a plan of its own only if that saves this share: with the same trucks, and with others.
_SAME_TRUCKS, _OTHER_TRUCKS = 0.0025, 0.001


@dataclass(eq=False)
class FleetPlan:
    """Routes that fit one of a staircase's limits, and so every longer one."""

    solution: Solution
    limit: int  # the place of the first that they fit
    rank: Rank
    shifts: Fleet
    trucks: Fleet
    cost: float  # expected, for one cycle; 0 if the aim is the fewest shifts
    tangled: bool
    rough: bool  # neither tidied nor evened
    borders: BorderShares | None  # as drawn
    shortest: int | None  # the work of the routes that they were shaped from
    priced: tuple[float, float] | None = None

    @property
    def unserved(self) -> tuple[int, int]:
        return self.rank.unserved_load, self.rank.unserved_tasks


def first_fit(problems: Sequence[Problem], solution: Solution) -> int:
    """For routes that are measured under the last of these problems and fit it: the first that they fit."""
    needed = max((shift.time + max(shift.reserve, 0) for shift in solution), default=math.inf)
    shorter = (place for place, problem in enumerate(problems[:-1]) if needed <= problem.limit)
    return next(
        (place for place in shorter if is_feasible(remeasure_all(problems[place], solution))),
        len(problems) - 1,
    )


class StaircaseSteps:
    def __init__(self, problems: Sequence[Problem], pricing: Pricing) -> None:
        """`problems` differ in their limits alone, which rise."""
        self._problems, self._pricing, self._by_cost = problems, pricing, problems[0].prices is not None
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
        shifts = tuple(fleet_of(problem, solution))
        trucks = tuple(-(-count // problem.days) for count in shifts)
        cost = expected_cycle_cost(problem, solution) if self._by_cost else 0
        self.solved.append(
            FleetPlan(
                solution,
                limit,
                rank(problem, solution),
                shifts,
                trucks,
                cost,
                tangled,
                rough,
                borders,
                shortest,
            )
        )
        self._best = []

    def at(self, limit: int) -> FleetPlan | None:
        """The plan for a limit. It never costs more than that of a shorter one which collects as much."""
        while len(self._best) <= limit:
            before, now = self._best[-1] if self._best else None, self._cheapest(len(self._best))
            self._best.append(now if before is None or (now and self._is_a_step(before, now)) else before)
        return self._best[limit]

    def with_fewer_trucks(self, limit: int) -> FleetPlan | None:
        """The cheapest plan that fits the limit with fewer trucks than its own, and is tangled or costs more."""
        best = self.at(limit)
        fewer = [
            one
            for one in self.solved
            if best
            and one.limit <= limit
            and one.unserved <= best.unserved
            and sum(one.trucks) < sum(best.trucks)
        ]
        return min(fewer, key=lambda one: (one.tangled, one.cost), default=None)

    def _standing(self, one: FleetPlan) -> tuple:
        """What counts before cost does, or before hours do."""
        if self._by_cost:
            return one.unserved, one.tangled, one.rough
        return one.unserved, one.rank.truck_cost, one.rank.shift_cost, one.tangled, one.rough

    def _cheapest(self, limit: int) -> FleetPlan | None:
        if not (fitting := [one for one in self.solved if one.limit <= limit]):
            return None
        best = min(fitting, key=lambda one: (self._standing(one), one.cost, one.rank.time))
        if not self._by_cost:
            return best
        close: dict[object, FleetPlan] = {}
        for one in sorted(fitting, key=lambda one: one.cost):
            if self._standing(one) == self._standing(best) and one.cost <= (1 + _CLOSE) * best.cost:
                close.setdefault(one.trucks if self._problems[0].tasks > FEW_TASKS else one, one)
        return best if len(close) == 1 else min(close.values(), key=self._priced)

    def _is_a_step(self, before: FleetPlan, now: FleetPlan) -> bool:
        if self._standing(now) != self._standing(before) or not self._by_cost:
            return (self._standing(now), now.rank.time) < (self._standing(before), before.rank.time)
        if now is before or now.cost < (1 - 2 * _CLOSE) * before.cost:
            return now is not before
        (expected, usual), (expected_before, usual_before) = self._priced(now), self._priced(before)
        least = _SAME_TRUCKS if now.trucks == before.trucks else _OTHER_TRUCKS
        # A small saving is not worth a rise in the cost of the average day, which is shown too.
        return expected < (1 - (least if usual <= usual_before else _CLOSE)) * expected_before

    def _priced(self, one: FleetPlan) -> tuple[float, float]:
        one.priced = one.priced or self._pricing(one.solution)
        return one.priced
