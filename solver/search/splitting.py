"""Route first, cluster second: cut one long order of tasks into shifts and trips with the Split algorithm."""

import numpy as np

from solver.search.costs.typical_shift import typical_shifts
from solver.search.kernels import split as kernel
from solver.search.kernels.constants import NEVER, NO_LIMIT, NONE
from solver.search.problem import Problem
from solver.search.solution import ShiftRoute, Solution, has_enough_trips, measure, rank

#: The most steps of the bisection for the least stretch of the limits.
_HALVINGS = 9


class Splitter:
    """Cuts one order of modes under any limits. The vehicle class must be allowed all of them."""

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
        self._order = kernel.TaskOrder(
            stops,
            np.ascontiguousarray(travel.to_site[network, modes, :-1] + service[landfills]),
            np.ascontiguousarray(travel.from_site[network, modes, :-1]),
            np.ascontiguousarray(travel.to_site[network, landfills, -1]),
            problem.closes.astype(np.int64),
        )

    def within_limits(self) -> Solution:
        """Cut into shifts that fit. If bad days must too, use the least reserve that is enough for every shift."""
        if not self._problem.on_time:
            return self._shifts(self._cut(1.0)[1])
        typical = typical_shifts(self._problem)[self._vehicle]
        payload = self._problem.vehicles[self._vehicle].payload
        safe = payload - (int((typical.delay > 0.2 * typical.extra_trip_s).sum()) << typical.space_bits)
        found = map(self._on_time, {payload, max(safe, 1)})
        return min(found, key=lambda shifts: rank(self._problem, shifts))

    def _on_time(self, payload: int) -> Solution:
        problem = self._problem
        reserve = int(typical_shifts(problem)[self._vehicle].reserve * problem.longest_shift / 1.1)
        while True:
            shifts = self._shifts(self._cut(1.0, payload=payload, reserve=reserve)[1])
            late = [shift.reserve for shift in shifts if not shift.feasible and len(shift.modes) > 2]
            if not late:
                return tuple(shift for shift in shifts if shift.feasible)
            reserve = max(min(max(late), 2 * reserve + 600), reserve + max(reserve // 8, 60))

    def as_one_shift(self, trips: int) -> ShiftRoute | None:
        """Cut into one shift of so many trips, whatever limits that breaks. None if no legal way joins them."""
        problem, loads = self._problem, self._order.stops["weight"]
        payload, total = problem.vehicles[self._vehicle].payload, int(loads.sum())
        # Too small for one trip fewer or for a lopsided cut, and large enough for this many.
        payload = min(payload, (total - 1) // max(trips - 1, 1), int(1.25 * total / trips))
        payload = max(payload, min(total // trips + int(loads.max(initial=0)), total))
        rules = kernel.SplitRules(payload, NO_LIMIT, 0, NEVER, problem.one_trip)
        cuts = np.empty(len(self._modes), kernel.CUT)
        closes = np.maximum(problem.closes + problem.limit // 4, 0).clip(None, NO_LIMIT).astype(np.int64)
        for closing in (closes, np.full_like(closes, NO_LIMIT)):
            if len(cuts) and kernel.split(self._order._replace(closes=closing), rules, cuts) == 1:
                return self._shifts(cuts)[0]
        return None

    def into_shifts(self, shifts: int) -> Solution:
        """Cut into at most so many shifts, under limits stretched as little as that takes."""
        solution = self._stretched(shifts, 1.0)
        if self._problem.one_trip or has_enough_trips(self._problem, solution):
            return solution
        return self._stretched(shifts, 0.25)

    def _stretched(self, shifts: int, give: float) -> Solution:
        """Bisect for the least stretch. The payload is stretched `give` times as much as the times are."""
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

    def _cut(
        self, stretch: float, give: float = 0.0, payload: int = 0, reserve: int = 0
    ) -> tuple[int, np.ndarray]:
        """The number of shifts and their cuts, with the limit and closing times multiplied by `stretch`."""
        problem, vehicle = self._problem, self._problem.vehicles[self._vehicle]
        counted = vehicle.cost > 0 or stretch > 1 or vehicle.most < problem.tasks
        rules = kernel.SplitRules(
            payload=payload or int(vehicle.payload * (1 + (stretch - 1) * give)),
            limit=int(min(problem.limit * stretch, NO_LIMIT)),
            reserve=reserve,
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
