"""Simulated annealing of territories alone: groups of tasks change shift, and shifts' times are estimated."""

import math
from typing import NamedTuple

import numpy as np

from solver.search.kernels.jit import entry, inline, inner

#: The columns of a group's or a shift's sums over its tasks. A shift with `k` trips takes its WORK, plus the
#: means of SETTING_OUT and of `k` times A_TRIP.
TASKS, LOAD, WORK, SETTING_OUT, PER_TRIP, EAST, NORTH = range(7)
SUM_COLUMNS = 7
COST, TIME, TRIPS, BAD_DAY = range(4)
#: `level` is the time that the class's shifts should have, give or take `leeway`, and `least` the load.
#: See `TypicalShift` for the rest.
VEHICLE_CLASS = np.dtype(
    [
        (name, "f8")
        for name in (
            "payload",
            "target_time",
            "leeway",
            "least_load",
            "limit",
            "reserve",
            "extra_trip",
            "columns_per_gram",
        )
    ]
)
SETTINGS = np.dtype(
    [("random", "u8")]
    + [
        (name, "f8")
        for name in (
            "temperature",
            "uneven_weight",
            "broken_weight",
            "spread_weight",
            "other_day_factor",
            "columns_per_second",
        )
    ]
)
_MULTIPLIER, _INCREMENT = np.uint64(6364136223846793005), np.uint64(1442695040888963407)
_HALF = np.uint64(32)


class TaskGroups(NamedTuple):
    """Group `g` is bound to `others[first[g]:first[g + 1]]`."""

    first: np.ndarray
    others: np.ndarray
    bonds: np.ndarray  # the seconds that it costs to have the two in different shifts
    sums: np.ndarray  # [vehicle class, group, column]; WORK is infinite where the class may not serve it


class Territories(NamedTuple):
    owner: np.ndarray  # [group]: its shift
    classes: np.ndarray  # [shift]
    days: np.ndarray  # [shift]
    sums: np.ndarray  # [shift, column]; the last two rows are scratch space
    results: np.ndarray  # [shift]: cost, time, trips and bad day; the last two rows are scratch space
    vehicles: np.ndarray
    length_costs: np.ndarray  # [vehicle class, column]
    extra_trips: np.ndarray  # [vehicle class, column of payload left]
    delays: np.ndarray  # the same
    settings: np.ndarray


@inline
def _uniform(patches: Territories) -> float:
    settings = patches.settings[0]
    settings.random = settings.random * _MULTIPLIER + _INCREMENT
    return (np.int64(settings.random >> _HALF) + 0.5) / 2.0**32


@inner
def _price(patches: Territories, row: int, vehicle: int) -> float:
    """The cost of the shift with that row of sums, with the number of trips that suits it best."""
    sums, record, settings = patches.sums, patches.vehicles[vehicle], patches.settings[0]
    tasks, load, least = sums[row, TASKS], sums[row, LOAD], math.inf
    full = int(load / record.payload)
    for trips in range(max(full, 1), full + 3):
        time = sums[row, WORK] + (sums[row, SETTING_OUT] + trips * sums[row, PER_TRIP]) / tasks
        space = record.payload - load / trips
        column = min(int(max(space, 0) * record.columns_per_gram), patches.delays.shape[1] - 1)
        bad_day = time * (1 + record.reserve) + trips * patches.delays[vehicle, column]
        late = max(bad_day - record.limit, 0)
        heavy = time * max(-space, 0) / record.payload
        light = time * max(record.least_load - load, 0) / (record.least_load + 1)
        place = max(time, 0) * settings.columns_per_second
        below = min(int(place), patches.length_costs.shape[1] - 2)
        step = patches.length_costs[vehicle, below + 1] - patches.length_costs[vehicle, below]
        cost = time + patches.length_costs[vehicle, below] + (place - below) * step
        cost += trips * record.extra_trip * patches.extra_trips[vehicle, column]
        apart = abs(time - record.target_time)
        outside = max(apart - record.leeway, 0)
        cost += settings.uneven_weight * apart**2 + settings.broken_weight * (
            late**2 + heavy**2 + light**2 + outside**2
        )
        if cost < least:
            least, patches.results[row, 1], patches.results[row, 2] = cost, time, trips
            patches.results[row, 3] = bad_day
    # The tasks' squared distances from their middle, less a sum that no move changes.
    least -= settings.spread_weight * (sums[row, EAST] ** 2 + sums[row, NORTH] ** 2) / tasks
    patches.results[row, 0] = least
    return least


@inline
def _cut(groups: TaskGroups, patches: Territories, group: int, giver: int, taker: int) -> float:
    """What moving the group adds to the cost of cut bonds."""
    added, days, other_day = 0.0, patches.days, patches.settings[0].other_day_factor
    for link in range(groups.first[group], groups.first[group + 1]):
        shift = patches.owner[groups.others[link]]
        before = 0.0 if shift == giver else 1.0 if days[shift] == days[giver] else other_day
        after = 0.0 if shift == taker else 1.0 if days[shift] == days[taker] else other_day
        added += groups.bonds[link] * (after - before)
    return added


@entry
def anneal_territories(groups: TaskGroups, patches: Territories, tries: int) -> None:
    """Each try offers a random group to the shift of one that it is bound to, or now and then to any shift."""
    shifts, count = len(patches.classes), len(patches.owner)
    for shift in range(shifts):
        _price(patches, shift, patches.classes[shift])
    for turn in range(tries):
        group = int(_uniform(patches) * count)
        giver, links = patches.owner[group], groups.first[group + 1] - groups.first[group]
        if links and turn & 63:
            taker = patches.owner[groups.others[groups.first[group] + int(_uniform(patches) * links)]]
        else:
            taker = int(_uniform(patches) * shifts)
        if taker == giver or groups.sums[patches.classes[taker], group, WORK] == math.inf:
            continue
        for column in range(SUM_COLUMNS):
            patches.sums[shifts, column] = (
                patches.sums[giver, column] - groups.sums[patches.classes[giver], group, column]
            )
            patches.sums[shifts + 1, column] = (
                patches.sums[taker, column] + groups.sums[patches.classes[taker], group, column]
            )
        if patches.sums[shifts, TASKS] < 0.5:
            continue
        added = _price(patches, shifts, patches.classes[giver]) + _price(
            patches, shifts + 1, patches.classes[taker]
        )
        added += (
            _cut(groups, patches, group, giver, taker) - patches.results[giver, 0] - patches.results[taker, 0]
        )
        if added <= -patches.settings[0].temperature * math.log(_uniform(patches)):
            patches.owner[group] = taker
            for column in range(SUM_COLUMNS):
                patches.sums[giver, column] = patches.sums[shifts, column]
                patches.sums[taker, column] = patches.sums[shifts + 1, column]
            for column in range(patches.results.shape[1]):
                patches.results[giver, column] = patches.results[shifts, column]
                patches.results[taker, column] = patches.results[shifts + 1, column]
