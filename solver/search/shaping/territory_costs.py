"""What untidy territories cost: bonds that are cut, and tasks that lie far from the middle of their shift's."""

import numpy as np
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

from solver.search.kernels.constants import NONE
from solver.search.problem import Problem
from solver.search.shaping.town_graph import TownGraph
from solver.search.solution import Solution, served, shift_of_task

#: In seconds of a typical change: the cost of a cut bond, and of lying a territory's radius from its middle.
BOND, PULL = 0.17, 0.17
#: A bond that is cut between two days costs so many times as much.
OTHER_DAY_FACTOR = 2.0


class TerritoryCosts:
    def __init__(self, problem: Problem, graph: TownGraph, shifts: int, scale: float) -> None:
        """Costs are in proportion to `scale`, which at the usual tidiness is the seconds of a typical change."""
        self._problem, self._places = problem, graph.places
        self._mates, self.bond = graph.mates, BOND * scale
        sample = graph.places[:: max(len(graph.places) // 200, 1)]
        radius = np.median(KDTree(graph.places).query(sample, [max(len(graph.places) // shifts, 1)])[0])
        self.radius = max(float(radius), 1.0)
        self.per_metre = PULL * scale / self.radius

    def mates(self, firmness: float = 1) -> np.ndarray:
        """[task, rank] of MATE, with bonds so many times the usual."""
        mates = self._mates.copy()
        mates["bond"] *= self.bond * firmness
        return mates

    def pull(self, tasks: np.ndarray, shifts: Solution, strength: float = 1) -> np.ndarray:
        """A new shift has no middle yet, and pulls as the farthest does."""
        metres = cdist(self._places[tasks], self._centres(shifts))
        return strength * self.per_metre * np.column_stack((metres, metres.max(axis=1, initial=0)))

    def mess(self, solution: Solution) -> float:
        owner = shift_of_task(self._problem, solution)
        days = np.array([*(shift.day for shift in solution), NONE])
        own, others = owner[:-1], owner[self._mates["task"]]
        tasks, ranks = np.nonzero((others != own[:, None]) & (others != NONE) & (own[:, None] != NONE))
        dearer = np.where(days[own[tasks]] == days[others[tasks, ranks]], 1, OTHER_DAY_FACTOR)
        metres = np.hypot(*(self._places - self._centres(solution)[own]).T)[own != NONE]
        return float(
            self.bond * (self._mates["bond"][tasks, ranks] @ dearer) / 2 + self.per_metre * metres.sum()
        )

    def _centres(self, shifts: Solution) -> np.ndarray:
        middles = [_middle(self._places[served(self._problem, [shift])]) for shift in shifts]
        return np.array(middles).reshape(-1, 2)


def _middle(places: np.ndarray) -> np.ndarray:
    """Close to the point with the least distance to them all, which a few outliers do not drag away."""
    middle = places.mean(axis=0)
    for _ in range(3):
        weights = 1 / (np.hypot(*(places - middle).T) + 50)
        middle = weights @ places / weights.sum()
    return middle
