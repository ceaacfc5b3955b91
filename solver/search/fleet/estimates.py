"""What a fleet would cost and how long its days would be, before it is solved.

Work is treated as a fluid. It is poured into the fleet's shifts, in each part of the town, until all are level.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solver.search.costs.expected_cost import extra_trip_money, money_for_time
from solver.search.costs.typical_shift import typical_shifts
from solver.search.kernels.partition import LOAD, PER_TRIP, SETTING_OUT, TASKS, WORK
from solver.search.problem import Problem
from solver.search.solution import Fleet, Solution, fleet_of, served

_LEVELS, _MOST_PATCHES, _MOST_TRIPS = 120, 40, 30
#: The loads of a trip at which its time is worked out, as shares of the payload.
_LOADS = np.array([0, 0.5, 0.7, 0.78, 0.82, 0.85, 0.88, 0.91, 0.94, 0.97, 0.99])
#: A truck's paid days are all used, unless fewer shifts would be done this many times over within the paid day.
_AMPLE = 1.2
#: With no more tasks than this, every number of shifts is worth a try.
FEW_TASKS = 60
_MIX_STEPS = 6


class FleetEstimate(NamedTuple):
    shifts: Fleet
    level: float  # the travel and service of each shift on its bad day
    cost: float


class FleetEstimator:
    def __init__(self, problem: Problem, sums: np.ndarray, reference: Solution) -> None:
        """`problem` has the longest limit. `sums` are from `estimate.task_sums`."""
        self._problem, self._start = problem, tuple(fleet_of(problem, reference))
        longest = min(
            problem.longest_shift, sums[:, :, WORK].clip(0, problem.limit).sum() + 2 * problem.shift_price
        )
        self._levels = np.linspace(0.01, 1.3, _LEVELS) * longest
        patches = [served(problem, [shift]) for shift in reference[:: 1 + len(reference) // _MOST_PATCHES]]
        if len(
            left := np.setdiff1d(np.flatnonzero(problem.can_serve.any(axis=0)), served(problem, reference))
        ):
            patches += [left] if len(reference) <= _MOST_PATCHES else []
        work = np.where(problem.can_serve.any(axis=0), sums[:, :, WORK].min(axis=0), 0)
        curves = [
            self._curves(vehicle, sums[vehicle], work, patches) for vehicle in range(len(problem.vehicles))
        ]
        #: [vehicle class, level]: the share of the town's work that one shift does, and what it costs to run
        self._share, self._running = (np.array(rows) for rows in zip(*curves, strict=True))
        kinds, kind = np.unique(problem.can_serve[:, work > 0], axis=1, return_inverse=True)
        #: [set, vehicle class] and [set]: some classes, and the share of the work that no other can do
        self._sets = np.unique(np.vstack((kinds.T, np.ones(len(kinds), bool))), axis=0)
        within = (kinds.T[None] <= self._sets[:, None]).all(axis=2)
        self._needed = within @ np.bincount(kind, work[work > 0]) / work.sum()
        self._known: dict[Fleet, FleetEstimate] = {}

    def of(self, shifts: Fleet) -> FleetEstimate:
        if shifts not in self._known:
            counts, problem = np.array(shifts), self._problem
            done = (self._sets * counts) @ self._share
            level = max(
                float(np.interp(needed, row, self._levels, right=np.inf))
                for needed, row in zip(self._needed, done, strict=True)
            )
            if problem.prices:
                running = np.interp(level, self._levels, counts @ self._running)
                cost = problem.prices.of_fleet(counts, problem.days) + running
            else:
                weights = np.array([vehicle.cost for vehicle in problem.vehicles])
                cost = weights @ -(-counts // problem.days)
            self._known[shifts] = FleetEstimate(shifts, level, float(cost))
        return self._known[shifts]

    def around(self, limit: float) -> list[FleetEstimate]:
        """Fleets that nearly fit the limit or have time to spare: each class as the main one, in several mixes."""
        classes = len(self._start)
        found: dict[Fleet, FleetEstimate] = {}
        mixes: list[Fleet] = [self._start, (0,) * classes]
        for _ in range(_MIX_STEPS if classes > 1 else 1):
            for mix in mixes:
                for main in range(classes):
                    found |= {one.shifts: one for one in self._with_main(mix, main, limit)}
            fitting = [one for one in found.values() if one.level <= limit]
            best = min(
                fitting or found.values(), key=lambda one: one.cost if fitting else one.level, default=None
            )
            if (nearby := list(self._nearby(best.shifts if best else self._start))) == mixes:
                break
            mixes = nearby
        return list(found.values())

    def _nearby(self, shifts: Fleet) -> Iterator[Fleet]:
        days = self._problem.days
        for number, vehicle in enumerate(self._problem.vehicles):
            own = shifts[number]
            most = vehicle.most if vehicle.most < self._problem.tasks else own
            for count in sorted({0, own - days, own - 1, own + 1, own + days, most}):
                if 0 <= count <= vehicle.most:
                    yield (*shifts[:number], count, *shifts[number + 1 :])

    def _with_main(self, mix: Fleet, main: int, limit: float) -> Iterator[FleetEstimate]:
        """The mix with ever more shifts of one class, from nearly enough until more can save nothing."""
        problem = self._problem
        most = min(problem.vehicles[main].most, int(problem.can_serve[main].sum()))

        def having(count: int) -> Fleet:
            return (*mix[:main], count, *mix[main + 1 :])

        reach = limit * (1.04 + 4 / problem.tasks)
        counts = range(not any(having(0)), most + 1)
        low, high = 0, len(counts)
        while low < high:
            middle = (low + high) // 2
            low, high = (
                (low, middle) if self.of(having(counts[middle])).level <= reach else (middle + 1, high)
            )
        cheapest, dearer = np.inf, 0
        for count in counts[low:]:
            estimate = self.of(self._with_paid_days(having(count), limit))
            yield estimate
            if problem.tasks <= FEW_TASKS:
                yield self.of(having(count))
            if estimate.level <= limit * (0.96 - 4 / problem.tasks):
                cheapest, dearer = min(cheapest, estimate.cost), dearer + (estimate.cost >= cheapest)
                if dearer > problem.days:
                    return

    def _with_paid_days(self, shifts: Fleet, limit: float) -> Fleet:
        """With the idle days of its trucks put to use, as far as that can shorten a day that might run over."""
        problem = self._problem
        if problem.prices and not problem.prices.paid_every_day:
            return shifts
        ample = min(limit, problem.prices.paid_day - problem.length(limit) + limit if problem.prices else 0)
        counts = np.array(shifts)
        full = np.minimum(-(-counts // problem.days) * problem.days, problem.can_serve.sum(axis=1)).clip(
            counts
        )
        while (counts < full).any() and _AMPLE * self.of(tuple(counts.tolist())).level > ample:
            counts[(full - counts).argmax()] += 1
        return tuple(counts.tolist())

    def _curves(
        self, vehicle: int, sums: np.ndarray, work: np.ndarray, patches: list[np.ndarray]
    ) -> tuple[np.ndarray, np.ndarray]:
        """[level]: the share of all `work` that a shift of the class does, and its running cost."""
        problem, typical = self._problem, typical_shifts(self._problem)[vehicle]
        payload, prices = problem.vehicles[vehicle].payload, problem.prices
        columns = np.minimum(
            ((1 - _LOADS) * payload).astype(int) >> typical.space_bits, len(typical.delay) - 1
        )
        shifts, money, covered = np.zeros(_LEVELS), np.zeros(_LEVELS), 0.0
        for patch in patches:
            if not len(tasks := patch[problem.can_serve[vehicle, patch]]):
                continue
            own = sums[tasks].sum(axis=0)
            setting_out, a_trip = own[[SETTING_OUT, PER_TRIP]] / own[TASKS]
            loaded = _LOADS * payload * own[WORK] / max(own[LOAD], 1)
            held, time, trips, extra = np.zeros((4, _LEVELS))
            for count in range(1, 2 if problem.one_trip else _MOST_TRIPS):
                if (fixed := setting_out + count * a_trip) > self._levels[-1]:
                    break
                bad_day = (fixed + count * loaded) * (1 + typical.reserve) + count * typical.delay[columns]
                holds = np.interp(self._levels, bad_day, count * loaded)
                more = holds > held
                held[more], time[more], trips[more] = holds[more], fixed + holds[more], count
                extra[more] = count * np.interp(holds[more], count * loaded, typical.extra_trips[columns])
            needed = own[WORK] / np.maximum(held, 1e-6)
            shifts, covered = shifts + needed, covered + work[tasks].sum()
            if prices:
                running = money_for_time(problem, vehicle, time + extra * typical.extra_trip_s)
                running += trips * prices.visit[vehicle].min() + extra * extra_trip_money(problem, vehicle)
                fees = prices.collecting[vehicle, tasks].sum() + prices.per_gram.min() * own[LOAD]
                money += needed * running + fees
        if not covered:
            return np.zeros(_LEVELS), np.zeros(_LEVELS)
        return covered / work.sum() / shifts, money / shifts
