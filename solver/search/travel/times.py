"""Travel times between modes (ways to serve a task): one full table if small enough, else partial ones on demand."""

from collections.abc import Sequence
from concurrent.futures import Executor
from itertools import product
from typing import NamedTuple

import numpy as np

from solver.model.work import Progress, Watch
from solver.search.kernels.constants import NEVER
from solver.search.kernels.travel import dijkstra
from solver.search.travel.hierarchy import Hierarchy, contract
from solver.search.travel.network import TravelNetwork

#: The most cells of a full table, at four bytes each.
FULL_TABLE_CELLS = 250_000_000
#: Roughly how many cells take as long as one iteration of the search.
_CELLS_PER_ITERATION = 2500
#: The share of a search that a full table may take, unless it has no more cells than the second.
_TABLE_SHARE = 0.4
_ALWAYS_CELLS = 10_000_000
_ROWS_AT_A_TIME = 1024


class TravelTable(NamedTuple):
    """`times[network, rows[a], columns[b]]` is the time from mode `a` to mode `b`."""

    times: np.ndarray
    rows: np.ndarray
    columns: np.ndarray


class Travel:
    """Travel times and paths between modes, on one network for each set of size limits.

    Modes are entered and left at vertices that all networks number alike. The last `sites` modes are sites.
    """

    def __init__(
        self, networks: Sequence[TravelNetwork], entries: np.ndarray, exits: np.ndarray, sites: int
    ) -> None:
        self.networks = tuple(networks)
        self.entries, self.exits = entries.astype(np.int32), exits.astype(np.int32)
        self.first_site = len(entries) - sites
        site_entries, site_exits = entries[self.first_site :], exits[self.first_site :]
        #: [network, mode, site]
        self.from_site = np.array([[n.times_from(v)[entries] for v in site_exits] for n in networks]).mT
        self.to_site = np.array([[n.times_to(v)[exits] for v in site_entries] for n in networks]).mT
        #: [network, mode]: whether there is a way there from some site, and on to some site
        self.usable = (self.from_site.min(axis=2) < NEVER) & (self.to_site.min(axis=2) < NEVER)
        self.full: TravelTable | None = None
        self._hierarchies: list[Hierarchy] = []

    @property
    def full_cells(self) -> int:
        return len(self.networks) * len(np.unique(self.entries)) * len(np.unique(self.exits))

    @property
    def row_iterations(self) -> int:
        """Roughly how many iterations take as long as one row of a part's tables. Call `prepare` first."""
        return sum(5 if whole.core.start == len(whole.level) else 30 for whole in self._hierarchies)

    def prepare(self, iterations: float, pool: Executor, watch: Watch) -> None:
        """Compute the full table, once, if it fits in memory and pays off over so many iterations."""
        if not self._hierarchies:
            watch.report(Progress("Working out travel times"))
            self._hierarchies = list(pool.map(lambda network: contract(network, watch), self.networks))
        worthwhile = max(_TABLE_SHARE * _CELLS_PER_ITERATION * iterations, _ALWAYS_CELLS)
        if self.full is None and self.full_cells <= min(worthwhile, FULL_TABLE_CELLS):
            self.full = self._compute(np.arange(len(self.entries)), pool)

    def table(self, modes: np.ndarray) -> TravelTable:
        """A table whose rows and columns are given for `modes`, in that order. Call `prepare` first."""
        if self.full:
            return TravelTable(self.full.times, self.full.rows[modes], self.full.columns[modes])
        return self._compute(modes, None)

    def between(self, network: int, sources: np.ndarray, targets: np.ndarray) -> np.ndarray:
        """The time from each mode in `sources` to its counterpart in `targets`."""
        if full := self.full:
            return full.times[network, full.rows[sources], full.columns[targets]].astype(np.int64)
        times = np.empty(len(sources), np.int64)
        leaving, arriving = sources >= self.first_site, targets >= self.first_site
        times[leaving] = self.from_site[network, targets[leaving], sources[leaving] - self.first_site]
        times[arriving] = self.to_site[network, sources[arriving], targets[arriving] - self.first_site]
        inner = ~(leaving | arriving)
        found = np.empty(inner.sum(), np.int64)
        ends = self.exits[sources[inner]], self.entries[targets[inner]]
        dijkstra.time_pairs(self.networks[network].graph, self.networks[network].frontier(), *ends, found)
        times[inner] = found
        return times

    def paths(self, network: int, sources: np.ndarray, targets: np.ndarray) -> list[list[int]]:
        """The vertices of the quickest path for each pair of modes, both ends included."""
        roads, found = self.networks[network], dict[int, list[int]]()
        starts, ends = self.exits[sources], self.entries[targets]
        # The long paths all start or end at a site, so one search from each finds them.
        for site in range(self.first_site, len(self.entries)):
            leaving, arriving = np.flatnonzero(sources == site), np.flatnonzero(targets == site)
            outward = roads.paths_from(self.exits[site], ends[leaving].tolist())
            inward = roads.paths_to(self.entries[site], starts[arriving].tolist())
            found.update(zip([*leaving.tolist(), *arriving.tolist()], outward + inward, strict=True))
        frontier, path = roads.frontier(), np.empty(roads.vertices, np.int32)
        return [
            found.get(pair)
            or path[: dijkstra.find_path(roads.graph, frontier, start, end, path)][::-1].tolist()
            for pair, (start, end) in enumerate(zip(starts.tolist(), ends.tolist(), strict=True))
        ]

    def _compute(self, modes: np.ndarray, pool: Executor | None) -> TravelTable:
        inner = modes < self.first_site
        sources, targets = np.unique(self.exits[modes[inner]]), np.unique(self.entries[modes[inner]])
        # The sites come last. Their times are known, which keeps the work for a part of a town within that part.
        site, sites = modes - self.first_site, len(self.entries) - self.first_site
        rows = np.where(inner, np.searchsorted(sources, self.exits[modes]), len(sources) + site)
        columns = np.where(inner, np.searchsorted(targets, self.entries[modes]), len(targets) + site)
        times = np.empty((len(self.networks), len(sources) + sites, len(targets) + sites), np.int32)
        times[:, len(sources) :, columns] = self.from_site[:, modes].mT
        times[:, rows, len(targets) :] = self.to_site[:, modes]
        hierarchies = [whole.around(np.concatenate((sources, targets))) for whole in self._hierarchies]

        def fill(job: tuple[int, slice]) -> None:
            network, chunk = job
            hierarchies[network].fill(sources[chunk], targets, times[network, chunk])

        chunks = [slice(start, start + _ROWS_AT_A_TIME) for start in range(0, len(sources), _ROWS_AT_A_TIME)]
        list((pool.map if pool else map)(fill, product(range(len(hierarchies)), chunks)))
        return TravelTable(times, rows, columns)
