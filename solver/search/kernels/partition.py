"""Graph partitioning by simulated annealing: groups of tasks change shift, and shifts' times are only estimated."""

import math
from typing import NamedTuple

import numpy as np

from solver.search.kernels.jit import entry, inline, inner, record
from solver.search.kernels.rng import tolerance, uniform

#: The columns of a group's or a shift's sums over its tasks. A shift with `k` trips takes its WORK, plus the
#: means of SETTING_OUT and of `k` times PER_TRIP.
TASKS, LOAD, WORK, SETTING_OUT, PER_TRIP, EAST, NORTH = range(7)
SUM_COLUMNS = 7
#: The columns of a shift's results.
COST, TIME, TRIPS, BAD_DAY = range(4)
VEHICLE_CLASS = record(
    payload="f8",
    target_time="f8",  # of its shifts, give or take `leeway`
    leeway="f8",
    least_load="f8",
    limit="f8",
    reserve="f8",  # the share of a shift's time that a bad day adds
    extra_trip="f8",  # what one costs
    columns_per_gram="f8",  # in `extra_trips` and `delays`
)
SETTINGS = record(
    random="u8",
    temperature="f8",
    uneven_weight="f8",  # on the square of a shift's distance from `target_time`
    broken_weight="f8",  # on the squares by which it breaks limits
    spread_weight="f8",  # on its tasks' squared distances from their middle
    other_day_factor="f8",  # a bond that is cut between two days costs so many times as much
    columns_per_second="f8",  # in `length_costs`
)


class TaskGroups(NamedTuple):
    """The graph that is partitioned. Group `g` has bonds to `others[first[g]:first[g + 1]]`."""

    first: np.ndarray
    others: np.ndarray
    bonds: np.ndarray  # the seconds that it costs to have the two in different shifts
    sums: np.ndarray  # [vehicle class, group, column]; WORK is infinite where the class may not serve it


class Territories(NamedTuple):
    """Which shift has each group, and the tables that price a shift."""

    owner: np.ndarray  # [group]: its shift
    classes: np.ndarray  # [shift]
    days: np.ndarray  # [shift]
    sums: np.ndarray  # [shift, column]; the last two rows are scratch space
    results: np.ndarray  # the same
    vehicles: np.ndarray
    length_costs: np.ndarray  # [vehicle class, column]
    extra_trips: np.ndarray  # [vehicle class, column of payload left]
    delays: np.ndarray  # the same
    settings: np.ndarray


@inner
def _price(territories: Territories, row: int, vehicle: int) -> float:
    """Fill in the results of that row of sums, with the number of trips that suits it best, and return its cost."""
    sums, results, settings = territories.sums[row], territories.results[row], territories.settings[0]
    truck, length_costs = territories.vehicles[vehicle], territories.length_costs[vehicle]
    tasks, load, least = sums[TASKS], sums[LOAD], math.inf
    full = int(load / truck.payload)
    for trips in range(max(full, 1), full + 3):
        time = sums[WORK] + (sums[SETTING_OUT] + trips * sums[PER_TRIP]) / tasks
        space = truck.payload - load / trips
        column = min(int(max(space, 0) * truck.columns_per_gram), territories.delays.shape[1] - 1)
        bad_day = time * (1 + truck.reserve) + trips * territories.delays[vehicle, column]
        late = max(bad_day - truck.limit, 0)
        heavy = time * max(-space, 0) / truck.payload
        light = time * max(truck.least_load - load, 0) / (truck.least_load + 1)
        place = max(time, 0) * settings.columns_per_second
        lower = min(int(place), len(length_costs) - 2)
        cost = time + length_costs[lower] + (place - lower) * (length_costs[lower + 1] - length_costs[lower])
        cost += trips * truck.extra_trip * territories.extra_trips[vehicle, column]
        apart = abs(time - truck.target_time)
        broken = late**2 + heavy**2 + light**2 + max(apart - truck.leeway, 0) ** 2
        cost += settings.uneven_weight * apart**2 + settings.broken_weight * broken
        if cost < least:
            least, results[TIME], results[TRIPS], results[BAD_DAY] = cost, time, trips, bad_day
    # The tasks' squared distances from their middle, less a sum that no move changes.
    results[COST] = least - settings.spread_weight * (sums[EAST] ** 2 + sums[NORTH] ** 2) / tasks
    return results[COST]


@inline
def _added_bonds(groups: TaskGroups, territories: Territories, group: int, giver: int, taker: int) -> float:
    added, days, other_day = 0.0, territories.days, territories.settings[0].other_day_factor
    for link in range(groups.first[group], groups.first[group + 1]):
        shift = territories.owner[groups.others[link]]
        before = 0.0 if shift == giver else 1.0 if days[shift] == days[giver] else other_day
        after = 0.0 if shift == taker else 1.0 if days[shift] == days[taker] else other_day
        added += groups.bonds[link] * (after - before)
    return added


@entry
def anneal_territories(groups: TaskGroups, territories: Territories, tries: int) -> None:
    """Each try offers a random group to the shift of one that it has a bond to, or now and then to any shift."""
    owner, classes, settings = territories.owner, territories.classes, territories.settings[0]
    sums, results = territories.sums, territories.results
    new_giver, new_taker = len(classes), len(classes) + 1  # the scratch rows
    for shift in range(len(classes)):
        _price(territories, shift, classes[shift])
    for turn in range(tries):
        group = int(uniform(settings) * len(owner))
        giver, links = owner[group], groups.first[group + 1] - groups.first[group]
        if links and turn & 63:
            taker = owner[groups.others[groups.first[group] + int(uniform(settings) * links)]]
        else:
            taker = int(uniform(settings) * len(classes))
        if taker == giver or groups.sums[classes[taker], group, WORK] == math.inf:
            continue
        for column in range(SUM_COLUMNS):
            sums[new_giver, column] = sums[giver, column] - groups.sums[classes[giver], group, column]
            sums[new_taker, column] = sums[taker, column] + groups.sums[classes[taker], group, column]
        if sums[new_giver, TASKS] < 0.5:
            continue
        added = _price(territories, new_giver, classes[giver])
        added += _price(territories, new_taker, classes[taker])
        bonds = _added_bonds(groups, territories, group, giver, taker)
        added += bonds - results[giver, COST] - results[taker, COST]
        if added <= tolerance(settings):
            owner[group] = taker
            for table in (sums, results):
                for column in range(table.shape[1]):
                    table[giver, column] = table[new_giver, column]
                    table[taker, column] = table[new_taker, column]
