"""What the partition kernel expects a group's move to cost, against a recount of all territories."""

import math
from collections import Counter

import numpy as np
import pytest
from scipy.sparse import csr_array

from solver.search.kernels import partition as kernel
from solver.search.kernels.partition import EAST, LOAD, NORTH, PER_TRIP, SETTING_OUT, TASKS, WORK
from tests.seeds import seeds

GROUPS, CLASSES, DAYS = 16, np.array([0, 0, 0, 1, 1]), np.array([0, 1, 1, 0, 1])


class Town:
    """Groups of one task each, of which the second class may not serve some."""

    def __init__(self, seed):
        rng = np.random.default_rng(seed)
        owner = np.append(np.arange(len(CLASSES)), rng.integers(len(CLASSES), size=GROUPS - len(CLASSES)))
        sums = rng.uniform(20, 200, (2, GROUPS, kernel.SUM_COLUMNS))
        sums[:, :, TASKS], sums[1, :, EAST:] = 1, sums[0, :, EAST:]
        sums[1, (CLASSES[owner] == 0) & (rng.random(GROUPS) < 0.3), WORK] = math.inf
        self.bonds = np.triu(rng.uniform(1, 50, (GROUPS, GROUPS)) * (rng.random((GROUPS, GROUPS)) < 0.2), 1)
        graph = csr_array(self.bonds + self.bonds.T)
        self.groups = kernel.TaskGroups(
            graph.indptr.astype(np.int32), graph.indices.astype(np.int32), graph.data, sums
        )
        vehicles = np.array(
            [(300, 600, 80, 250, 700, 0.1, 90, 1 / 32), (200, 500, 60, 150, 700, 0.05, 70, 1 / 16)],
            kernel.VEHICLE_CLASS,
        )
        settings = np.array([(seed, 0, 0.002, 0.01, 0.003, 2, 1 / 128)], kernel.SETTINGS)
        rows = np.zeros((len(CLASSES) + 2, kernel.SUM_COLUMNS))
        np.add.at(rows, owner, sums[CLASSES[owner], np.arange(GROUPS)])
        tables = rng.uniform(0, [[[100]], [[1]], [[60]]], (3, 2, 8))
        self.territories = kernel.Territories(
            owner, CLASSES, DAYS, rows, np.zeros((len(rows), 4)), vehicles, *tables, settings
        )
        self.owner, self.settings = owner, settings[0]

    def anneal(self, tries, temperature):
        self.settings["temperature"] = temperature
        kernel.anneal_territories(self.groups, self.territories, tries)

    def shift(self, shift):
        """Its cost, time, trips and bad day, with the best of the trips that just suffice, one fewer and one more."""
        vehicle, territories, settings = CLASSES[shift], self.territories, self.settings
        own, truck = self.groups.sums[vehicle, self.owner == shift], territories.vehicles[vehicle]
        load, lengths, options = own[:, LOAD].sum(), territories.length_costs[vehicle], []
        places = own[:, [EAST, NORTH]]
        spread = settings["spread_weight"] * ((places - places.mean(axis=0)) ** 2).sum()
        enough = math.ceil(load / truck["payload"])
        for trips in {max(enough - 1, 1), enough, enough + 1}:
            time = own[:, WORK].sum() + own[:, SETTING_OUT].mean() + trips * own[:, PER_TRIP].mean()
            column = min(int(max(truck["payload"] - load / trips, 0) * truck["columns_per_gram"]), 7)
            bad_day = time + time * truck["reserve"] + trips * territories.delays[vehicle, column]
            excesses = (
                bad_day - truck["limit"],
                time * (load / trips / truck["payload"] - 1),
                time * (truck["least_load"] - load) / (truck["least_load"] + 1),
                abs(time - truck["target_time"]) - truck["leeway"],
            )
            place = time * settings["columns_per_second"]
            cost = time + np.interp(place, range(8), lengths) + max(place - 7, 0) * (lengths[7] - lengths[6])
            cost += trips * truck["extra_trip"] * territories.extra_trips[vehicle, column] + spread
            cost += settings["uneven_weight"] * (time - truck["target_time"]) ** 2
            cost += settings["broken_weight"] * sum(max(excess, 0) ** 2 for excess in excesses)
            options.append((cost, time, trips, bad_day))
        return min(options)

    def cost(self):
        """Also asserts that the kernel's results for each shift agree."""
        shifts, owner = np.array([self.shift(shift) for shift in range(len(CLASSES))]), self.owner
        assert self.territories.results[:-2, 1:] == pytest.approx(shifts[:, 1:])
        constant = self.settings["spread_weight"] * (self.groups.sums[0, :, EAST:] ** 2).sum()
        assert self.territories.results[:-2, kernel.COST].sum() + constant == pytest.approx(
            shifts[:, 0].sum()
        )
        cut = sum(
            self.bonds[one, other] * (1 if DAYS[owner[one]] == DAYS[owner[other]] else 2)
            for one, other in np.argwhere(self.bonds)
            if owner[one] != owner[other]
        )
        return shifts[:, 0].sum() + cut


def test_moving_a_group_costs_what_was_predicted():
    seen = Counter()
    for seed in seeds(12):
        town = Town(seed)
        town.anneal(0, 0)
        arrays = town.owner, town.territories.sums, town.territories.settings
        for _ in range(15):
            before, saved = town.cost(), [array.copy() for array in arrays]
            town.anneal(1, 1e15)
            if not len(moved := np.flatnonzero(town.owner != saved[0])):
                continue
            giver, taker, added = saved[0][moved[0]], town.owner[moved[0]], town.cost() - before
            # The last draw, times the temperature, is what the move may cost.
            draw = -math.log(((int(town.settings["random"]) >> 32) + 0.5) / 2**32)
            for margin in (-0.001, 0.001):
                for array, copy in zip(arrays, saved, strict=True):
                    array[:] = copy
                town.anneal(1, (added + margin) / draw)
                assert town.owner[moved[0]] == (taker if margin > 0 else giver)
            seen[CLASSES[giver] == CLASSES[taker], DAYS[giver] == DAYS[taker]] += 1
    assert len(seen) == 4


@pytest.mark.parametrize("seed", seeds(9))
def test_cold_annealing_only_improves_and_leaves_every_shift_work_that_it_may_do(seed):
    town = Town(seed)
    town.anneal(200, 1e15)
    costs = [town.cost()]
    for _ in range(5):
        town.anneal(40, 0)
        costs.append(town.cost())
        assert set(town.owner) == set(range(len(CLASSES)))
    assert costs == sorted(costs, reverse=True) and costs[-1] < costs[0] < math.inf
