"""Estimate what a fleet would cost and how long its shifts would be, without solving it.

This is a continuous approximation: work is taken to be freely divisible, and is shared among the fleet's shifts, in
each part of the town, until all are equally long.
"""

from bisect import bisect_left
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from solver.search.costs.expected_cost import extra_trip_money, money_for_time
from solver.search.costs.typical_shift import typical_shifts
from solver.search.kernels.partition import LOAD, PER_TRIP, SETTING_OUT, TASKS, WORK
from solver.search.problem import Problem
from solver.search.shaping.task_times import task_sums
from solver.search.shaping.town_graph import TownGraph
from solver.search.solution import Fleet, Solution, fleet_of, served, unserved

_SAMPLED_TIMES = 120  # the shift times at which the curves are worked out
_MOST_AREAS = 40  # the reference's shifts that stand for the parts of the town
_MOST_TRIPS = 30
#: The loads of a trip at which its time is worked out, as shares of the payload.
_LOADS = np.array([0, 0.5, 0.7, 0.78, 0.82, 0.85, 0.88, 0.91, 0.94, 0.97, 0.99])
#: A truck's paid days are all used, unless fewer shifts would be done this many times over within the paid day.
_AMPLE_SLACK = 1.2
#: With no more tasks than this, every number of shifts is worth a try.
FEW_TASKS = 60
_MIX_STEPS = 6  # of the local search over mixes of classes


class FleetEstimate(NamedTuple):
    """A fleet, with its estimated shift time and its cost for one cycle."""

    shifts: Fleet
    shift_time: float  # the travel and service of each shift on its bad day
    cost: float


