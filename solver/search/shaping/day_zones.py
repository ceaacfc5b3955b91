"""Assign shifts to collection days so that each day covers one zone, by recursive bisection and pairwise swaps."""

import numpy as np
from scipy.sparse.csgraph import connected_components, minimum_spanning_tree
from scipy.spatial.distance import cdist

from solver.search.decomposition import shared_neighbours
from solver.search.problem import Problem
from solver.search.shaping.bisection import rotated
from solver.search.shaping.town_graph import nearest_points
from solver.search.solution import Solution, served, shift_of_task

_NEAREST = 12
#: Shifts touch if they share so many pairs of near tasks, or a fifth of what the smaller shares with any shift.
_TOUCHING = 6
_DIRECTIONS = 24
_MOST_SHIFTS_FOR_ALL_DIRECTIONS = 100
_MOST_REPAIRS_TRIED = 400


def with_days(problem: Problem, places: np.ndarray, shifts: Solution) -> Solution:
    """The shifts, each with a day. They keep their own if all have one and no class then needs an extra truck."""
    classes, days = np.array([(shift.vehicle, shift.day) for shift in shifts], int).reshape(-1, 2).T
    fewest = problem.trucks_for(np.bincount(classes))
    busiest = (np.bincount(days[classes == vehicle]).max(initial=0) for vehicle in range(len(fewest)))
    if ((days >= 0) & (days < problem.days)).all() and tuple(busiest) == fewest:
        return shifts
    days, tasks = np.zeros(len(shifts), int), served(problem, shifts)
    if problem.days > 1:
        days = DayZones(problem.days, classes, places[tasks], shift_of_task(problem, shifts)[tasks]).best()
    return tuple(shift._replace(day=day) for shift, day in zip(shifts, days.tolist(), strict=True))


class DayZones:
    """Cuts the town across in many directions, smooths each division, and keeps the one in the fewest pieces."""

    def __init__(self, days: int, classes: np.ndarray, places: np.ndarray, owner: np.ndarray) -> None:
        """`classes` is by shift. `places` and `owner`, which is the shift, are by task."""
        self._days, self._classes = days, classes
        self._centres = np.array([np.median(places[owner == shift], axis=0) for shift in range(len(classes))])
        _, near = nearest_points(places, _NEAREST)
        shared = shared_neighbours(np.append(owner, 0), near, len(classes))
        most = shared.max(axis=1)
        touching = (shared >= np.minimum(_TOUCHING, np.minimum.outer(most, most) / 5)) & (shared > 0)
        # A village touches nothing, and belongs with what lies nearest.
        metres = np.where(touching, 1, 2 + cdist(self._centres, self._centres))
        bridges = minimum_spanning_tree(metres).toarray() > 0
        self._touching = touching | bridges | bridges.T
        self._bonds = np.sqrt(shared) + _TOUCHING * self._touching

    def best(self, directions: int = _DIRECTIONS) -> np.ndarray:
        """[shift]: its day, from 0."""
        count = directions if len(self._classes) <= _MOST_SHIFTS_FOR_ALL_DIRECTIONS else directions // 4
        tries = [self._smoothed(self._bisected(2 * np.pi * turn / count)) for turn in range(count)]
        days = min((self._repaired(one) for one in sorted(tries, key=self._score)[:3]), key=self._score)
        # Days with more shifts come first.
        order = np.argsort(-np.bincount(days, minlength=self._days), kind="stable")
        return np.argsort(order)[days]

    def _bisected(self, angle: float) -> np.ndarray:
        turned = rotated(self._centres, angle)
        days = np.zeros(len(turned), int)

        def halve(shifts: np.ndarray, first: int, end: int) -> None:
            days[shifts], middle = first, (first + end) // 2
            if end - first < 2 or not len(shifts):
                return
            axis = 0 if end - first == self._days else np.ptp(turned[shifts], axis=0).argmax()
            shifts = shifts[np.argsort(turned[shifts, axis], kind="stable")]
            early = np.zeros(len(shifts), bool)
            for vehicle in np.unique(self._classes[shifts]):
                own = np.flatnonzero(self._classes[shifts] == vehicle)
                early[own[: round(len(own) * (middle - first) / (end - first))]] = True
            halve(shifts[early], first, middle)
            halve(shifts[~early], middle, end)

        halve(np.arange(len(days)), 0, self._days)
        return days

    def _gains(self, days: np.ndarray) -> np.ndarray:
        """[shift, change]: the bonds gained by swapping days with each shift, then by moving to each emptier day."""
        on = np.eye(self._days)[days]
        gain = self._bonds @ on
        gain -= gain[np.arange(len(days)), days][:, None]
        alike = self._classes[:, None] == self._classes
        swaps = gain[:, days] + gain[:, days].T - 2 * self._bonds
        counts, totals = alike @ on, on.sum(axis=0)
        fewer = (counts < counts[np.arange(len(days)), days][:, None]) & (totals < totals[days][:, None])
        allowed = np.hstack((alike & (days[:, None] != days), fewer))
        return np.where(allowed, np.hstack((swaps, gain)), -np.inf)

    def _changed(self, days: np.ndarray, shift: int, change: int) -> np.ndarray:
        """`change` is a column of `_gains`."""
        new = days.copy()
        if change < len(days):
            new[shift], new[change] = days[change], days[shift]
        else:
            new[shift] = change - len(days)
        return new

    def _smoothed(self, days: np.ndarray) -> np.ndarray:
        while (gains := self._gains(days)).max() > 1e-9:
            days = self._changed(days, *divmod(int(gains.argmax()), gains.shape[1]))
        return days

    def _repaired(self, days: np.ndarray) -> np.ndarray:
        """Takes changes that lose bonds too, as long as they leave fewer shifts apart from their day's zone."""
        while (score := self._score(days))[0]:
            gains = self._gains(days)
            gains[~self._touching[self._strays(days)].any(axis=0) & ~self._strays(days)] = -np.inf
            likeliest = np.argsort(-gains, axis=None, kind="stable")[:_MOST_REPAIRS_TRIED]
            likeliest = likeliest[gains.flat[likeliest] > -np.inf]
            options = (self._changed(days, *divmod(int(one), gains.shape[1])) for one in likeliest)
            if (better := next((one for one in options if self._score(one) < score), None)) is None:
                break
            days = better
        return days

    def _strays(self, days: np.ndarray) -> np.ndarray:
        """[shift]: whether it lies outside the largest piece of its day."""
        count, piece = connected_components(self._touching & (days[:, None] == days), directed=False)
        size = np.bincount(piece)[piece] * count + piece
        largest = np.zeros(self._days, int)
        np.maximum.at(largest, days, size)
        return size < largest[days]

    def _score(self, days: np.ndarray) -> tuple[int, float]:
        """The shifts that lie apart from their zone, and then the bonds cut between days. Less is better."""
        return int(self._strays(days).sum()), round(float(self._bonds[days[:, None] != days].sum()), 6)
