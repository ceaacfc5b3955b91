"""A directed graph with whole-number travel times. It may stand for junctions, or for arcs linked by turns."""

from functools import cached_property

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra

from solver.search.kernels.constants import NEVER, NONE
from solver.search.kernels.travel.dijkstra import BUCKETS, LABEL, LINK, Frontier, Graph


def concatenated_ranges(starts: np.ndarray, counts: np.ndarray) -> np.ndarray:
    """`counts[i]` consecutive numbers from each `starts[i]` on, joined."""
    return np.repeat(starts - (np.cumsum(counts) - counts), counts) + np.arange(counts.sum())


class TravelNetwork:
    """Links sorted by their tails, with shortest paths over them. Of parallel links the quickest is kept."""

    def __init__(self, vertices: int, tails: np.ndarray, heads: np.ndarray, times: np.ndarray) -> None:
        pairs = tails.astype(np.int64) * vertices + heads
        order = np.argsort(pairs, kind="stable")
        starts = np.flatnonzero(np.diff(pairs[order], prepend=-1))
        self.vertices = vertices
        self.tails, self.heads = (ends[order[starts]].astype(np.int32) for ends in (tails, heads))
        self.times = np.minimum.reduceat(times[order], starts).astype(np.int32)
        self.first = np.searchsorted(self.tails, np.arange(vertices + 1)).astype(np.int32)
        self._trees: dict[tuple[int, bool], np.ndarray] = {}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, TravelNetwork) and all(
            np.array_equal(getattr(self, name), getattr(other, name)) for name in ("first", "heads", "times")
        )

    @cached_property
    def graph(self) -> Graph:
        links = np.empty(len(self.heads), LINK)
        links["head"], links["time"] = self.heads, self.times
        return Graph(self.first, links, (int(self.times.max(initial=0)) // (BUCKETS - 2)).bit_length())

    def frontier(self) -> Frontier:
        """Fresh scratch space for one thread's searches of `graph`."""
        vertices = self.vertices
        labels = np.empty(vertices + BUCKETS, LABEL)
        labels["time"], labels["prev"] = NEVER, NONE
        labels["prev"][vertices:] = labels["next"][vertices:] = np.arange(vertices, len(labels))
        return Frontier(labels, np.zeros(vertices + 1, np.int32), np.zeros(vertices, np.int32))

    @cached_property
    def _matrix(self) -> csr_array:
        return csr_array((self.times.astype(float), self.heads, self.first), shape=(self.vertices,) * 2)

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
        return [self._path_to_root(vertex, target, inward=False)[::-1] for target in targets]

    def paths_to(self, vertex: int, sources: list[int]) -> list[list[int]]:
        return [self._path_to_root(vertex, source, inward=True) for source in sources]

    def _path_to_root(self, root: int, leaf: int, inward: bool) -> list[int]:
        """Follow the tree of quickest paths from or to `root`. The roots are a few sites, so their trees are kept."""
        if (root, inward) not in self._trees:
            matrix = self._matrix.T if inward else self._matrix
            self._trees[root, inward] = dijkstra(matrix, indices=root, return_predecessors=True)[1]
        parents, path = self._trees[root, inward], [leaf]
        while (parent := parents.item(path[-1])) >= 0:
            path.append(parent)
        return path
