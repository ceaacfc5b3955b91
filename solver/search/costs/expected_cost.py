"""Work out a solution's expected cost in money, and turn the same prices into tables for the kernels."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.search.costs.forecast import forecast
from solver.search.costs.typical_shift import typical_shifts
from solver.search.kernels.routes.state import FEE
from solver.search.problem import Problem
from solver.search.shaping.evenness import NO_BAND, SHORTFALL_COST, EvennessBand
from solver.search.soft_costs import ShiftCosts
from solver.search.solution import ShiftRoute, Solution, clock_of, fleet_of, trip_loads

_COLUMNS = 1024
#: A table is priced on one in so many of the sampled days.
_DAY_STRIDE = 16
#: An extra trip comes on a heavy day, whose waste is about so many standard deviations above the mean.
_HEAVY_DAY_DEVIATIONS = 1.3


class ShiftMeans(NamedTuple):
    """A shift's means over the sampled days, in the form that solver.model.pricing.objective takes."""

    mean_s: float
    overtime_s: float
    extra_trips: float


def shift_means(problem: Problem, shift: ShiftRoute, planned_s: int = 0) -> ShiftMeans:
    """`planned_s` is the shift's length in the plan, if that gives it a longer break than is due."""
    assert problem.prices
    days = forecast(problem, shift.vehicle, shift.modes, *clock_of(problem, shift.vehicle, shift.modes))
    work = days.times + problem.overhead
    rest = max(planned_s, int(problem.length(shift.time))) - shift.time - problem.overhead
    lengths = work + np.maximum(problem.breaks.after(work.round()), rest)
    overtime = np.maximum(lengths - problem.prices.paid_day, 0)
    return ShiftMeans(float(lengths.mean()), float(overtime.mean()), days.extra_trips)


def expected_cycle_cost(problem: Problem, solution: Solution) -> float:
    """The expected money for one collection cycle. The energy for driving is estimated from its time."""
    assert problem.prices
    prices = problem.prices
    total = prices.of_fleet(np.array(fleet_of(problem, solution)), problem.days)
    for shift in solution:
        vehicle, modes = shift.vehicle, shift.modes
        day = shift_means(problem, shift)
        landfills, loads = _landfill_visits(problem, modes)
        within_paid_day = day.mean_s - day.overtime_s
        total += prices.wage[vehicle] * within_paid_day + prices.overtime[vehicle] * day.overtime_s
        collecting = prices.collecting[vehicle, problem.tasks_in(modes)].sum()
        total += prices.driving[vehicle] * shift.time + collecting
        total += prices.visit[vehicle, landfills].sum() + prices.per_gram[landfills] @ loads
        total += day.extra_trips * extra_trip_money(problem, vehicle)
    return float(total)


def extra_trip_money(problem: Problem, vehicle: int) -> float:
    """The energy and fee of an unplanned landfill visit, without the crew's time."""
    assert problem.prices and problem.varying_days
    visit = problem.prices.visit[vehicle, : len(problem.varying_days.unloading)].min()
    return float(typical_shifts(problem)[vehicle].extra_trip_s * problem.prices.driving[vehicle] + visit)


