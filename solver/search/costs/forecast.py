"""Simulate one shift on each of the sampled days: its times, its extra trips and its time to spare."""

from typing import NamedTuple

import numpy as np

from solver.search.costs.varying_days import DAYS, NORMAL
from solver.search.kernels.constants import NEVER, NO_LIMIT
from solver.search.kernels.sampled_days import EXTRA_VISIT, PLANNED_TRIP, DaySample, drive_days
from solver.search.problem import Problem


class Forecast(NamedTuple):
    """How one shift fares on the sampled days. Times are travel and service."""

    times: np.ndarray  # [day]
    before_closing: np.ndarray  # [day]: the least time to spare at a landfill
    extra_trips: float  # a day, on average
    morning_dump: float  # what dumping a load from the day before adds

    def spare(self, problem: Problem) -> int:
        """By how much the shift could be delayed and still be on time as often as is asked."""
        assert problem.varying_days
        days, closing = problem.varying_days, self.before_closing
        margin = np.minimum(days.limit - self.times, closing)
        plain = -days.bad_day(-margin)
        if not (closing < plain).any():
            return int(np.floor(plain + 1e-6))
        # A missed closing leaves the truck loaded, which delays its next shift and can make that miss too.
        margin, closing = np.sort(margin), np.sort(closing)
        delays = margin[: days.late_days + 1]
        late, missed, late_if_loaded, missed_if_loaded = (
            np.searchsorted(values, delays + more) / DAYS
            for more in (0, self.morning_dump)
            for values in (margin, closing)
        )
        loaded = missed / np.maximum(1 - missed_if_loaded + missed, 1e-9)
        allowed = late + loaded * (late_if_loaded - late) <= days.late_days / DAYS
        return int(np.floor(delays[allowed].max() + 1e-6))


def forecast(problem: Problem, vehicle: int, modes: np.ndarray, clock: np.ndarray, time: int) -> Forecast:
    """Drive the shift through all days. `clock` and `time` are those of the average day, from `clock_of`."""
    assert problem.varying_days
    days, travel, network = problem.varying_days, problem.travel, problem.vehicles[vehicle].network
    unloads = modes >= problem.first_landfill
    working, landfill = modes[~unloads], modes[unloads] - problem.first_landfill
    tasks, trip = problem.task_of[working], np.cumsum(unloads)[~unloads]
    loads, count = problem.loads[tasks].astype(float), len(landfill)
    real = slice(len(days.unloading))  # without the one that stands for a load kept on board
    visit = problem.service[vehicle, problem.first_landfill : problem.depot][real].astype(float)
    there, back = travel.to_site[network, working, real] + visit, travel.from_site[network, working, real]

    trips, unloading = np.zeros(count, PLANNED_TRIP), days.unloading_at_every_site[landfill]
    trips["end"], trips["unloading"] = np.cumsum(np.bincount(trip, minlength=count)), unloading
    trips["load"] = np.bincount(trip, loads, count)
    trips["standing"] = np.bincount(trip, days.standing[vehicle, tasks], count)
    trips["moving"] = np.diff(clock[unloads], prepend=0) - trips["standing"] - unloading
    trips["moving"][0] += days.depot_hauls / 2
    after = time - clock[-1] + days.depot_hauls / 2
    trips["moving"][-1] += after
    trips["after_unloading"][-1] = after
    streets, street = np.unique(trip * problem.tasks + days.place[tasks], return_inverse=True)
    squares = np.bincount(streets // problem.tasks, np.bincount(street, loads) ** 2, count)
    trips["spread"] = days.street_waste * np.sqrt(squares) / np.maximum(trips["load"], 1)

    # If its own landfill has shut, a trip diverts to the one that closes last.
    ends = trips["end"].astype(int) - 1
    closes = np.where(days.closes < NO_LIMIT, days.closes + days.depot_hauls / 2, np.inf)
    trips["closes"] = trips["last_closes"] = np.minimum(closes[landfill], NO_LIMIT)
    open_until = np.where((there + back).max(axis=0) < NEVER, np.minimum(closes[real], NO_LIMIT), -np.inf)
    for number in np.flatnonzero(trips["closes"] < open_until.max()):
        ways = there[ends[number]] + back[ends[number]]
        trips["last_closes"][number] = open_until.max()
        quickest = ways[open_until == open_until.max()].min()
        trips["diversion"][number] = max(quickest - ways[landfill[number]], 0)

    # A full truck goes to the nearest landfill that is open for as long as the trip's own, or the day.
    still_open = open_until >= np.minimum(trips["closes"], min(open_until.max(), days.limit))[trip, None]
    nearest, rows = np.where(still_open, there, np.inf).argmin(axis=1), np.arange(len(tasks))
    visits = np.zeros(len(tasks), EXTRA_VISIT)
    visits["load"] = np.cumsum(loads) - (np.cumsum(trips["load"]) - trips["load"])[trip]
    visits["unloading"] = days.unloading[nearest]
    visits["moving"] = (there + back)[rows, nearest] + problem.passing[vehicle, working] - visits["unloading"]

    outcome, sample = np.empty((3, DAYS)), DaySample(days.waste, days.pace, NORMAL[2:], float(days.loading))
    drive_days(sample, trips, visits, float(days.payloads[vehicle]), outcome)
    by_landfill = travel.to_site[network, problem.depot, real] + visit + back[0]
    morning_dump = max(float(by_landfill.min() - travel.from_site[network, working[0], -1]), 0)
    return Forecast(outcome[0] - days.depot_hauls, outcome[1], float(outcome[2].mean()), morning_dump)
