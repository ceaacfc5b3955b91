"""A contraction hierarchy: a network with shortcuts, such that every quickest path first climbs and then descends."""

from typing import NamedTuple

import numpy as np

from solver.model.work import Watch
from solver.search.kernels import dijkstra, sweep
from solver.search.kernels.layout import NEVER
from solver.search.kernels.sweep import Links
from solver.search.network import Network, spans

#: The share of the remaining vertices, those with the fewest links, that may be contracted in one step.
_EAGERNESS = 0.5


class Hierarchy(NamedTuple):
    level: np.ndarray  # [vertex of the network]: its number here, from the lowest up
    up: Links
    down: Links

    def around(self, vertices: np.ndarray) -> "Hierarchy":
        """The part that paths between these vertices need."""
        marked = np.zeros(len(self.level), np.bool_)
        marked[self.level[vertices]] = True
        sweep.mark_above(self.up, self.down, marked)
        kept, number = np.flatnonzero(marked), np.cumsum(marked, dtype=np.int32) - 1

        def restrict(links: Links) -> Links:
            counts = links.first[kept + 1] - links.first[kept]
            places = spans(links.first[kept], counts)
            return Links(
                np.cumsum(np.append(0, counts), dtype=np.int32),
                number[links.others[places]],
                links.times[places],
            )

        return Hierarchy(number[self.level], restrict(self.up), restrict(self.down))

    def fill(self, sources: np.ndarray, targets: np.ndarray, table: np.ndarray) -> None:
        labels = np.empty((len(self.up.first) - 1, sweep.LANES), np.int32)
        sweep.fill_table(self.up, self.down, self.level[sources], self.level[targets], labels, table)


def contract(network: Network, watch: Watch) -> Hierarchy:
    """Take vertices out in steps, no two neighbours in one, and bridge each gap that no quicker path does."""
    vertices, rng = network.vertices, np.random.default_rng(0)
    left, order = np.arange(vertices), []
    rising, falling = [], []
    real = network.tails != network.heads
    network = Network(vertices, network.tails[real], network.heads[real], network.times[real])
    while len(left):
        watch.raise_if_cancelled()
        tails, heads, times = network.tails, network.heads, network.times
        gone = _next_out(network, rng)
        leaving, entering = gone[tails], gone[heads]
        order.append(left[gone])
        rising.append((left[tails[leaving]], left[heads[leaving]], times[leaving]))
        falling.append((left[heads[entering]], left[tails[entering]], times[entering]))
        staying = ~(leaving | entering)
        links = np.concatenate(
            ([tails[staying], heads[staying], times[staying]], _shortcuts(network, entering)), axis=1
        )
        number, left = np.cumsum(~gone) - 1, left[~gone]
        network = Network(len(left), number[links[0]], number[links[1]], links[2])
    level = np.argsort(np.concatenate(order)).astype(np.int32)

    def by_level(steps: list[tuple[np.ndarray, np.ndarray, np.ndarray]]) -> Links:
        lower, higher, times = np.concatenate(steps, axis=1)
        joined = Network(vertices, level[lower], level[higher], times)
        return Links(joined.first, joined.heads, joined.times)

    return Hierarchy(level, by_level(rising), by_level(falling))


def _next_out(network: Network, rng: np.random.Generator) -> np.ndarray:
    """[vertex]: whether it would need few shortcuts, and fewer than any neighbour."""
    outward, inward = np.diff(network.first), np.bincount(network.heads, minlength=network.vertices)
    growth = outward * inward - outward - inward + rng.permutation(network.vertices) / network.vertices
    chosen = growth <= np.partition(growth, place := int(_EAGERNESS * len(growth)))[place]
    chosen[np.where(growth[network.tails] > growth[network.heads], network.tails, network.heads)] = False
    return chosen


def _shortcuts(network: Network, entering: np.ndarray) -> np.ndarray:
    """Tails, heads and times of the pairs of links, starting with one of `entering`, that may be quickest paths."""
    through = network.heads[entering]
    counts = network.first[through + 1] - network.first[through]
    onward = spans(network.first[through], counts)
    tails, heads = network.tails[entering].repeat(counts), network.heads[onward]
    times = network.times[entering].repeat(counts) + network.times[onward]
    rivals = np.empty(len(tails), np.int32)
    frontier = network.frontier()
    frontier.weight[:] = 1
    dijkstra.glance(network.graph, frontier, tails, heads, rivals)
    return np.stack((tails, heads, times))[:, (times <= rivals) & (times < NEVER) & (tails != heads)]