def money_for_time(problem: Problem, vehicle: int, times: np.ndarray) -> np.ndarray:
    """The expected pay and energy of shifts with so much travel and service, and no extra trip."""
    assert problem.prices
    factors = np.sort(typical_shifts(problem)[vehicle].factors)[_DAY_STRIDE // 2 :: _DAY_STRIDE]
    pay = problem.prices.of_lengths(vehicle, problem.length(times[..., None] * factors / factors.mean()))
    return pay.mean(axis=-1) + problem.prices.driving[vehicle] * times


class CostTables:
    """Money in the kernels' unit, which is what one more second costs the shifts that the search starts from.

    So temperatures and tidiness weigh the same against hours, whether those are paid as overtime or only as fuel.
    """

    def __init__(self, problem: Problem, classes: np.ndarray, times: np.ndarray) -> None:
        """`classes` and `times` are by shift: its vehicle class, and about how much travel and service it has."""
        self._problem, prices, count = problem, problem.prices, len(problem.vehicles)
        self._bits = (int(1.5 * min(problem.limit, 3 * times.max(initial=1))) // _COLUMNS).bit_length()
        self._times = (np.arange(_COLUMNS) << self._bits).astype(float)
        self._lengths, self._extra_trip = np.zeros((count, _COLUMNS)), np.zeros(count)
        self._fees = np.zeros((count, len(problem.closes)), FEE)
        if prices is None or (days := problem.varying_days) is None:
            return
        typical, rates = typical_shifts(problem), []
        for vehicle in range(count):
            own = times[classes == vehicle] if vehicle in classes else times
            time, shift = np.array([own.mean()]), typical[vehicle]
            over = (problem.length(time * shift.factors) > prices.paid_day).mean()
            rate = prices.driving[vehicle] + over * prices.overtime[vehicle]
            rate += (1 - over) * prices.wage[vehicle]
            rates += [rate] * int((classes == vehicle).sum())
            self._lengths[vehicle] = money_for_time(problem, vehicle, self._times)
            time *= 1 + _HEAVY_DAY_DEVIATIONS * shift.standing * days.loading * days.town_waste
            longer = np.diff(money_for_time(problem, vehicle, np.append(time, time + shift.extra_trip_s)))[0]
            driving = prices.driving[vehicle] * shift.extra_trip_s
            self._extra_trip[vehicle] = longer - driving + extra_trip_money(problem, vehicle)
        unit = max(float(np.mean(rates)), prices.overtime.max() / 50, 1e-9)
        self._lengths = self._lengths / unit - self._times
        self._extra_trip /= unit
        self._fees["visit"] = prices.visit / unit
        self._fees["per_gram"] = (prices.per_gram - prices.per_gram.min()) / unit

    def with_bands(
        self, bands: Sequence[EvennessBand] = (), excess_price: float = 0, per_gram: float = 0
    ) -> ShiftCosts:
        """The tables, with the cost of uneven days added.

        Each second above its class's band costs `excess_price`. A gram too few counts as `per_gram` of such a second.
        """
        bands, times, rows = bands or [NO_BAND] * len(self._lengths), self._times, []
        for row, band in zip(self._lengths, bands, strict=True):
            least = np.minimum(np.diff(row), -SHORTFALL_COST * times[1])
            row = row + SHORTFALL_COST * np.maximum(band.shortest - times, 0)
            row += excess_price * np.maximum(times - band.longest, 0)
            # However short a shift is, a detour must not pay.
            gentle = np.append(0, np.cumsum(np.maximum(np.diff(row), least)))
            anchor = min(max(band.shortest, 0) >> self._bits, _COLUMNS - 1)
            rows.append(gentle + row[anchor] - gentle[anchor])
        lightest = np.array([band.lightest for band in bands])
        light_weight = excess_price * per_gram
        return ShiftCosts(np.array(rows), self._bits, lightest, light_weight, self._extra_trip, self._fees)

    def seconds(self, solution: Solution) -> float:
        """What the solution costs beside its time, as the kernels see it."""
        problem, typical, total = self._problem, typical_shifts(self._problem), 0.0
        for shift in solution if problem.prices else ():
            vehicle, (landfills, loads) = shift.vehicle, _landfill_visits(problem, shift.modes)
            fees, own = self._fees[vehicle, landfills], typical[vehicle]
            columns = np.maximum(problem.vehicles[vehicle].payload - loads, 0) >> own.space_bits
            total += np.interp(shift.time, self._times, self._lengths[vehicle])
            total += fees["visit"].sum() + fees["per_gram"] @ loads
            total += self._extra_trip[vehicle] * own.extra_trips.take(columns, mode="clip").sum()
        return float(total)


def _landfill_visits(problem: Problem, modes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """[trip]: its landfill, and its load."""
    return modes[modes >= problem.first_landfill] - problem.first_landfill, trip_loads(problem, modes)
