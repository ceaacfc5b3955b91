"""The nearest-neighbour graph of a town's tasks, and its coarsening by heavy-edge matching.

An edge is called a bond. Its weight says how much the two tasks belong in the same shift.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array, csr_array
from scipy.spatial import KDTree

from solver.search.kernels.constants import NEVER, NONE
from solver.search.kernels.routes.state import NEIGHBOUR_BOND
from solver.search.problem import Problem
from solver.search.solution import Solution, shift_of_task
from solver.search.travel.neighbours import Neighbours, find_neighbours

_BOUND_NEAREST = 12  # each task is bound to so many of its nearest
_OTHER_SIDE_FACTOR = 6  # the two sides of a street are bound so many times as strongly
_MOST_BONDS = 40
_BOUND_BY_ROAD = 6  # for drawing territories, it is also bound to so many of those soonest reached from it
_COUNTED_NEAREST = 10  # tidiness counts so many of each street's nearest, as in docs/crews.md
#: Every group is joined to so many of the nearest, if only by a bond of no strength, so that it can change shift.
_TOUCHING = 5
_LONGEST_TASK_S = 4 * 3600


class CoarseLevel(NamedTuple):
    """The tasks in groups, for multilevel graph partitioning."""

    group: np.ndarray  # [task]
    bonds: csr_array  # [group, group]


class BorderShares(NamedTuple):
    """The shares of pairs of near streets that are on different shifts, and on different days."""

    shifts: float
    days: float

    def exceed(self, allowed: "BorderShares") -> bool:
        return self.shifts > allowed.shifts or self.days > allowed.days


class TownGraph:
    """Which tasks belong together. It depends on no limit or fleet, so every solve of a town shares it."""

    def __init__(self, problem: Problem, places: np.ndarray) -> None:
        """`places` is [task, 2] in metres. The two sides of a street share theirs."""
        self.places, self._problem = places, problem

    @cached_property
    def _sizes(self) -> np.ndarray:
        """[task]: roughly its time."""
        times = self._problem.least_by_task(self._problem.service)
        return np.where(times < NEVER, times, np.inf).min(axis=0).clip(1, _LONGEST_TASK_S)

    @cached_property
    def _kinds(self) -> np.ndarray:
        """[task]: the same for tasks that the same classes may serve."""
        allowed = self._problem.least_by_task(self._problem.service) < NEVER
        return np.unique(allowed, axis=1, return_inverse=True)[1]

    @cached_property
    def neighbours(self) -> Neighbours:
        return find_neighbours(self._problem)

    @cached_property
    def neighbour_bonds(self) -> np.ndarray:
        """[task, rank] of NEIGHBOUR_BOND. A bond is the same from both of its ends, and 1 for a plain pair."""
        sizes = np.diff(self._bonds.indptr)
        table = np.zeros((len(self.places), sizes.max(initial=0)), NEIGHBOUR_BOND)
        table["task"] = NONE
        filled = np.arange(table.shape[1]) < sizes[:, None]
        table["task"][filled], table["bond"][filled] = self._bonds.indices, self._bonds.data
        return table

    @cached_property
    def levels(self) -> list[CoarseLevel]:
        """From single tasks to ever larger groups. Each level has a third to a half as many as the one before."""
        count, near = len(self.places), self.neighbours.near[:, :_BOUND_BY_ROAD]
        tasks, ranks = np.nonzero(near != NONE)
        by_road = coo_array((np.ones(len(tasks)), (tasks, near[tasks, ranks])), shape=(count, count))
        bonds, group = (self._bonds + by_road + by_road.T).tocsr(), np.arange(count)
        levels = [self._level(group, bonds)]
        while True:
            kinds = self._kinds[np.unique(group, return_index=True)[1]]
            merged = _matched(bonds, np.bincount(group, self._sizes), kinds)
            if merged.max(initial=0) + 1 > 0.9 * len(merged):
                return levels
            group, pairs = merged[group], bonds.tocoo()
            apart = merged[pairs.row] != merged[pairs.col]
            ends = merged[pairs.row[apart]], merged[pairs.col[apart]]
            bonds = coo_array((pairs.data[apart], ends), shape=(merged.max() + 1,) * 2).tocsr()
            if bonds.shape[0] < 0.45 * levels[-1].bonds.shape[0]:
                levels.append(self._level(group, bonds))

    def borders(self, problem: Problem, solution: Solution) -> BorderShares:
        task_at, nearest = self._streets
        owner = shift_of_task(problem, solution)[task_at]
        days = np.array([*(shift.day for shift in solution), NONE])[owner]
        both = (owner != NONE)[:, None] & (owner[nearest] != NONE)
        cut = (((of[nearest] != of[:, None]) & both).sum() for of in (owner, days))
        return BorderShares(*(float(count / max(both.sum(), 1)) for count in cut))

    @property
    def streets(self) -> int:
        return len(self._streets[0])

    @cached_property
    def _streets(self) -> tuple[np.ndarray, np.ndarray]:
        """[street]: its largest task, and its nearest streets."""
        largest_first = np.argsort(-self._sizes, kind="stable")
        places, first = np.unique(self.places[largest_first], axis=0, return_index=True)
        return largest_first[first], nearest_points(places, _COUNTED_NEAREST + 1)[1][:, 1:]

    @cached_property
    def _bonds(self) -> csr_array:
        count = len(self.places)
        metres, nearest = (one.ravel() for one in nearest_points(self.places, _BOUND_NEAREST + 1))
        own = np.repeat(np.arange(count), len(nearest) // count)
        others = own != nearest
        weights = np.where(metres == 0, _OTHER_SIDE_FACTOR, 1.0)[others]
        one_way = coo_array((weights, (own[others], nearest[others])), shape=(count, count))
        bonds = (one_way + one_way.T).tocsr()
        # Many visits to one spot would all be bound to the same few.
        while (crowded := np.diff(bonds.indptr) > _MOST_BONDS).any():
            pairs = bonds.tocoo()
            kept = ~(crowded[pairs.row] | crowded[pairs.col])
            ends = pairs.row[kept], pairs.col[kept]
            bonds = coo_array((pairs.data[kept], ends), shape=bonds.shape).tocsr()
        return bonds

    def _level(self, group: np.ndarray, bonds: csr_array) -> CoarseLevel:
        count = bonds.shape[0]
        middles = np.column_stack([np.bincount(group, x) / np.bincount(group) for x in self.places.T])
        _, nearest = nearest_points(middles, _TOUCHING + 1)
        own = np.arange(count).repeat(nearest.shape[1])
        apart = own != nearest.ravel()
        ends = own[apart], nearest.ravel()[apart]
        touching = coo_array((np.full(apart.sum(), 1e-6), ends), shape=bonds.shape)
        return CoarseLevel(group, (bonds + touching + touching.T).tocsr())


def nearest_points(points: np.ndarray, count: int) -> tuple[np.ndarray, np.ndarray]:
    """[point, rank]: the distances and indices of at most so many nearest points, itself among them."""
    return KDTree(points).query(points, range(1, min(count, len(points)) + 1))


def _matched(bonds: csr_array, sizes: np.ndarray, kinds: np.ndarray) -> np.ndarray:
    """[group]: its number once pairs are merged, those with the strongest bond for their sizes first."""
    pairs, partner = bonds.tocoo(), np.arange(len(sizes))
    usable = (pairs.row < pairs.col) & (kinds[pairs.row] == kinds[pairs.col])
    usable &= sizes[pairs.row] + sizes[pairs.col] <= 3.5 * sizes.mean()
    ones, others = pairs.row[usable], pairs.col[usable]
    order = np.argsort(-pairs.data[usable] / (sizes[ones] + sizes[others] + sizes.mean()), kind="stable")
    free = [True] * len(sizes)
    for one, other in zip(ones[order].tolist(), others[order].tolist(), strict=True):
        if free[one] and free[other]:
            free[one] = free[other] = False
            partner[other] = one
    return np.unique(partner, return_inverse=True)[1]
