"""A directed graph with whole-number travel times. It may stand for junctions, or for arcs linked by turns."""

from functools import cached_property

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra

from solver.search.kernels.dijkstra import BUCKETS, LABEL, LINK, Frontier, Graph
from solver.search.kernels.layout import NEVER, NONE


def spans(starts: np.ndarray, counts: np.ndarray) -> np.ndarray:
    """`counts[i]` consecutive numbers from each `starts[i]` on, joined."""
    return np.repeat(starts - (np.cumsum(counts) - counts), counts) + np.arange(counts.sum())


class Network:
    def __init__(self, vertices: int, tails: np.ndarray, heads: np.ndarray, times: np.ndarray) -> None:
        """Of parallel links the quickest is kept."""
        pairs = tails.astype(np.int64) * vertices + heads
        order = np.argsort(pairs, kind="stable")
        starts = np.flatnonzero(np.diff(pairs[order], prepend=-1))
        self.vertices = vertices
        self.tails, self.heads = (ends[order[starts]].astype(np.int32) for ends in (tails, heads))
        self.times = np.minimum.reduceat(times[order], starts).astype(np.int32)
        self.first = np.searchsorted(self.tails, np.arange(vertices + 1)).astype(np.int32)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Network) and all(
            np.array_equal(getattr(self, name), getattr(other, name)) for name in ("first", "heads", "times")
        )

    @cached_property
    def graph(self) -> Graph:
        links = np.empty(len(self.heads), LINK)
        links["head"], links["time"] = self.heads, self.times
        return Graph(self.first, links, (int(self.times.max(initial=0)) // (BUCKETS - 2)).bit_length())

    def frontier(self) -> Frontier:
        vertices = self.vertices
        labels = np.empty(vertices + BUCKETS, LABEL)
        labels["time"], labels["prev"] = NEVER, NONE
        labels["prev"][vertices:] = labels["next"][vertices:] = np.arange(vertices, len(labels))
        return Frontier(labels, np.zeros(vertices + 1, np.int32), np.zeros(vertices, np.int32))

    @cached_property
    def _matrix(self) -> csr_array:
        return csr_array(
            (self.times.astype(float), self.heads, self.first), shape=(self.vertices, self.vertices)
        )

    def has_free_circuit(self) -> bool:
        """Whether links that take no time lead from some vertex, by way of another, back to it."""
        free = self.times == 0
        links = csr_array((free[free], (self.tails[free], self.heads[free])), shape=(self.vertices,) * 2)
        return connected_components(links, connection="strong")[0] < self.vertices

    def times_from(self, vertex: int) -> np.ndarray:
        """The time to every vertex; NEVER where there is no path."""
        return np.minimum(dijkstra(self._matrix, indices=vertex), NEVER).astype(np.int64)

    def times_to(self, vertex: int) -> np.ndarray:
        return np.minimum(dijkstra(self._matrix.T, indices=vertex), NEVER).astype(np.int64)

    def paths_from(self, vertex: int, targets: list[int]) -> list[list[int]]:
        """The vertices of the quickest path to each target, both ends included."""
        return [path[::-1] for path in _climb(self._matrix, vertex, targets)]

    def paths_to(self, vertex: int, sources: list[int]) -> list[list[int]]:
        return _climb(self._matrix.T, vertex, sources)


def _climb(matrix: csr_array, root: int, leaves: list[int]) -> list[list[int]]:
    parents = dijkstra(matrix, indices=root, return_predecessors=True)[1].tolist() if leaves else []
    paths = [[leaf] for leaf in leaves]
    for path in paths:
        while parents[path[-1]] >= 0:
            path.append(parents[path[-1]])
    return paths
