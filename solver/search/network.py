"""A directed graph with whole-number travel times. It may stand for junctions, or for arcs linked by turns."""

from functools import cached_property

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra

from solver.search.kernels.layout import NEVER


class Network:
    def __init__(self, vertices: int, tails: np.ndarray, heads: np.ndarray, times: np.ndarray) -> None:
        """Of parallel links the quickest is kept."""
        order = np.lexsort((times, heads, tails))
        tails, heads, times = tails[order], heads[order], times[order]
        keep = np.ones(len(order), dtype=bool)
        keep[1:] = (tails[1:] != tails[:-1]) | (heads[1:] != heads[:-1])
        self.vertices = vertices
        self.tails, self.heads, self.times = (column[keep].astype(np.int32) for column in (tails, heads, times))
        self.first = np.searchsorted(self.tails, np.arange(vertices + 1)).astype(np.int32)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Network) and all(
            np.array_equal(getattr(self, name), getattr(other, name)) for name in ("first", "heads", "times")
        )

    @cached_property
    def _matrix(self) -> csr_array:
        return csr_array((self.times.astype(float), self.heads, self.first), shape=(self.vertices, self.vertices))

    def times_from(self, vertex: int) -> np.ndarray:
        """The time to every vertex; NEVER where there is no path."""
        return np.minimum(dijkstra(self._matrix, indices=vertex), NEVER).astype(np.int64)

    def times_to(self, vertex: int) -> np.ndarray:
        return np.minimum(dijkstra(self._matrix.T, indices=vertex), NEVER).astype(np.int64)