class FleetEstimator:
    """Learns from a `reference` solution how long work takes. `problem` should have the longest limit."""

    def __init__(self, problem: Problem, graph: TownGraph, reference: Solution) -> None:
        self._problem, self._start = problem, tuple(fleet_of(problem, reference))
        sums = task_sums(problem, graph, reference)
        all_work = sums[:, :, WORK].clip(0, problem.limit).sum()
        longest = min(problem.longest_shift, all_work + 2 * problem.shift_price)
        self._times = np.linspace(0.01, 1.3, _SAMPLED_TIMES) * longest
        areas = [served(problem, [shift]) for shift in reference[:: 1 + len(reference) // _MOST_AREAS]]
        if len(left := unserved(problem, reference)) and len(reference) <= _MOST_AREAS:
            areas.append(left)
        work = np.where(problem.servable, sums[:, :, WORK].min(axis=0), 0)
        curves = [self._curves(vehicle, own, work, areas) for vehicle, own in enumerate(sums)]
        #: [vehicle class, sampled time]: the share of the town's work that one shift does, and what it costs to run
        self._share, self._running = (np.array(rows) for rows in zip(*curves, strict=True))
        kinds, kind = np.unique(problem.can_serve[:, work > 0], axis=1, return_inverse=True)
        #: [set, vehicle class] and [set]: some classes, and the share of the work that no other can do
        self._sets = np.unique(np.vstack((kinds.T, np.ones(len(kinds), bool))), axis=0)
        within = (kinds.T[None] <= self._sets[:, None]).all(axis=2)
        self._needed = within @ np.bincount(kind, work[work > 0]) / work.sum()
        self._known: dict[Fleet, FleetEstimate] = {}

    def estimate(self, shifts: Fleet) -> FleetEstimate:
        if shifts not in self._known:
            counts, problem = np.array(shifts), self._problem
            done = (self._sets * counts) @ self._share
            shift_time = max(
                float(np.interp(needed, row, self._times, right=np.inf))
                for needed, row in zip(self._needed, done, strict=True)
            )
            if problem.prices:
                running = np.interp(shift_time, self._times, counts @ self._running)
                cost = problem.prices.of_fleet(counts, problem.days) + running
            else:
                weights = np.array([vehicle.cost for vehicle in problem.vehicles])
                cost = weights @ problem.trucks_for(shifts)
            self._known[shifts] = FleetEstimate(shifts, shift_time, float(cost))
        return self._known[shifts]

    def candidates(self, limit: float) -> list[FleetEstimate]:
        """Fleets that nearly fit the limit or have time to spare: each class as the main one, in several mixes."""
        classes = len(self._start)
        found: dict[Fleet, FleetEstimate] = {}
        mixes: list[Fleet] = [self._start, (0,) * classes]
        for _ in range(_MIX_STEPS if classes > 1 else 1):
            for mix in mixes:
                for main in range(classes):
                    found |= {one.shifts: one for one in self._with_more_of(mix, main, limit)}
            fitting = [one for one in found.values() if one.shift_time <= limit]
            closest = min(found.values(), key=lambda one: one.shift_time, default=None)
            best = min(fitting, key=lambda one: one.cost, default=closest)
            if (nearby := list(self._nearby(best.shifts if best else self._start))) == mixes:
                break
            mixes = nearby
        return list(found.values())

    def _nearby(self, shifts: Fleet) -> Iterator[Fleet]:
        """The fleet with one class dropped, at its limit, or changed by a shift or by a truck's shifts."""
        days = self._problem.days
        for number, vehicle in enumerate(self._problem.vehicles):
            own = shifts[number]
            most = vehicle.most if vehicle.most < self._problem.tasks else own
            for count in sorted({0, own - days, own - 1, own + 1, own + days, most}):
                if 0 <= count <= vehicle.most:
                    yield _with_count(shifts, number, count)

    def _with_more_of(self, mix: Fleet, main: int, limit: float) -> Iterator[FleetEstimate]:
        """The mix with ever more shifts of one class, from nearly enough until more can save nothing."""
        problem = self._problem
        most = min(problem.vehicles[main].most, int(problem.can_serve[main].sum()))
        having = partial(_with_count, mix, main)
        reach = limit * (1.04 + 4 / problem.tasks)
        counts = range(0 if any(having(0)) else 1, most + 1)
        low = bisect_left(counts, True, key=lambda count: self.estimate(having(count)).shift_time <= reach)
        cheapest, no_saving = np.inf, 0
        for count in counts[low:]:
            estimate = self.estimate(self._with_paid_days(having(count), limit))
            yield estimate
            if problem.tasks <= FEW_TASKS:
                yield self.estimate(having(count))
            if estimate.shift_time <= limit * (0.96 - 4 / problem.tasks):
                no_saving += estimate.cost >= cheapest
                cheapest = min(cheapest, estimate.cost)
                if no_saving > problem.days:
                    return

    def _with_paid_days(self, shifts: Fleet, limit: float) -> Fleet:
        """With the idle days of its trucks put to use, as far as that can shorten a day that might run over."""
        problem = self._problem
        if problem.prices and not problem.prices.paid_every_day:
            return shifts
        # The travel and service that fit both the limit and the paid day.
        ample = min(limit, problem.prices.paid_day - problem.length(limit) + limit if problem.prices else 0)
        paid_for = np.multiply(problem.trucks_for(shifts), problem.days)
        idle = np.maximum(np.minimum(paid_for, problem.can_serve.sum(axis=1)) - shifts, 0)
        while idle.any() and _AMPLE_SLACK * self.estimate(shifts).shift_time > ample:
            vehicle = int(idle.argmax())
            idle[vehicle] -= 1
            shifts = _with_count(shifts, vehicle, shifts[vehicle] + 1)
        return shifts

    def _curves(
        self, vehicle: int, sums: np.ndarray, work: np.ndarray, areas: list[np.ndarray]
    ) -> tuple[np.ndarray, np.ndarray]:
        """[sampled time]: the share of all `work` that a shift of the class does, and its running cost."""
        problem, typical = self._problem, typical_shifts(self._problem)[vehicle]
        payload, prices = problem.vehicles[vehicle].payload, problem.prices
        space_left = ((1 - _LOADS) * payload).astype(int)
        columns = np.minimum(space_left >> typical.space_bits, len(typical.delay) - 1)
        shifts, money, covered = np.zeros(_SAMPLED_TIMES), np.zeros(_SAMPLED_TIMES), 0.0
        for area in areas:
            if not len(tasks := area[problem.can_serve[vehicle, area]]):
                continue
            own = sums[tasks].sum(axis=0)
            setting_out, per_trip = own[[SETTING_OUT, PER_TRIP]] / own[TASKS]
            loaded = _LOADS * payload * own[WORK] / max(own[LOAD], 1)
            # For each sampled time, the number of trips with which a shift does most work.
            most, time, trips, extra = np.zeros((4, _SAMPLED_TIMES))
            for count in range(1, 2 if problem.one_trip else _MOST_TRIPS):
                if (fixed := setting_out + count * per_trip) > self._times[-1]:
                    break
                bad_day = (fixed + count * loaded) * (1 + typical.reserve) + count * typical.delay[columns]
                done = np.interp(self._times, bad_day, count * loaded)
                more = done > most
                most[more], time[more], trips[more] = done[more], fixed + done[more], count
                extra[more] = count * np.interp(done[more], count * loaded, typical.extra_trips[columns])
            needed = own[WORK] / np.maximum(most, 1e-6)
            shifts, covered = shifts + needed, covered + work[tasks].sum()
            if prices:
                running = money_for_time(problem, vehicle, time + extra * typical.extra_trip_s)
                running += trips * prices.visit[vehicle].min() + extra * extra_trip_money(problem, vehicle)
                fees = prices.collecting[vehicle, tasks].sum() + prices.per_gram.min() * own[LOAD]
                money += needed * running + fees
        if not covered:
            return np.zeros(_SAMPLED_TIMES), np.zeros(_SAMPLED_TIMES)
        return covered / work.sum() / shifts, money / shifts


def _with_count(shifts: Fleet, vehicle: int, count: int) -> Fleet:
    return (*shifts[:vehicle], count, *shifts[vehicle + 1 :])
