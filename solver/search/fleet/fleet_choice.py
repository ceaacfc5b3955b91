"""Choose which fleets staircase.py tries next, by expected gain: the chance that the work fits times the saving."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import product

import numpy as np

from solver.search.fleet.estimates import FEW_TASKS
from solver.search.fleet.fit_chances import FitChances
from solver.search.fleet.steps import FleetPlan, StaircaseSteps, WantedLimits
from solver.search.problem import Problem
from solver.search.solution import Fleet, Solution

LEAST_CHANCE = 0.08  # a smaller chance of a fit is not worth a solve
_CHANCE_AFTER_FAILURE = 0.4  # what is left of a chance after each try that failed
_COST_DOUBT = 0.006  # costs are only estimated, so a fleet that seems dearer by this share is solved too
_MOST_TRIES = 4  # at one limit, for a fleet that decides the number of trucks
_NEAR_MISS = 0.02  # a fleet within this share of a limit might fit it with tangled territories

#: Fleets to solve, each with the limits that ask for it.
LimitsByFleet = dict[Fleet, list[int]]


class FleetChooser:
    """Proposes fleets from the estimates and the plans so far. The staircase counts its `tries` and `drawings`."""

    def __init__(
        self, problems: Sequence[Problem], wanted: WantedLimits, steps: StaircaseSteps, chances: FitChances
    ) -> None:
        self._problems, self._wanted, self._steps, self._chances = problems, wanted, steps, chances
        self._prices, self._few_tasks = problems[0].prices, problems[0].tasks <= FEW_TASKS
        self._trucks = problems[0].trucks_for
        self.tries, self.most_tries = Counter[tuple[Fleet, int]](), _MOST_TRIES  # by fleet and limit
        self.drawings = Counter[Fleet]()

    def worth_solving(self, limits: Iterable[int]) -> LimitsByFleet:
        """For each limit, the fleet with the greatest expected gain. The most urgent come first."""
        fleets: LimitsByFleet = {}
        urgency: dict[Fleet, tuple[float, ...]] = {}
        tangled = {one.shifts for one in self._steps.solved if one.tangled and not one.rough}
        for limit in limits:
            best = self._steps.at(limit) if self._steps.is_settled(limit) else None
            options = [
                (one.shifts, one.cost, chance)
                for one in self._chances.candidates(limit)
                if (chance := self._chance(one.shifts, limit)) >= LEAST_CHANCE
                and self._may_try(one.shifts, limit, best)
            ]
            if best:
                doubt = _COST_DOUBT + 2 / self._problems[0].tasks if self._prices else 0
                to_beat = (1 + doubt) * self._chances.estimate(best.shifts, limit).cost
            else:  # with no plan yet, gains count from a little above the cheapest of the safest fleets
                options = [option for option in options if option[0] not in tangled] or options
                safest = max((chance for *_, chance in options), default=0)
                safe_costs = (cost for _, cost, chance in options if chance >= 0.9 * safest)
                to_beat = 1e-9 + 1.05 * min(safe_costs, default=0)
            gains = (
                (chance * _CHANCE_AFTER_FAILURE ** self.tries[shifts, limit] * (to_beat - cost), shifts)
                for shifts, cost, chance in options
            )
            gain, shifts = max(gains, default=(0, ()))
            if gain > 0:
                fleets.setdefault(shifts, []).append(limit)
                deciding = limit in (self._wanted.baseline, self._wanted.limits[-1])
                urgency[shifts] = max(urgency.get(shifts, ()), (not best, deciding, gain / to_beat))
        return {shifts: fleets[shifts] for shifts in sorted(fleets, key=urgency.__getitem__, reverse=True)}

    def solves_to_settle(self, limit: int) -> int:
        """How many solves it may take to settle a limit's trucks."""
        chances = (self._chances.chance(one.shifts, limit) for one in self._chances.candidates(limit))
        return min(sum(LEAST_CHANCE < chance < 1 - LEAST_CHANCE for chance in chances), 3)

    def one_truck_fewer(self, limit: int) -> LimitsByFleet:
        """In a row of limits, a smaller fleet than the cheapest is solved too, so as to say why it is not chosen."""
        best, chances = self._steps.at(limit), self._chances
        if len(self._wanted.limits) == 1 or not best or self._steps.with_fewer_trucks(limit):
            return {}
        fewer = [one for one in chances.candidates(limit) if sum(self._trucks(one.shifts)) < sum(best.trucks)]
        likely = [one for one in fewer if chances.chance(one.shifts, limit) > 0.5]
        one = min(likely, key=lambda one: one.cost, default=None)
        return {one.shifts: [limit]} if one and not self.drawings[one.shifts] else {}

    def neighbouring_fleets(self, limits: list[int]) -> LimitsByFleet:
        """With few tasks the estimates mean little, so the fleets next to each limit's are tried as they come."""
        assert self._prices
        fleets: LimitsByFleet = {}
        for limit in filter(self._steps.collects_all, limits):
            problem, best = self._problems[limit], self._steps.at(limit)
            assert best
            energy = sum(self._prices.driving[shift.vehicle] * shift.time for shift in best.solution)
            own, unit = np.array(best.shifts), np.eye(len(best.shifts), dtype=int)
            pairs = product(range(len(own)), repeat=2)
            swaps = [count * (unit[more] - unit[fewer]) for more, fewer in pairs for count in (1, own[fewer])]
            for counts in (own + move for move in (*unit, *-unit, *2 * unit, *swaps)):
                shifts = tuple(counts.tolist())
                if (
                    all(0 <= count <= one.most for count, one in zip(shifts, problem.vehicles, strict=True))
                    and not self.tries[shifts, limit]
                    and problem.can_serve_all(shifts)
                    and self._prices.of_fleet(counts, problem.days) < best.cost - energy / 2
                    and self._chances.estimate(shifts, limit).shift_time < 1.1 * problem.limit
                ):
                    fleets.setdefault(shifts, []).append(limit)
        return fleets

    def near_miss(self, limit: int) -> Solution | None:
        """The state of a cheaper fleet with fewer trucks that nearly fitted. With tangled territories it might."""
        best, chances = self._steps.at(limit), self._chances
        if best is None or self._steps.with_fewer_trucks(limit):
            return None
        near = [
            one
            for shifts, one in chances.best.items()
            if sum(self._trucks(shifts)) < sum(best.trucks)
            and one.shift_time < (1 + _NEAR_MISS) * self._problems[limit].longest_shift
            and chances.estimate(shifts, limit).cost < chances.estimate(best.shifts, limit).cost
        ]
        return min(near, key=lambda one: one.shift_time).state if near else None

    def _chance(self, shifts: Fleet, limit: int) -> float:
        """Drawings differ by more than solves of one drawing do, so a single one does not rule a fleet out."""
        chance = self._chances.chance(shifts, limit)
        if self.drawings[shifts] != 1:
            return chance
        return max(chance, _CHANCE_AFTER_FAILURE * self._chances.chance_before_solving(shifts, limit))

    def _may_try(self, shifts: Fleet, limit: int, best: FleetPlan | None) -> bool:
        """Not if the fleet has a plan for the limit. If it failed there, only if it would change the trucks."""
        by_trucks = self._prices and self._prices.paid_every_day and not self._few_tasks
        for one in self._steps.solved:
            same = one.trucks == self._trucks(shifts) if by_trucks else one.shifts == shifts
            if best and same and one.limit <= limit and one.is_adoptable and one.unserved == best.unserved:
                return False
        deciding = limit in self._wanted.limits and (not best or self._trucks(shifts) != best.trucks)
        return self.tries[shifts, limit] < (self.most_tries if deciding and not self._few_tasks else 1)
