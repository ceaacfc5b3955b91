"""A contraction hierarchy: a network with shortcuts, such that every quickest path first climbs and then descends."""

from typing import NamedTuple

import numpy as np

from solver.model.work import Watch
from solver.search.kernels.constants import NEVER
from solver.search.kernels.travel import dijkstra, phast
from solver.search.kernels.travel.phast import Core, Links
from solver.search.travel.network import TravelNetwork, concatenated_ranges

#: The share of the remaining vertices, those with the fewest links, that may be contracted in one step.
_STEP_SHARE = 0.5
#: A witness search, for a path as quick as a shortcut, settles so many vertices, or more where they have many links.
_WITNESS_REACH = 60
#: A large even grid has no main roads to rise to the top, and contracting it only multiplies its links. Once they
#: are so many, and so many times their fewest, the network that had the fewest is kept as the core.
_MANY_LINKS = 100_000
_MOST_GROWTH = 1.4
#: The search of the core advances by so many mean links at a time.
_STRIDE = 6

#: The lower ends, the higher ends and the times of some links.
_Step = tuple[np.ndarray, np.ndarray, np.ndarray]


class Hierarchy(NamedTuple):
    """A contracted network, from which PHAST fills travel tables."""

    level: np.ndarray  # [vertex of the network]: its number here, from the lowest up
    up: Links
    down: Links
    core: Core

    def around(self, vertices: np.ndarray) -> "Hierarchy":
        """The part that paths between these vertices need."""
        marked = np.zeros(len(self.level), np.bool_)
        marked[self.level[vertices]] = True
        phast.mark_above(self.up, self.down, self.core.start, marked)
        wanted = np.flatnonzero(marked[self.core.start :])
        marked[self.core.start :] = True
        start = int(marked[: self.core.start].sum())
        kept, number = np.flatnonzero(marked), np.cumsum(marked, dtype=np.int32) - 1

        def restrict(links: Links) -> Links:
            counts = links.first[kept + 1] - links.first[kept]
            places = concatenated_ranges(links.first[kept], counts)
            first = np.cumsum(np.append(0, counts), dtype=np.int32)
            return Links(first, number[links.others[places]], links.times[places])

        core = Core(start, start + wanted, self.core.stride)
        return Hierarchy(number[self.level], restrict(self.up), restrict(self.down), core)

    def fill(self, sources: np.ndarray, targets: np.ndarray, table: np.ndarray) -> None:
        """Write the time from each of some vertices to each of others."""
        labels = np.empty((len(self.up.first) - 1, phast.LANES), np.int32)
        scratch = labels, np.empty((2, len(labels)), np.int32)
        hierarchy = self.up, self.down, self.core
        phast.fill_table(hierarchy, self.level[sources], self.level[targets], scratch, table)


def contract(network: TravelNetwork, watch: Watch) -> Hierarchy:
    """Take vertices out in steps, no two neighbours in one, and add a shortcut wherever no other path is as quick."""
    vertices, rng = network.vertices, np.random.default_rng(0)
    left, order = np.arange(vertices), list[np.ndarray]()
    rising, falling = list[_Step](), list[_Step]()
    real = network.tails != network.heads
    network = TravelNetwork(vertices, network.tails[real], network.heads[real], network.times[real])
    # A grid is full of equally quick paths, and one of them will do, unless each could defer to another.
    keep_ties = network.has_free_circuit()
    lean_steps, lean_left, leanest = 0, left, network  # when it had the fewest links
    while len(left):
        watch.raise_if_cancelled()
        if len(network.heads) < len(leanest.heads):
            lean_steps, lean_left, leanest = len(order), left, network
        elif len(network.heads) > max(_MANY_LINKS, _MOST_GROWTH * len(leanest.heads)):
            left, network = lean_left, leanest
            del order[lean_steps:], rising[lean_steps:], falling[lean_steps:]
            break
        tails, heads, times = network.tails, network.heads, network.times
        gone = _to_contract(network, rng)
        leaving, entering = gone[tails], gone[heads]
        order.append(left[gone])
        rising.append((left[tails[leaving]], left[heads[leaving]], times[leaving]))
        falling.append((left[heads[entering]], left[tails[entering]], times[entering]))
        staying = ~(leaving | entering)
        shortcuts = _shortcuts(network, entering, keep_ties)
        links = np.concatenate(([tails[staying], heads[staying], times[staying]], shortcuts), axis=1)
        number, left = np.cumsum(~gone) - 1, left[~gone]
        network = TravelNetwork(len(left), number[links[0]], number[links[1]], links[2])
    rising.append((left[network.tails], left[network.heads], network.times))
    falling.append((left[:0], left[:0], network.times[:0]))
    level = np.argsort(np.concatenate((*order, left))).astype(np.int32)
    stride = int(_STRIDE * network.times.sum() // max(len(network.times), 1))
    core = Core(vertices - len(left), left[:0], stride)

    def by_level(steps: list[_Step]) -> Links:
        lower, higher, times = np.concatenate(steps, axis=1)
        joined = TravelNetwork(vertices, level[lower], level[higher], times)
        return Links(joined.first, joined.heads, joined.times)

    return Hierarchy(level, by_level(rising), by_level(falling), core)


def _to_contract(network: TravelNetwork, rng: np.random.Generator) -> np.ndarray:
    """[vertex]: whether it would need few shortcuts, and fewer than any neighbour."""
    outward, inward = np.diff(network.first), np.bincount(network.heads, minlength=network.vertices)
    growth = outward * inward - outward - inward + rng.permutation(network.vertices) / network.vertices
    chosen = growth <= np.partition(growth, place := int(_STEP_SHARE * len(growth)))[place]
    chosen[np.where(growth[network.tails] > growth[network.heads], network.tails, network.heads)] = False
    return chosen


def _shortcuts(network: TravelNetwork, entering: np.ndarray, keep_ties: bool) -> np.ndarray:
    """Tails, heads and times of the pairs of links, starting with one of `entering`, that may be quickest paths."""
    through = network.heads[entering]
    counts = network.first[through + 1] - network.first[through]
    onward = concatenated_ranges(network.first[through], counts)
    tails, heads = network.tails[entering].repeat(counts), network.heads[onward]
    times = network.times[entering].repeat(counts) + network.times[onward]
    witnesses = np.empty(len(tails), dijkstra.LABEL)
    frontier = network.frontier()
    frontier.weight[:] = 1
    most = max(_WITNESS_REACH, 3 * len(network.heads) // network.vertices)
    dijkstra.find_witnesses(network.graph, frontier, tails, heads, most, witnesses)
    needed = times < witnesses["time"]
    needed |= (times == witnesses["time"]) & (keep_ties | (witnesses["parent"] == through.repeat(counts)))
    return np.stack((tails, heads, times))[:, needed & (times < NEVER) & (tails != heads)]
