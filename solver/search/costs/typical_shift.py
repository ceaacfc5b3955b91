"""A quick approximation of `forecast` for the kernels: a typical shift's extra trips and delay, by vehicle class."""

from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from solver.search.costs.varying_days import NORMAL, lognormal
from solver.search.kernels.constants import NEVER
from solver.search.problem import Problem

#: A table by payload left has at most so many columns.
_COLUMNS = 2048
#: The loads at which it is worked out, as shares of the payload.
_LOADS = np.linspace(0.3, 1, 57)
#: Roughly a shift's time over that of its collecting.
_WITH_DRIVING = 1.35


class TypicalShift(NamedTuple):
    """A cheap stand-in for `forecast`, which depends only on a shift's time and on how full its trips are."""

    standing: float  # the share of its time that it spends at stops
    extra_trip_s: float  # what an unplanned landfill visit takes
    factors: np.ndarray  # [day]: the factor on its time, with no extra trip
    reserve: float  # the share of its time that a bad day adds, with no extra trip; 0 if none is planned for
    space_bits: int  # a column of the two tables spans two to the power of this, in grams of payload left
    extra_trips: np.ndarray  # [column]: a day, on average, for each trip
    delay: np.ndarray  # [column]: what they add to a bad day


_known = WeakKeyDictionary[Problem, list[TypicalShift]]()


def typical_shifts(problem: Problem) -> list[TypicalShift]:
    """One for each vehicle class, worked out once for each problem."""
    if problem not in _known:
        _known[problem] = [_typical(problem, vehicle) for vehicle in range(len(problem.vehicles))]
    return _known[problem]


def _typical(problem: Problem, vehicle: int) -> TypicalShift:
    days, (payload, network, *_) = problem.varying_days, problem.vehicles[vehicle]
    bits = (payload // _COLUMNS).bit_length()
    if days is None or not (tasks := problem.can_serve[vehicle]).any():
        none = np.zeros(_COLUMNS if days else 1)
        return TypicalShift(0, 0, np.ones(len(NORMAL[0])), 0, bits, none, none)
    travel, real = problem.travel, slice(len(days.unloading))
    modes = np.flatnonzero(problem.allowed_service[vehicle, : problem.first_landfill] < NEVER)
    visit = problem.service[vehicle, problem.first_landfill : problem.depot][real]
    ways = travel.to_site[network, modes, real] + visit + travel.from_site[network, modes, real]
    detour = float(min(np.median(ways.min(axis=1)), problem.limit))
    service = problem.least_by_task(problem.allowed_service[vehicle])[tasks].sum()
    standing = float(days.standing[vehicle, tasks].sum() / max(_WITH_DRIVING * service, 1))
    factors = standing * (1 + days.loading * (days.waste - 1)) + (1 - standing) * days.pace

    loads = problem.loads[tasks].astype(float)
    by_street = days.street_waste * np.sqrt(min((loads @ loads) / max(loads.sum(), 1) / payload, 1))
    heavy = days.waste * lognormal(NORMAL[2], by_street) * payload / days.payloads[vehicle]
    extra = np.maximum(np.ceil(np.outer(_LOADS, heavy) - 1e-9) - 1, 0)
    reserve, delay = 0.0, np.zeros(len(_LOADS))
    if days.on_time:
        length = min(problem.limit, _WITH_DRIVING * service + detour)
        reserve = max(float(days.bad_day(factors)) - 1, 0)
        delay = days.bad_day(length * factors + detour * extra) - length * days.bad_day(factors)
    full = 1 - ((np.arange(_COLUMNS) + 0.5) * (1 << bits)) / payload
    tables = (np.interp(full, _LOADS, values) for values in (extra.mean(axis=1), delay))
    return TypicalShift(standing, detour, factors, reserve, bits, *tables)
