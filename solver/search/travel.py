"""Travel times between modes: one full table where it is small enough, else a table for each part on demand."""

from collections.abc import Sequence
from concurrent.futures import Executor
from functools import cached_property
from typing import NamedTuple

import numpy as np

from solver.model.work import Progress, Watch
from solver.search.kernels import dijkstra
from solver.search.kernels.layout import NEVER, NONE
from solver.search.network import Network

#: The most cells of a full table, at four bytes each.
FULL_TABLE_CELLS = 250_000_000
#: Roughly how many cells take as long as one iteration of the search, and the share of a search that they may take.
CELLS_PER_ITERATION = 300
_TABLE_SHARE = 0.4
_ALWAYS_CELLS = 10_000_000
_ROWS_AT_A_TIME = 128


class Table(NamedTuple):
    """`times[network, rows[a], columns[b]]` is the time from mode `a` to mode `b`."""

    times: np.ndarray
    rows: np.ndarray
    columns: np.ndarray


class Travel:
    """Modes are entered and left at vertices that all networks number alike. The last `sites` modes are sites."""

    def __init__(self, networks: Sequence[Network], entries: np.ndarray, exits: np.ndarray, sites: int) -> None:
        self.networks = tuple(networks)
        self.entries, self.exits = entries.astype(np.int32), exits.astype(np.int32)
        self.first_site = len(entries) - sites
        site_modes = range(self.first_site, len(entries))
        #: [network, mode, site]
        self.from_site = np.array([[n.times_from(exits[s])[entries] for s in site_modes] for n in networks]).mT
        self.to_site = np.array([[n.times_to(entries[s])[exits] for s in site_modes] for n in networks]).mT
        #: [network, mode]: whether there is a way there from some site, and on to some site
        self.usable = (self.from_site.min(axis=2) < NEVER) & (self.to_site.min(axis=2) < NEVER)
        self.full: Table | None = None

    @property
    def full_cells(self) -> int:
        return len(self.networks) * len(np.unique(self.entries)) * len(np.unique(self.exits))

    @cached_property
    def graphs(self) -> list[dijkstra.Graph]:
        graphs = []
        for network in self.networks:
            links = np.empty(len(network.heads), dijkstra.LINK)
            links["head"], links["time"] = network.heads, network.times
            coarseness = (int(network.times.max(initial=0)) // (dijkstra.BUCKETS - 2)).bit_length()
            graphs.append(dijkstra.Graph(network.first, links, coarseness))
        return graphs

    def frontier(self) -> dijkstra.Frontier:
        vertices = self.networks[0].vertices
        labels = np.empty(vertices + dijkstra.BUCKETS, dijkstra.LABEL)
        labels["time"], labels["prev"] = NEVER, NONE
        labels["prev"][vertices:] = labels["next"][vertices:] = np.arange(vertices, len(labels))
        return dijkstra.Frontier(labels, np.zeros(vertices + 1, np.int32), np.zeros(vertices, np.int32))

    def prepare(self, iterations: float, pool: Executor, watch: Watch) -> None:
        """Compute the full table, once, if it fits in memory and pays off over so many iterations."""
        worthwhile = max(_TABLE_SHARE * CELLS_PER_ITERATION * iterations, _ALWAYS_CELLS)
        if self.full is None and self.full_cells <= min(worthwhile, FULL_TABLE_CELLS):
            self.full = self._compute(np.arange(len(self.entries)), watch, pool)

    def table(self, modes: np.ndarray, watch: Watch) -> Table:
        """A table whose rows and columns are given for `modes`, in that order. They end with the sites."""
        if self.full:
            return Table(self.full.times, self.full.rows[modes], self.full.columns[modes])
        return self._compute(modes, watch, None)

    def between(self, network: int, sources: np.ndarray, targets: np.ndarray) -> np.ndarray:
        """The time from each mode in `sources` to its counterpart in `targets`."""
        if self.full:
            return self.full.times[network, self.full.rows[sources], self.full.columns[targets]].astype(np.int64)
        times = np.empty(len(sources), np.int64)
        leaving, arriving = sources >= self.first_site, targets >= self.first_site
        times[leaving] = self.from_site[network, targets[leaving], sources[leaving] - self.first_site]
        times[arriving] = self.to_site[network, sources[arriving], targets[arriving] - self.first_site]
        inner = ~(leaving | arriving)
        found = np.empty(inner.sum(), np.int64)
        ends = self.exits[sources[inner]], self.entries[targets[inner]]
        dijkstra.time_pairs(self.graphs[network], self.frontier(), *ends, found)
        times[inner] = found
        return times

    def paths(self, network: int, sources: np.ndarray, targets: np.ndarray) -> list[list[int]]:
        """The vertices of the quickest path for each pair of modes, both ends included."""
        graph, frontier = self.graphs[network], self.frontier()
        path = np.empty(self.networks[network].vertices, np.int32)
        return [
            path[: dijkstra.find_path(graph, frontier, source, target, path)][::-1].tolist()
            for source, target in zip(self.exits[sources].tolist(), self.entries[targets].tolist(), strict=True)
        ]

    def _compute(self, modes: np.ndarray, watch: Watch, pool: Executor | None) -> Table:
        sources, rows = np.unique(self.exits[modes], return_inverse=True)
        targets, columns = np.unique(self.entries[modes], return_inverse=True)
        times = np.empty((len(self.networks), len(sources), len(targets)), np.int32)
        tasks = modes[modes < self.first_site]

        def fill(job: tuple[int, int]) -> None:
            network, start = job
            watch.raise_if_cancelled()
            # The search from a row ends once it has met these, so it never crosses the town for a site.
            frontier = self.frontier()
            frontier.weight[self.entries[tasks[self.usable[network, tasks]]]] = 1
            chunk = slice(start, start + _ROWS_AT_A_TIME)
            dijkstra.fill_table(self.graphs[network], frontier, sources[chunk], targets, times[network, chunk])

        jobs = [(n, start) for n in range(len(self.networks)) for start in range(0, len(sources), _ROWS_AT_A_TIME)]
        for done, _ in enumerate(pool.map(fill, jobs) if pool else map(fill, jobs)):
            if pool:
                watch.report(Progress("Working out travel times", done / len(jobs)))
        for site, place in enumerate(range(len(tasks), len(modes))):
            times[:, rows[place], columns] = self.from_site[:, modes, site]
            times[:, rows, columns[place]] = self.to_site[:, modes, site]
        return Table(times, rows, columns)
