"""Cut one long order of tasks into shifts."""

import numpy as np

from solver.search.kernels import split as kernel
from solver.search.kernels.layout import NEVER, NO_LIMIT, NONE
from solver.search.problem import Problem
from solver.search.solution import Solution, has_the_payload, measure

_HALVINGS = 9


class Splitter:
    """One order of modes, which the vehicle class must be allowed, ready to be cut under any limit."""

    def __init__(self, problem: Problem, vehicle: int, modes: np.ndarray) -> None:
        self._problem, self._vehicle, self._modes = problem, vehicle, modes
        travel, network = problem.travel, problem.vehicles[vehicle].network
        service = problem.allowed_service[vehicle]
        stops = np.zeros(len(modes), kernel.STOP)
        stops["service"], stops["weight"] = service[modes], problem.loads[problem.task_of[modes]]
        links = np.concatenate(([0], travel.between(network, modes[:-1], modes[1:])))
        stops["clock"], stops["load"] = np.cumsum(links + stops["service"]), np.cumsum(stops["weight"])
        stops["from_depot"] = travel.from_site[network, modes, -1]
        landfills = slice(problem.first_landfill, problem.depot)
        self._order = kernel.Order(
            stops,
            np.ascontiguousarray(travel.to_site[network, modes, :-1] + service[landfills]),
            np.ascontiguousarray(travel.from_site[network, modes, :-1]),
            np.ascontiguousarray(travel.to_site[network, landfills, -1]),
            problem.closes.astype(np.int64),
        )

    def within_limits(self) -> Solution:
        return self._shifts(self._cut(1.0)[1])

    def into(self, shifts: int) -> Solution:
        """At most so many shifts, under limits stretched as little as that takes."""
        solution = self._stretched(shifts, 1.0)
        if self._problem.one_trip or has_the_payload(self._problem, solution):
            return solution
        return self._stretched(shifts, 0.25)

    def _stretched(self, shifts: int, give: float) -> Solution:
        """The payload is stretched `give` times as much as the times are."""
        low, high = 1.0, 1.02
        while (found := self._cut(high, give))[0] > shifts and high < 1000:
            low, high = high, 1 + 3 * (high - 1)
        for _ in range(_HALVINGS):
            if high - low < 0.002:
                break
            middle = (low + high) / 2
            if (tried := self._cut(middle, give))[0] > shifts:
                low = middle
            else:
                high, found = middle, tried
        return self._shifts(found[1])

    def _cut(self, stretch: float, give: float = 0.0) -> tuple[int, np.ndarray]:
        problem, vehicle = self._problem, self._problem.vehicles[self._vehicle]
        counted = vehicle.cost > 0 or stretch > 1 or vehicle.most < problem.tasks
        rules = kernel.Rules(
            payload=int(vehicle.payload * (1 + (stretch - 1) * give)),
            limit=int(min(problem.limit * stretch, NO_LIMIT)),
            price=NEVER if counted else 0,
            one_trip=problem.one_trip,
        )
        order = self._order._replace(closes=(problem.closes * stretch).astype(np.int64))
        cuts = np.empty(len(self._modes), kernel.CUT)
        return kernel.split(order, rules, cuts), cuts

    def _shifts(self, cuts: np.ndarray) -> Solution:
        unloads = np.flatnonzero(cuts["landfill"] != NONE)
        modes = np.insert(self._modes, unloads + 1, cuts["landfill"][unloads] + self._problem.first_landfill)
        ends = (unloads + np.arange(2, len(unloads) + 2))[cuts["ends_shift"][unloads] > 0]
        return tuple(measure(self._problem, self._vehicle, piece) for piece in np.split(modes, ends)[:-1])
