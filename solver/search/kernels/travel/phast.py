"""PHAST: one pass up a contraction hierarchy and one down give the travel times from many sources at once."""

from typing import NamedTuple

import numpy as np

from solver.search.kernels.constants import NEVER
from solver.search.kernels.jit import entry, inline, inner

#: Sources that are swept together, so that each link is relaxed with a few vector instructions.
LANES = 32


class Links(NamedTuple):
    """Vertex `v` is linked with the vertices `others[first[v]:first[v + 1]]`, which are higher or in the core."""

    first: np.ndarray
    others: np.ndarray
    times: np.ndarray


class Core(NamedTuple):
    """The vertices from `start` on, which were not contracted. All their links count as leading up."""

    start: int
    wanted: np.ndarray  # those from which the targets are reached
    stride: int  # the time by which the search of the core advances in one step


@entry
def mark_above(up: Links, down: Links, core_start: int, marked: np.ndarray) -> None:
    """Also mark every vertex that a climb from a marked one can reach, as far as the core."""
    for vertex in range(core_start):
        if marked[vertex]:
            for link in range(up.first[vertex], up.first[vertex + 1]):
                marked[up.others[link]] = True
            for link in range(down.first[vertex], down.first[vertex + 1]):
                marked[down.others[link]] = True


@inline
def _relax(labels: np.ndarray, tail: int, head: int, time: int) -> None:
    """Sums of 32 bits, and unsigned indices that need no check for being negative, let the loop be vectorised."""
    for lane in range(labels.shape[1]):
        through = np.int32(labels[np.uint64(tail), lane] + time)
        labels[np.uint64(head), lane] = min(labels[np.uint64(head), lane], through)


@inline
def _least(labels: np.ndarray, vertex: int) -> np.int32:
    least = np.int32(NEVER)
    for lane in range(labels.shape[1]):
        least = min(least, labels[vertex, lane])
    return least


@inline
def _least_gain(labels: np.ndarray, tail: int, head: int, time: int) -> np.int32:
    """The least of the labels that the link would improve, or NEVER."""
    least = np.int32(NEVER)
    for lane in range(labels.shape[1]):
        through = np.int32(labels[np.uint64(tail), lane] + time)
        least = min(least, through if through < labels[np.uint64(head), lane] else np.int32(NEVER))
    return least


@inline
def _are_final(labels: np.ndarray, vertices: np.ndarray, front: int) -> bool:
    for vertex in vertices:
        for lane in range(labels.shape[1]):
            if labels[vertex, lane] > front:
                return False
    return True


@inner
def _search_core(up: Links, core: Core, labels: np.ndarray, scratch: np.ndarray) -> None:
    """Spread the labels through the core, as delta-stepping does, until those of the wanted vertices are final."""
    pending, queue, queued = scratch[0], scratch[1], 0  # `pending`: a vertex's least label yet to spread
    for vertex in range(core.start, len(labels)):
        pending[vertex], queue[queued] = _least(labels, vertex), vertex
        queued += pending[vertex] < NEVER
    while queued:
        front = NEVER
        for place in range(queued):
            front = min(front, pending[queue[place]])
        if _are_final(labels, core.wanted, front):
            return
        place = 0
        while place < queued:
            vertex = queue[place]
            if pending[vertex] > front + core.stride:
                place += 1
                continue
            queued -= 1
            pending[vertex], queue[place] = NEVER, queue[queued]
            for link in range(up.first[vertex], up.first[vertex + 1]):
                head = up.others[link]
                gain = _least_gain(labels, vertex, head, up.times[link])
                if gain < NEVER:
                    _relax(labels, vertex, head, up.times[link])
                    if pending[head] == NEVER:
                        queue[queued] = head
                        queued += 1
                    pending[head] = min(pending[head], gain)


@entry
def fill_table(
    hierarchy: tuple[Links, Links, Core],
    sources: np.ndarray,
    targets: np.ndarray,
    scratch: tuple[np.ndarray, np.ndarray],
    table: np.ndarray,
) -> None:
    """Write the time from each source to each target. The scratch space is [vertex, lane] and [2, vertex]."""
    (up, down, core), (labels, for_core) = hierarchy, scratch
    for start in range(0, len(sources), LANES):
        for vertex in range(len(labels)):
            for lane in range(labels.shape[1]):
                labels[vertex, lane] = NEVER
        for lane in range(LANES):
            labels[sources[min(start + lane, len(sources) - 1)], lane] = 0
        for vertex in range(core.start):
            if _least(labels, vertex) < NEVER:
                for link in range(up.first[vertex], up.first[vertex + 1]):
                    _relax(labels, vertex, up.others[link], up.times[link])
        _search_core(up, core, labels, for_core)
        for vertex in range(core.start - 1, -1, -1):
            for link in range(down.first[vertex], down.first[vertex + 1]):
                _relax(labels, down.others[link], vertex, down.times[link])
        for tile in range(0, len(targets), 256):
            for lane in range(min(LANES, len(sources) - start)):
                for column in range(np.uint64(tile), np.uint64(min(tile + 256, len(targets)))):
                    table[start + lane, column] = labels[np.uint64(targets[column]), lane]
