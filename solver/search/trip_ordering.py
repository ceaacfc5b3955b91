"""Put one trip's tasks in order by annealing it alone, and choose where a shift's trips unload."""

from concurrent.futures import ThreadPoolExecutor
from copy import copy
from dataclasses import replace

import numpy as np

from solver.model.work import Watch
from solver.search.annealer import RouteAnnealer, Subproblem
from solver.search.cooling_schedule import EpochSettings
from solver.search.effort import EffortMeter
from solver.search.kernels.constants import NEVER, NO_LIMIT
from solver.search.penalties import Penalties
from solver.search.problem import Problem
from solver.search.solution import ShiftRoute
from solver.search.travel.neighbours import find_neighbours
from solver.search.travel.times import TravelTable

_ITERATIONS_A_TASK = 60
_MOST_ITERATIONS = 15_000
#: The temperatures, as multiples of the size of a typical change.
_HOT, _COLD = 0.5, 0.03
#: A crew keeps the order that it knows, unless another saves more than this.
_WORTH_RELEARNING_S = 30


class TripOrderer:
    """Reorders trips, which are sequences of modes that end with a landfill's. Limits are the caller's concern."""

    def __init__(self, problem: Problem, watch: Watch) -> None:
        with ThreadPoolExecutor(1) as pool:
            problem.travel.prepare(0, pool, watch)
        self._problem, self._neighbours = problem, find_neighbours(problem)
        payload = int(problem.loads.sum()) + 1
        self._unlimited = replace(
            problem,
            vehicles=tuple(vehicle._replace(payload=payload) for vehicle in problem.vehicles),
            limit=NO_LIMIT,
            varying_days=None,
            closes=np.full(len(problem.closes), NO_LIMIT),
        )

    def order(self, vehicle: int, start: int, trip: np.ndarray, added: np.ndarray) -> np.ndarray:
        """Add tasks to a trip, which may be empty, and reorder it. It sets out from the site whose mode is `start`."""
        problem = self._starting_at(start)
        if not len(trip):
            modes = problem.modes_of(added[:1])
            first = modes[problem.time_alone[vehicle, modes].argmin()]
            trip, added = np.array([first, self._nearest_landfill(vehicle, first)], np.int32), added[1:]
        known, best = self._annealed(problem, ShiftRoute(vehicle, trip, 0), added, None)
        return best.modes if best.time < known.time - _WORTH_RELEARNING_S else known.modes

    def shortened(self, vehicle: int, tour: np.ndarray, iterations: int) -> np.ndarray:
        """One trip from the depot for the modes of `tour`, whatever they weigh."""
        trip = np.append(tour, self._nearest_landfill(vehicle, tour[-1])).astype(np.int32)
        return self._annealed(self._unlimited, ShiftRoute(vehicle, trip, 0), tour[:0], iterations)[1].modes

    def _annealed(
        self, problem: Problem, trip: ShiftRoute, added: np.ndarray, iterations: int | None
    ) -> tuple[ShiftRoute, ShiftRoute]:
        """The trip with the tasks put in, and the best that annealing then makes of it."""
        part = Subproblem((trip,), added, [0] * len(problem.vehicles), new_trips=False)
        weights, scale = Penalties.usual(problem, self._neighbours.scale), self._neighbours.scale
        annealer = RouteAnnealer(problem, self._neighbours, part, 0, Watch())
        annealer.insert_unserved(weights)
        (known,) = annealer.current
        usual = min(_ITERATIONS_A_TASK * len(known.modes), _MOST_ITERATIONS)
        effort = EffortMeter(iterations or usual, timed=False)
        annealer.run(effort, EpochSettings(_HOT * scale, _COLD * scale, 0, 0), weights)
        return known, (annealer.best or (known,))[0]

    def mean_time_to(self, vehicle: int, trip: np.ndarray, tasks: np.ndarray) -> float:
        """The mean time from a trip to some of these tasks."""
        sample = self._problem.first_mode[tasks[:: 1 + len(tasks) // 50]]
        table = self._problem.travel.table(np.concatenate((sample, trip)))
        times = table.times[self._problem.vehicles[vehicle].network]
        from_trip, to_sample = table.rows[len(sample) :], table.columns[: len(sample)]
        return float(times[np.ix_(from_trip, to_sample)].min(axis=0).mean())

    def with_landfills(self, vehicle: int, trips: list[np.ndarray]) -> np.ndarray:
        """Join trips into one shift's modes. Each unloads where it gets on soonest, among the landfills still open."""
        problem, network = self._problem, self._problem.vehicles[vehicle].network
        travel, service = problem.travel, problem.service[vehicle].astype(np.int64)
        landfills = np.arange(problem.first_landfill, problem.depot)
        clock, site, modes = 0, problem.depot, []
        for trip, following in zip(trips, [*(trip[0] for trip in trips[1:]), problem.depot], strict=True):
            work = trip[:-1]
            clock += travel.between(network, np.append(site, work[:-1]), work).sum() + service[work].sum()
            empty = clock + travel.to_site[network, work[-1], :-1] + service[landfills]
            onward = empty + travel.from_site[network, following, :-1]
            chosen = np.lexsort((onward, np.maximum(empty - problem.closes, 0), onward >= NEVER))[0]
            clock, site = empty[chosen], landfills[chosen]
            modes += [*work, site]
        return np.array(modes, np.int32)

    def _nearest_landfill(self, vehicle: int, mode: int) -> int:
        problem = self._problem
        driving = problem.travel.to_site[problem.vehicles[vehicle].network, mode, :-1]
        unloading = problem.service[vehicle, problem.first_landfill : -1]
        return problem.first_landfill + int((driving + unloading).argmin())

    def _starting_at(self, start: int) -> Problem:
        """The problem without limits, in which leaving the depot means leaving that site."""
        problem = self._unlimited

        def table(modes: np.ndarray) -> TravelTable:
            real = problem.travel.table(modes)
            return real._replace(rows=np.where(modes == problem.depot, real.rows[modes == start], real.rows))

        travel = copy(problem.travel)
        travel.table = table  # type: ignore[method-assign]
        return replace(problem, travel=travel)
