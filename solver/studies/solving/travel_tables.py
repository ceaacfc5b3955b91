"""A cache of the travel-time tables that the searches of a study share."""

import copy
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from solver.model.work import Watch
from solver.search.travel.times import FULL_TABLE_CELLS, Travel

_MOST_KEPT = 8


class TravelTables:
    """Keeps the latest tables, together no larger than one table may be."""

    def __init__(self) -> None:
        self._kept: list[Travel] = []
        self._lock = threading.Lock()

    def ready(self, travel: Travel, iterations: float, threads: int, watch: Watch) -> Travel:
        """The same times as `travel`, with the full table if that pays off over so many iterations."""
        with self._lock:
            for kept in self._kept:
                if _alike(kept, travel):
                    return kept
            # The table goes into a copy, so that it is freed here while the scenario's planner lives on.
            travel = copy.copy(travel)
            while self._kept and (
                len(self._kept) >= _MOST_KEPT
                or travel.full_cells + sum(kept.full_cells for kept in self._kept) > FULL_TABLE_CELLS
            ):
                del self._kept[0]
            with ThreadPoolExecutor(threads) as pool:
                travel.prepare(iterations, pool, watch)
            watch.raise_if_cancelled()
            self._kept.append(travel)
            return travel


def _alike(one: Travel, other: Travel) -> bool:
    return (
        one.first_site == other.first_site
        and np.array_equal(one.entries, other.entries)
        and np.array_equal(one.exits, other.exits)
        and one.networks == other.networks
    )
