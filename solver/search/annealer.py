"""Run simulated annealing on a subset of the shifts, on one thread, by loading it into the Numba kernels' arrays."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.model.work import Watch
from solver.search.cooling_schedule import EpochSettings
from solver.search.costs.typical_shift import typical_shifts
from solver.search.effort import EffortMeter
from solver.search.kernels.constants import NONE
from solver.search.kernels.routes import anneal as kernel
from solver.search.kernels.routes import state as arrays
from solver.search.kernels.routes.recreate import FEW_TASKS
from solver.search.kernels.routes.ruin import MOST_REMOVED
from solver.search.kernels.routes.state import NOW, RouteState, Snapshot
from solver.search.kernels.travel.nearest import keep_neighbours
from solver.search.penalties import Penalties, adapted_penalty
from solver.search.problem import Problem
from solver.search.shaping.evenness import SHORTFALL_COST
from solver.search.soft_costs import NO_SOFT_COSTS, ShiftCosts, SoftCosts
from solver.search.solution import ShiftRoute, Solution, all_modes, fleet_of, is_feasible, remeasure
from solver.search.travel.neighbours import Neighbours

#: Weights that rule out a broken limit, or an unserved task, without drowning a second in rounding error.
_FORBIDDEN = 1e30
#: The shares of the payload and of the limit, about, at which an excess has doubled its penalty's rate.
_OVERLOAD_DOUBLING, _LATE_DOUBLING = 0.07, 0.03
#: Where nearly all shifts are late, this share of the lateness that a ruin takes away is taken to come back.
_LATE_RETURNING = 0.9


class Subproblem(NamedTuple):
    """The part of a solution that one annealer works on, and what it may add."""

    shifts: Solution
    unserved: np.ndarray  # tasks that it may take on
    spare: Sequence[int]  # further shifts of each class that it may start
    new_trips: bool = True


class RouteAnnealer:
    """Simulated annealing of a `Subproblem`, by SISR ruin and recreate and by local moves."""

    def __init__(
        self,
        problem: Problem,
        neighbours: Neighbours,
        part: Subproblem,
        seed: int,
        watch: Watch,
        soft: SoftCosts = NO_SOFT_COSTS,
    ) -> None:
        self._problem, self._watch = problem, watch
        #: [column of the assignment costs]
        self._crews = [*(shift.crew for shift in part.shifts), NONE] if soft.assignment_costs else [NONE]
        self._usual = Penalties.usual(problem, neighbours.scale)
        served = all_modes(part.shifts)
        self._tasks = np.concatenate((problem.tasks_in(served), part.unserved)).astype(np.int32)
        sites = np.arange(problem.first_landfill, problem.depot + 1)
        self._modes = np.concatenate((problem.modes_of(self._tasks), sites), dtype=np.int32)
        self._local_mode = np.empty(problem.depot + 1, np.int32)
        self._local_mode[self._modes] = np.arange(len(self._modes))
        self._state = state = self._empty_state(neighbours.near, part, soft)
        self._best = Snapshot(state.nodes.copy(), state.trips.copy(), state.shifts.copy())
        self._params = state.params[0]
        self._params["random"], self._params["new_trips"] = seed, part.new_trips
        vehicles = np.array([shift.vehicle for shift in part.shifts], np.int64)
        ends = np.cumsum([len(shift.modes) for shift in part.shifts], dtype=np.int64)
        days = np.array([shift.day for shift in part.shifts], np.int64)
        kernel.load(state, vehicles, days, ends, self._local_mode[served])
        if problem.on_time:
            kernel.set_reserves(state, np.array([shift.reserve for shift in part.shifts], np.int64))
        #: Whether the tasks compete for a place, because some do not fit.
        self._selective = len(part.unserved) > 0

    def insert_unserved(self, weights: Penalties) -> None:
        """Put every unserved task into the shifts there are, at the price of breaking limits."""
        self._selective = False
        self._set_weights(weights)
        kernel.insert(self._state, np.flatnonzero(self._state.nodes["trip"][: len(self._tasks)] == NONE))

    def run(self, effort: EffortMeter, settings: EpochSettings, weights: Penalties) -> Penalties:
        """Anneal from one temperature to the other, and return the weights as they were adapted."""
        params, tasks = self._params, len(self._tasks)
        shifts = int((self._state.shifts["first"] != NONE).sum())
        # Of a few trips or shifts, at most a quarter may be over.
        counts = (params["trip_slots"], shifts)
        tolerated = [max(settings.leniency * n, settings.tolerated * min(n / 4, 1)) for n in counts]
        while True:
            iterations = min(20 + 2 * tasks, 500)
            if not effort.timed:
                iterations = max(min(iterations, math.ceil(effort.left)), 1)
            params["temperature"] = settings.hot * (settings.cold / settings.hot) ** effort.share
            params["overloaded"] = params["overdue"] = 0
            self._set_weights(weights)
            kernel.anneal(self._state, self._best, iterations)
            effort.count(iterations)
            if not self._selective:
                broken = params["overloaded"] / iterations, params["overdue"] / iterations
                limits = zip(weights, self._usual, broken, tolerated, strict=True)
                weights = Penalties(*(adapted_penalty(*limit, iterations / tasks) for limit in limits))
            if effort.left == 0 or self._watch.cancelled:
                return weights

    @property
    def current(self) -> Solution:
        return self._read(Snapshot(self._state.nodes, self._state.trips, self._state.shifts))

    @property
    def best(self) -> Solution | None:
        """The best feasible solution met, if any."""
        best = self._read(self._best) if self._params["best_cost"] < math.inf else None
        return best if best is None or is_feasible(best) else None

    def cost(self, weights: Penalties) -> float:
        """The cost of the current solution under these weights."""
        totals = self._state.totals[NOW]
        broken = weights.overload * totals["overload"] + weights.late * totals["late"]
        lost = self._params["unserved_weight"] * totals["unserved"]
        own = totals["time"] + totals["territory_cost"] + totals["workload_cost"] + totals["fees"]
        return float(own + broken + lost)

    def _set_weights(self, weights: Penalties) -> None:
        """While some tasks do not fit, limits are hard and the tasks compete. Otherwise it is the reverse."""
        params, hard = self._params, (_FORBIDDEN, _FORBIDDEN)
        params["overload_weight"], params["late_weight"] = hard if self._selective else weights
        # The least valuable task is worth more than the dearest shift.
        params["unserved_weight"] = 3.0 * self._problem.shift_price if self._selective else _FORBIDDEN

    def _read(self, snapshot: Snapshot) -> Solution:
        modes, tasks = np.empty(len(snapshot.nodes), np.int32), len(self._tasks)
        shifts = tuple(
            ShiftRoute(
                int(shift["vehicle"]),
                self._modes[modes[: kernel.read_shift(snapshot, tasks, int(shift["first"]), modes)]],
                int(shift["time"]),
                bool(shift["overload"] == 0 and shift["late"] == 0),
                self._crews[shift["column"]],
                int(shift["day"]),
            )
            for shift in snapshot.shifts[snapshot.shifts["first"] != NONE]
        )
        # The kernels only estimate a bad day.
        return tuple(remeasure(self._problem, shift) for shift in shifts) if self._problem.on_time else shifts

    def _empty_state(self, near: np.ndarray, part: Subproblem, soft: SoftCosts) -> RouteState:
        """The arrays of the problem, in its own numbering, with no task served yet."""
        problem, count, tasks = self._problem, len(self._tasks), self._task_records()
        table = problem.travel.table(self._modes)
        modes = np.zeros(len(self._modes), arrays.MODE)
        modes["entry"], modes["exit"] = table.columns, table.rows
        modes["reverse"] = self._local_mode[problem.reverse[self._modes]]
        first_landfill = int(tasks["end_mode"][-1])
        modes["task"][:first_landfill] = np.repeat(np.arange(count), tasks["end_mode"] - tasks["first_mode"])

        renumbered = np.full(problem.tasks, NONE, np.int32)
        renumbered[self._tasks] = np.arange(count)
        kept = np.full((count, near.shape[1]), NONE, np.int32)
        keep_neighbours(near, self._tasks, renumbered, kept)

        assignments = np.zeros((count, 1))
        if soft.assignment_costs:
            assignments = soft.assignment_costs(self._tasks, part.shifts)
        # From 0, so that taking a task out saves nothing that must come back.
        assignments -= assignments.min(axis=1, keepdims=True)
        none = np.zeros(len(problem.vehicles))
        fees = np.zeros((len(none), len(problem.closes)), arrays.FEE)
        costs = soft.shift_costs or ShiftCosts(np.zeros((len(none), 2)), 0, none, 0.0, none, fees)
        vehicles, overflow_risks = self._vehicle_records(part, costs)
        service = np.ascontiguousarray(problem.allowed_service[:, self._modes])

        nodes = np.zeros(2 * count + 1, arrays.NODE)
        trips, shifts = np.zeros(count + 1, arrays.TRIP), np.zeros(count + 1, arrays.SHIFT)
        nodes["trip"] = trips["shift"] = shifts["first"] = NONE
        totals, params = np.zeros(2, arrays.TOTALS), np.zeros(1, arrays.PARAMS)
        totals["unserved"] = tasks["prize"].sum()
        params["first_landfill"], params["depot"] = first_landfill, len(modes) - 1
        params["least_unload"], params["best_cost"] = service[:, first_landfill:-1].min(), math.inf
        params["one_trip"], params["on_time"] = problem.one_trip, problem.on_time
        params["soft_costs"], params["focus_draws"] = soft is not NO_SOFT_COSTS, soft.focus_draws
        params["other_day_factor"] = soft.other_day_factor
        params["late_returning"] = _LATE_RETURNING if soft.nearly_all_late else 0
        params["short_weight"] = SHORTFALL_COST if count > FEW_TASKS else 1
        params["time_bits"], params["light_weight"] = costs.time_bits, costs.light_weight
        params["overload_bits"] = int(_OVERLOAD_DOUBLING * vehicles["payload"].max()).bit_length()
        params["late_bits"] = int(_LATE_DOUBLING * problem.limit).bit_length()
        # A node is logged at each touch: a few for each task moved, or a whole trip when it is cut in two.
        log = len(nodes) + 16 * MOST_REMOVED
        return RouteState(
            tasks, modes, service, table.times, kept, vehicles, problem.closes.astype(np.int64),
            np.ascontiguousarray(assignments, np.float32), soft.bonds_among(self._tasks, renumbered),
            costs.lengths, overflow_risks, costs.fees,
            nodes, np.zeros(len(nodes), arrays.RUNNING), trips, shifts, totals, params,
            np.zeros(1, arrays.JOURNAL), np.empty((3, log), np.int32), np.empty(log, arrays.NODE),
            np.empty_like(trips), np.empty_like(shifts),
            np.empty(MOST_REMOVED, np.int32), np.empty((2, len(modes) + MOST_REMOVED), np.int64),
        )  # fmt: skip

    def _vehicle_records(self, part: Subproblem, costs: ShiftCosts) -> tuple[np.ndarray, np.ndarray]:
        """The vehicle classes' records, and their overflow risks by payload left."""
        problem, typical = self._problem, typical_shifts(self._problem)
        vehicles = np.zeros(len(problem.vehicles), arrays.VEHICLE)
        vehicles["payload"], vehicles["network"], weights, _ = zip(*problem.vehicles, strict=True)
        vehicles["price"] = problem.shift_price * np.array(weights) / (max(weights) or 1)
        vehicles["limit"] = problem.limit
        vehicles["most"] = np.add(fleet_of(problem, part.shifts), part.spare)
        vehicles["lightest"], vehicles["least_cost"] = costs.lightest, costs.lengths.min(axis=1)
        vehicles["best_time"] = costs.lengths.argmin(axis=1) << costs.time_bits
        vehicles["reserve"] = [shift.reserve for shift in typical]
        vehicles["space_bits"] = [shift.space_bits for shift in typical]
        risks = np.zeros((len(typical), len(typical[0].delay)), arrays.OVERFLOW_RISK)
        risks["delay"] = [shift.delay for shift in typical]
        risks["cost"] = costs.extra_trip[:, None] * [shift.extra_trips for shift in typical]
        return vehicles, risks

    def _task_records(self) -> np.ndarray:
        problem, chosen = self._problem, self._tasks
        tasks = np.zeros(len(chosen), arrays.TASK)
        tasks["load"] = problem.loads[chosen]
        tasks["prize"] = 1 + 1000 * tasks["load"] // max(problem.loads.mean(), 1)
        counts = np.diff(problem.first_mode)[chosen]
        tasks["end_mode"] = np.cumsum(counts)
        tasks["first_mode"] = tasks["end_mode"] - counts
        tasks["least_time"] = problem.least_time[chosen]
        tasks["remoteness"] = problem.remoteness[chosen]
        return tasks
