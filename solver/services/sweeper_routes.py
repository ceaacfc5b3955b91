"""Route the sweepers of one parking period, and share its kerbs among more of them so as to be done sooner."""

import math
from bisect import bisect_left
from collections.abc import Callable, Sequence

import numpy as np

from solver.methods.new_york import street_sweeping
from solver.model.services import Period
from solver.model.work import Watch
from solver.routing.problem_builder import ProblemBuilder
from solver.routing.shape_preferences import task_positions
from solver.search.problem import Problem
from solver.search.solution import measure
from solver.services.run import ServiceRequest
from solver.services.sweeper_fleet import RouteTimes
from solver.services.town_setup import least_task_times, modes_by_task, time_matrix

SweepingMethod = Callable[[street_sweeping.SweepingProblem, Watch], Sequence[street_sweeping.Route]]
#: Each route's modes.
Routes = list[np.ndarray]


class PeriodRoutes:
    """One period's routes, which `method` finds when this is made."""

    def __init__(
        self,
        builder: ProblemBuilder,
        problem: Problem,
        tasks: np.ndarray,
        period: Period,
        method: SweepingMethod,
        request: ServiceRequest,
    ) -> None:
        self._builder, self._problem, self._period = builder, problem, period
        self._ways = modes_by_task(problem, tasks)
        self._least_deadhead_s: dict[int, int] = {}
        self.key = period.name, tasks.tobytes()
        #: As few as were found to do this period by itself.
        self.fewest: Routes = []
        self.sweeping_s = 0
        if not len(tasks):
            return
        modes, firsts, times = self._times()
        sweeping = problem.service[0, modes[firsts]].astype(np.int64)
        kerbs = street_sweeping.SweepingProblem(
            times[np.ix_(firsts, firsts)], sweeping, period.seconds, task_positions(builder)[tasks]
        )
        routes = method(kerbs, request.watch)
        earlier = request.earlier.get(self.key, routes)
        if max(map(kerbs.time, earlier)) <= kerbs.limit:
            routes = min(routes, earlier, key=kerbs.rank)
        request.earlier[self.key] = routes
        self.fewest, self.sweeping_s = [modes[firsts[route]] for route in routes], int(sweeping.sum())

    def least_deadhead_s(self, sweepers: int) -> int:
        """A lower bound on the deadhead of any plan with so many sweepers, or fewer."""
        if self._ways and sweepers not in self._least_deadhead_s:
            _, firsts, times = self._times()
            _, seconds = street_sweeping.transportation(least_task_times(times, firsts), sweepers)
            self._least_deadhead_s[sweepers] = seconds
        return self._least_deadhead_s.get(sweepers, 0)

    def least_sweepers(self) -> int:
        """A lower bound for this period by itself. Fewer routes have no less deadhead."""
        work_s = self.sweeping_s + self.least_deadhead_s(len(self.fewest))
        return min(math.ceil(work_s / self._period.seconds), len(self.fewest))

    def shared_among(self, sweepers: int) -> Routes:
        """The kerbs in the same order, cut into at most so many routes, the longest as short as can be."""
        if sweepers <= len(self.fewest) or not self.fewest:
            return self.fewest
        tour = np.concatenate(self.fewest)
        sweeping = self._problem.service[0, tour].astype(np.int64)
        ends = np.cumsum(sweeping + np.append(0, self._between(tour[:-1], tour[1:])))
        starts = ends - sweeping

        def cuts(longest_s: int) -> list[int]:
            found = [0]
            while found[-1] < len(tour):
                found.append(int(np.searchsorted(ends, starts[found[-1]] + longest_s, "right")))
            return found[1:-1]

        lengths = range(int(sweeping.max()), self._period.seconds + 1)
        shortest = bisect_left(lengths, True, key=lambda longest_s: len(cuts(longest_s)) < sweepers)
        return np.split(tour, cuts(lengths[shortest]))

    def route_times(self, route: np.ndarray) -> RouteTimes:
        problem = self._problem
        whole_s = measure(problem, 0, np.append(route, problem.first_landfill)).time + problem.overhead
        there_s = self._builder.town.depot.haul_s + self._between(np.array([problem.depot]), route[:1]).sum()
        sweeping_s = problem.service[0, route].sum() + self._between(route[:-1], route[1:]).sum()
        return RouteTimes(int(there_s), int(sweeping_s), int(whole_s - there_s - sweeping_s))

    def _between(self, before: np.ndarray, after: np.ndarray) -> np.ndarray:
        return self._problem.travel.between(0, before, after).astype(np.int64)

    def _times(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The modes, where each kerb's begin among them, and the times between them: too large to keep."""
        modes, firsts = np.concatenate(self._ways), np.cumsum([0, *map(len, self._ways)])[:-1]
        times = time_matrix(self._problem.travel.table(modes), np.arange(len(modes)))
        # A longer way than the period itself always ends a route, as does having no way at all.
        return modes, firsts, np.minimum(times, self._period.seconds + 1)
