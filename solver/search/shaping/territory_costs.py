"""Penalise scattered territories: neighbouring tasks on different shifts, and tasks far from their shift's centre."""

import numpy as np
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

from solver.search.kernels.constants import NONE
from solver.search.problem import Problem
from solver.search.shaping.town_graph import TownGraph
from solver.search.solution import Solution, served, shift_of_task

# These two are shares of a typical change.
_BOND_COST = 0.17  # for a cut bond
_CENTRE_COST = 0.17  # for lying one territory's radius from the centre
#: A bond that is cut between two days costs so many times as much.
OTHER_DAY_FACTOR = 2.0


class TerritoryCosts:
    """Costs in seconds, in proportion to `scale`. At the usual tidiness that is the size of a typical change."""

    def __init__(self, problem: Problem, graph: TownGraph, shifts: int, scale: float) -> None:
        self._problem, self._places = problem, graph.places
        self._bonds, self.bond = graph.neighbour_bonds, _BOND_COST * scale
        sample = graph.places[:: max(len(graph.places) // 200, 1)]
        radius = np.median(KDTree(graph.places).query(sample, [max(len(graph.places) // shifts, 1)])[0])
        self.radius = max(float(radius), 1.0)
        self.per_metre = _CENTRE_COST * scale / self.radius

    def neighbour_bonds(self, strength: float = 1) -> np.ndarray:
        """[task, rank] of NEIGHBOUR_BOND, in seconds, at so many times the usual strength."""
        bonds = self._bonds.copy()
        bonds["bond"] *= self.bond * strength
        return bonds

    def centre_costs(self, tasks: np.ndarray, shifts: Solution, strength: float = 1) -> np.ndarray:
        """[task, shift]: the cost of its distance. The last column, for a new shift, is that of the farthest."""
        metres = cdist(self._places[tasks], self._centres(shifts))
        return strength * self.per_metre * np.column_stack((metres, metres.max(axis=1, initial=0)))

    def total(self, solution: Solution) -> float:
        owner = shift_of_task(self._problem, solution)
        days = np.array([*(shift.day for shift in solution), NONE])
        own, others = owner[:-1], owner[self._bonds["task"]]
        tasks, ranks = np.nonzero((others != own[:, None]) & (others != NONE) & (own[:, None] != NONE))
        factors = np.where(days[own[tasks]] == days[others[tasks, ranks]], 1, OTHER_DAY_FACTOR)
        metres = np.hypot(*(self._places - self._centres(solution)[own]).T)[own != NONE]
        cut = self._bonds["bond"][tasks, ranks] @ factors
        return float(self.bond * cut / 2 + self.per_metre * metres.sum())

    def _centres(self, shifts: Solution) -> np.ndarray:
        centres = [_geometric_median(self._places[served(self._problem, [shift])]) for shift in shifts]
        return np.array(centres).reshape(-1, 2)


def _geometric_median(places: np.ndarray) -> np.ndarray:
    """Three steps of Weiszfeld's algorithm. Unlike the mean, this centre is not dragged away by a few outliers."""
    centre = places.mean(axis=0)
    for _ in range(3):
        weights = 1 / (np.hypot(*(places - centre).T) + 50)
        centre = weights @ places / weights.sum()
    return centre
