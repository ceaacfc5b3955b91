"""What one shift can expect of varying days: how much time it has to spare on a bad one, and what it costs."""

from typing import NamedTuple

import numpy as np

from solver.search.costs.varying_days import DAYS, NORMAL
from solver.search.kernels.constants import NEVER, NO_LIMIT
from solver.search.kernels.sampled_days import EXTRA_VISIT, PLANNED_TRIP, DaySample, drive_days
from solver.search.problem import Problem


class Forecast(NamedTuple):
    """Times are travel and service, unless they say otherwise."""

    times: np.ndarray  # [day]
    before_closing: np.ndarray  # [day]: the least time to spare at a landfill
    extra_trips: float  # a day, on average
    morning: float  # what dumping a load from the day before adds

    def spare(self, problem: Problem) -> int:
        """By how much the shift could be delayed and still be on time as often as is asked."""
        assert problem.varying_days
        days, closing = problem.varying_days, self.before_closing
        margin = np.minimum(days.limit - self.times, closing)
        plain = -days.bad_day(-margin)
        if (closing < plain).sum() == 0:
            return int(np.floor(plain + 1e-6))
        # A missed closing leaves the truck loaded, which delays its next shift and can make that miss too.
        margin, closing = np.sort(margin), np.sort(closing)
        delays = margin[: days.late_days + 1]
        late, missed, late_if_loaded, missed_if_loaded = (
            np.searchsorted(values, delays + more) / DAYS
            for more in (0, self.morning)
            for values in (margin, closing)
        )
        loaded = missed / np.maximum(1 - missed_if_loaded + missed, 1e-9)
        allowed = late + loaded * (late_if_loaded - late) <= days.late_days / DAYS
        return int(np.floor(delays[allowed].max() + 1e-6))


def forecast(problem: Problem, vehicle: int, modes: np.ndarray, clock: np.ndarray, time: int) -> Forecast:
    """`clock` is the time at the end of each mode on the average day, and `time` the whole shift's."""
    assert problem.varying_days
    days, travel, network = problem.varying_days, problem.travel, problem.vehicles[vehicle].network
    unloads = modes >= problem.first_landfill
    working, landfill = modes[~unloads], modes[unloads] - problem.first_landfill
    tasks, trip = problem.task_of[working], np.cumsum(unloads)[~unloads]
    loads, count = problem.loads[tasks].astype(float), len(landfill)
    real = slice(len(days.unloading))  # without the one that stands for a load kept on board
    visit = problem.service[vehicle, problem.first_landfill : problem.depot][real].astype(float)
    there, back = travel.to_site[network, working, real] + visit, travel.from_site[network, working, real]

    legs, unloading = np.zeros(count, PLANNED_TRIP), np.append(days.unloading, 0)[landfill]
    legs["end"], legs["unloading"] = np.cumsum(np.bincount(trip, minlength=count)), unloading
    legs["load"] = np.bincount(trip, loads, count)
    legs["standing"] = np.bincount(trip, days.standing[vehicle, tasks], count)
    legs["moving"] = np.diff(clock[unloads], prepend=0) - legs["standing"] - unloading
    legs["moving"][0] += days.depot_hauls / 2
    after = time - clock[-1] + days.depot_hauls / 2
    legs["moving"][-1] += after
    legs["after_unloading"][-1] = after
    streets, street = np.unique(trip * problem.tasks + days.place[tasks], return_inverse=True)
    squares = np.bincount(streets // problem.tasks, np.bincount(street, loads) ** 2, count)
    legs["spread"] = days.street_waste * np.sqrt(squares) / np.maximum(legs["load"], 1)

    ends = legs["end"].astype(int) - 1
    closes = np.where(days.closes < NO_LIMIT, days.closes + days.depot_hauls / 2, np.inf)
    legs["closes"] = legs["last_closes"] = np.minimum(closes[landfill], NO_LIMIT)
    open_until = np.where((there + back).max(axis=0) < NEVER, np.minimum(closes[real], NO_LIMIT), -np.inf)
    for number in np.flatnonzero(legs["closes"] < open_until.max()):
        ways = there[ends[number]] + back[ends[number]]
        legs["last_closes"][number] = open_until.max()
        legs["diversion"][number] = max(
            ways[open_until == open_until.max()].min() - ways[landfill[number]], 0
        )

    # A full truck goes to the nearest landfill that is open for as long as the trip's own, or the day.
    still_open = open_until >= np.minimum(legs["closes"], min(open_until.max(), days.limit))[trip, None]
    nearest, rows = np.where(still_open, there, np.inf).argmin(axis=1), np.arange(len(tasks))
    visits = np.zeros(len(tasks), EXTRA_VISIT)
    visits["load"] = np.cumsum(loads) - (np.cumsum(legs["load"]) - legs["load"])[trip]
    visits["unloading"] = days.unloading[nearest]
    visits["moving"] = (there + back)[rows, nearest] + problem.passing[vehicle, working] - visits["unloading"]

    outcome, sample = np.empty((3, DAYS)), DaySample(days.waste, days.pace, NORMAL[2:], float(days.loading))
    drive_days(sample, legs, visits, float(days.payloads[vehicle]), outcome)
    by_landfill = travel.to_site[network, problem.depot, real] + visit + back[0]
    morning = max(float(by_landfill.min() - travel.from_site[network, working[0], -1]), 0)
    return Forecast(outcome[0] - days.depot_hauls, outcome[1], float(outcome[2].mean()), morning)
