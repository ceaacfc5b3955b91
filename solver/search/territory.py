"""Tidy territories: which tasks belong together, and how far each lies from the middle of its shift's."""

import numpy as np
from scipy.sparse import coo_array
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

from solver.search.kernels.layout import MATE, NONE
from solver.search.parts import owners
from solver.search.problem import Problem
from solver.search.solution import Solution, served

#: Each task is bound to so many of its nearest, and the two sides of a street so many times as firmly.
_MATES, _OTHER_SIDE = 16, 6
_MOST_MATES = 40
#: In seconds of a typical change: the cost of a cut bond, and of lying a territory's radius from its middle.
_BOND, _PULL = 0.3, 0.3


class Territories:
    def __init__(self, problem: Problem, places: np.ndarray, shifts: int, scale: float) -> None:
        """Costs are in proportion to `scale`, which at the usual tidiness is the seconds of a typical change."""
        self._problem, self._places = problem, places
        tree = KDTree(places)
        self.mates = _mates(tree, _BOND * scale)
        sample = places[:: max(len(places) // 200, 1)]
        radius = np.median(tree.query(sample, [max(len(places) // shifts, 1)])[0])
        self._per_metre = _PULL * scale / max(float(radius), 1.0)

    def centres(self, shifts: Solution) -> np.ndarray:
        return np.array([_middle(self._places[served(self._problem, [shift])]) for shift in shifts]).reshape(
            -1, 2
        )

    def pull(self, tasks: np.ndarray, shifts: Solution) -> np.ndarray:
        """A new shift has no middle yet, and pulls as the farthest does."""
        metres = cdist(self._places[tasks], self.centres(shifts))
        return self._per_metre * np.column_stack((metres, metres.max(axis=1, initial=0)))

    def mess(self, solution: Solution) -> float:
        owner = owners(self._problem, solution)
        own, others = owner[:-1], owner[self.mates["task"]]
        apart = (others != own[:, None]) & (others != NONE) & (own[:, None] != NONE)
        metres = np.hypot(*(self._places - self.centres(solution)[own]).T)[own != NONE]
        return float(self.mates["bond"][apart].sum(dtype=float) / 2 + self._per_metre * metres.sum())


def _middle(places: np.ndarray) -> np.ndarray:
    """Close to the point with the least distance to them all, which a few outliers do not drag away."""
    middle = np.median(places, axis=0)
    for _ in range(3):
        middle = np.average(places, axis=0, weights=1 / (np.hypot(*(places - middle).T) + 50))
    return middle


def _mates(tree: KDTree, bond: float) -> np.ndarray:
    """[task, rank]. A bond is the same from both of its ends."""
    count = tree.n
    metres, nearest = (found.ravel() for found in tree.query(tree.data, range(1, min(_MATES + 1, count) + 1)))
    own = np.repeat(np.arange(count), len(nearest) // count)
    others = own != nearest
    weights = np.where(metres == 0, _OTHER_SIDE, 1)[others]
    one_way = coo_array((weights, (own[others], nearest[others])), shape=(count, count))
    bonds = (one_way + one_way.T).tocsr()
    # Many visits to one spot would all be bound to the same few.
    while (crowded := np.diff(bonds.indptr) > _MOST_MATES).any():
        pairs = bonds.tocoo()
        kept = ~(crowded[pairs.row] | crowded[pairs.col])
        bonds = coo_array((pairs.data[kept], (pairs.row[kept], pairs.col[kept])), shape=bonds.shape).tocsr()
    sizes = np.diff(bonds.indptr)
    mates = np.zeros((count, sizes.max(initial=0)), MATE)
    mates["task"] = NONE
    filled = np.arange(mates.shape[1]) < sizes[:, None]
    mates["task"][filled], mates["bond"][filled] = bonds.indices, bond * bonds.data
    return mates
