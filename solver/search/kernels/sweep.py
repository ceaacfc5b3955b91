"""Travel tables from a hierarchy: one pass up and one down give the times from many sources at once."""

from typing import NamedTuple

import numpy as np

from solver.search.kernels.jit import entry, inline
from solver.search.kernels.layout import NEVER

#: Sources that are swept together, so that each link is relaxed with a few vector instructions.
LANES = 32


class Links(NamedTuple):
    """Vertex `v` is linked with the higher vertices `others[first[v]:first[v + 1]]`."""

    first: np.ndarray
    others: np.ndarray
    times: np.ndarray


@entry
def mark_above(up: Links, down: Links, marked: np.ndarray) -> None:
    """Also mark every vertex that a climb from a marked one can reach."""
    for vertex in range(len(marked)):
        if marked[vertex]:
            for link in range(up.first[vertex], up.first[vertex + 1]):
                marked[up.others[link]] = True
            for link in range(down.first[vertex], down.first[vertex + 1]):
                marked[down.others[link]] = True


@inline
def _relax(labels: np.ndarray, tail: int, head: int, time: int) -> None:
    for lane in range(labels.shape[1]):
        through = np.int32(labels[np.uint64(tail), lane] + time)
        labels[np.uint64(head), lane] = min(labels[np.uint64(head), lane], through)


@entry
def fill_table(
    up: Links, down: Links, sources: np.ndarray, targets: np.ndarray, labels: np.ndarray, table: np.ndarray
) -> None:
    """The time from each source to each target. `labels` is scratch space, [vertex, lane]."""
    for start in range(0, len(sources), LANES):
        lanes = min(LANES, len(sources) - start)
        for vertex in range(len(labels)):
            for lane in range(labels.shape[1]):
                labels[vertex, lane] = NEVER
        for lane in range(lanes):
            labels[sources[start + lane], lane] = 0
        for vertex in range(len(labels)):
            least = np.int32(NEVER)
            for lane in range(labels.shape[1]):
                least = min(least, labels[vertex, lane])
            for link in range(up.first[vertex], up.first[vertex + 1] if least < NEVER else 0):
                _relax(labels, vertex, up.others[link], up.times[link])
        for vertex in range(len(labels) - 1, -1, -1):
            for link in range(down.first[vertex], down.first[vertex + 1]):
                _relax(labels, down.others[link], vertex, down.times[link])
        for tile in range(0, len(targets), 256):
            for lane in range(lanes):
                for column in range(np.uint64(tile), np.uint64(min(tile + 256, len(targets)))):
                    table[start + lane, column] = labels[np.uint64(targets[column]), lane]
