"""Some shifts, loaded into the kernels' arrays as a small problem of their own, for one thread to improve."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.model.work import Watch
from solver.search.cooling_schedule import RoundSettings
from solver.search.costs.typical_shift import typical_shifts
from solver.search.effort import EffortMeter
from solver.search.kernels.constants import NONE
from solver.search.kernels.routes import anneal as kernel
from solver.search.kernels.routes import state
from solver.search.kernels.routes.ruin import MOST_REMOVED
from solver.search.kernels.routes.state import NOW, Snapshot, Work
from solver.search.kernels.travel.nearest import keep_neighbours
from solver.search.penalties import Penalties, adapted_penalty
from solver.search.problem import Problem
from solver.search.shaping.evenness import SHORTFALL_COST
from solver.search.soft_costs import NO_SOFT_COSTS, ShiftCosts, SoftCosts
from solver.search.solution import ShiftRoute, Solution, all_modes, fleet_of, is_feasible, remeasure
from solver.search.travel.neighbours import Neighbours

#: Weights that rule out a broken limit, or an unserved task, without drowning a second in rounding error.
_FORBIDDEN = 1e30
#: The shares of the payload and the shift limit, about, by which an excess has doubled its rate.
_LOAD_BEND, _TIME_BEND = 0.07, 0.03
_LATE_REPAID, _FEW_TASKS = 0.9, 60


class Subproblem(NamedTuple):
    shifts: Solution
    unserved: np.ndarray  # tasks that it may take on
    spare: Sequence[int]  # further shifts of each class that it may start
    new_trips: bool = True


class RouteAnnealer:
    def __init__(
        self,
        problem: Problem,
        neighbours: Neighbours,
        part: Subproblem,
        seed: int,
        watch: Watch,
        shape: SoftCosts = NO_SOFT_COSTS,
    ) -> None:
        self._problem, self._watch, self._shape = problem, watch, shape
        #: [column of the pull table]
        self._crews = [*(shift.crew for shift in part.shifts), NONE] if shape.assignment_costs else [NONE]
        self._usual = Penalties.usual(problem, neighbours.scale)
        served = all_modes(part.shifts)
        self._tasks = np.concatenate((problem.tasks_in(served), part.unserved)).astype(np.int32)
        self._modes = np.concatenate(
            (problem.modes_of(self._tasks), np.arange(problem.first_landfill, problem.depot + 1)),
            dtype=np.int32,
        )
        self._local_mode = np.empty(problem.depot + 1, np.int32)
        self._local_mode[self._modes] = np.arange(len(self._modes))
        self._work = work = self._lay_out(neighbours.near, part)
        self._best = Snapshot(work.nodes.copy(), work.trips.copy(), work.shifts.copy())
        self._dials = work.dials[0]
        self._dials["random"], self._dials["new_trips"] = seed, part.new_trips
        vehicles = np.array([shift.vehicle for shift in part.shifts], np.int64)
        ends = np.cumsum([len(shift.modes) for shift in part.shifts], dtype=np.int64)
        days = np.array([shift.day for shift in part.shifts], np.int64)
        kernel.load(work, vehicles, days, ends, self._local_mode[served])
        if problem.on_time:
            kernel.set_reserves(work, np.array([shift.reserve for shift in part.shifts], np.int64))
        self._selective = len(part.unserved) > 0

    def insert_unserved(self, weights: Penalties) -> None:
        """Put every unserved task into the shifts there are, at the price of breaking limits."""
        self._selective = False
        self._weigh(weights)
        kernel.insert(self._work, np.flatnonzero(self._work.nodes["trip"][: len(self._tasks)] == NONE))

    def run(self, effort: EffortMeter, heat: RoundSettings, weights: Penalties) -> Penalties:
        """Anneal from one temperature to the other, and return the weights as they were adapted."""
        dials, tasks = self._dials, len(self._tasks)
        shifts = int((self._work.shifts["first"] != NONE).sum())
        # Of a few trips or shifts, at most a quarter may be over.
        counts = (dials["trip_slots"], shifts)
        tolerated = [max(heat.leniency * count, heat.tolerated * min(count / 4, 1)) for count in counts]
        while True:
            iterations = min(20 + 2 * tasks, 500)
            if not effort.timed:
                iterations = max(min(iterations, math.ceil(effort.left)), 1)
            dials["temperature"] = heat.hot * (heat.cold / heat.hot) ** effort.share
            dials["overloaded"] = dials["overdue"] = 0
            self._weigh(weights)
            kernel.anneal(self._work, self._best, iterations)
            effort.count(iterations)
            if not self._selective:
                broken = dials["overloaded"] / iterations, dials["overdue"] / iterations
                limits = zip(weights, self._usual, broken, tolerated, strict=True)
                weights = Penalties(*(adapted_penalty(*limit, iterations / tasks) for limit in limits))
            if effort.left == 0 or self._watch.cancelled:
                return weights

    @property
    def current(self) -> Solution:
        return self._read(Snapshot(self._work.nodes, self._work.trips, self._work.shifts))

    @property
    def best(self) -> Solution | None:
        """The best feasible solution met, if any."""
        best = self._read(self._best) if self._dials["best_cost"] < math.inf else None
        return best if best is None or is_feasible(best) else None

    def cost(self, weights: Penalties) -> float:
        """Of the current solution."""
        totals = self._work.totals[NOW]
        broken = weights.overload * totals["overload"] + weights.late * totals["late"]
        lost = self._dials["unserved_weight"] * totals["unserved"]
        return float(totals["time"] + totals["mess"] + totals["uneven"] + totals["fees"] + broken + lost)

    def _weigh(self, weights: Penalties) -> None:
        """While some tasks do not fit, limits are hard and the tasks compete. Otherwise it is the reverse."""
        dials = self._dials
        dials["overload_weight"], dials["late_weight"] = (
            (_FORBIDDEN, _FORBIDDEN) if self._selective else weights
        )
        # The least valuable task is worth more than the dearest shift.
        dials["unserved_weight"] = 3.0 * self._problem.shift_price if self._selective else _FORBIDDEN

    def _read(self, state: Snapshot) -> Solution:
        modes = np.empty(len(state.nodes), np.int32)
        shifts = tuple(
            ShiftRoute(
                int(shift["vehicle"]),
                self._modes[modes[: kernel.read_shift(state, len(self._tasks), int(shift["first"]), modes)]],
                int(shift["time"]),
                bool(shift["overload"] == 0 and shift["late"] == 0),
                self._crews[shift["column"]],
                int(shift["day"]),
            )
            for shift in state.shifts[state.shifts["first"] != NONE]
        )
        # The kernels only estimate a bad day.
        return tuple(remeasure(self._problem, shift) for shift in shifts) if self._problem.on_time else shifts

    def _lay_out(self, near: np.ndarray, part: Subproblem) -> Work:
        problem, shape, count = self._problem, self._shape, len(self._tasks)
        tasks = self._task_records()
        table = problem.travel.table(self._modes)
        modes = np.zeros(len(self._modes), state.MODE)
        modes["entry"], modes["exit"] = table.columns, table.rows
        modes["reverse"] = self._local_mode[problem.reverse[self._modes]]
        first_landfill = int(tasks["end_mode"][-1])
        modes["task"][:first_landfill] = np.repeat(np.arange(count), tasks["end_mode"] - tasks["first_mode"])

        renumbered = np.full(problem.tasks, NONE, np.int32)
        renumbered[self._tasks] = np.arange(count)
        kept = np.full((count, near.shape[1]), NONE, np.int32)
        keep_neighbours(near, self._tasks, renumbered, kept)

        pull = (
            shape.assignment_costs(self._tasks, part.shifts)
            if shape.assignment_costs
            else np.zeros((count, 1))
        )
        pull -= pull.min(axis=1, keepdims=True)  # so that taking a task out saves nothing that must come back
        mates = shape.mates_among(self._tasks, renumbered)
        none = np.zeros(len(problem.vehicles))
        fees = np.zeros((len(none), len(problem.closes)), state.FEE)
        costs = shape.shift_costs or ShiftCosts(np.zeros((len(none), 2)), 0, none, 0.0, none, fees)
        vehicles, fullness = self._vehicle_records(part, costs)
        service = np.ascontiguousarray(problem.allowed_service[:, self._modes])

        nodes = np.zeros(2 * count + 1, state.NODE)
        trips, shifts = np.zeros(count + 1, state.TRIP), np.zeros(count + 1, state.SHIFT)
        nodes["trip"] = trips["shift"] = shifts["first"] = NONE
        totals, dials = np.zeros(3, state.TOTALS), np.zeros(1, state.DIALS)
        totals["unserved"] = tasks["worth"].sum()
        dials["first_landfill"], dials["depot"] = first_landfill, len(modes) - 1
        dials["least_unload"] = service[:, first_landfill:-1].min()
        dials["one_trip"], dials["best_cost"] = problem.one_trip, math.inf
        dials["shaped"] = shape is not NO_SOFT_COSTS
        dials["on_time"], dials["other_day"], dials["time_bits"] = (
            problem.on_time,
            shape.other_day_factor,
            costs.time_bits,
        )
        dials["late_repaid"], dials["focus_draws"] = _LATE_REPAID * shape.nearly_all_late, shape.focus_draws
        dials["short_weight"], dials["light_weight"] = (
            SHORTFALL_COST if count > _FEW_TASKS else 1,
            costs.light_weight,
        )
        dials["load_bend"] = int(_LOAD_BEND * vehicles["payload"].max()).bit_length()
        dials["time_bend"] = int(_TIME_BEND * problem.limit).bit_length()
        # A node is logged at each touch: a few for each task moved, or a whole trip when it is cut in two.
        log = len(nodes) + 16 * MOST_REMOVED
        return Work(
            tasks, modes, service, table.times, kept, vehicles, problem.closes.astype(np.int64),
            np.ascontiguousarray(pull, np.float32), mates, costs.lengths, fullness, costs.fees,
            nodes, np.zeros(len(nodes), state.RUNNING), trips, shifts, totals, dials,
            np.zeros(1, state.JOURNAL), np.empty((3, log), np.int32), np.empty(log, state.NODE),
            np.empty_like(trips), np.empty_like(shifts),
            np.empty(MOST_REMOVED, np.int32), np.empty((2, len(modes) + MOST_REMOVED), np.int64),
        )  # fmt: skip

    def _vehicle_records(self, part: Subproblem, costs: ShiftCosts) -> tuple[np.ndarray, np.ndarray]:
        """And their table by payload left."""
        problem, typical = self._problem, typical_shifts(self._problem)
        vehicles = np.zeros(len(problem.vehicles), state.VEHICLE)
        vehicles["payload"], vehicles["network"], weights, _ = zip(*problem.vehicles, strict=True)
        vehicles["price"] = problem.shift_price * np.array(weights) / (max(weights) or 1)
        vehicles["limit"], vehicles["most"] = (
            problem.limit,
            np.add(fleet_of(problem, part.shifts), part.spare),
        )
        vehicles["lightest"], vehicles["least_cost"] = costs.lightest, costs.lengths.min(axis=1)
        vehicles["best_time"] = costs.lengths.argmin(axis=1) << costs.time_bits
        vehicles["reserve"] = [shift.reserve for shift in typical]
        vehicles["space_bits"] = [shift.space_bits for shift in typical]
        fullness = np.zeros((len(typical), len(typical[0].delay)), state.FULLNESS)
        fullness["delay"] = [shift.delay for shift in typical]
        fullness["cost"] = costs.extra_trip[:, None] * [shift.extra_trips for shift in typical]
        return vehicles, fullness

    def _task_records(self) -> np.ndarray:
        problem, chosen = self._problem, self._tasks
        tasks = np.zeros(len(chosen), state.TASK)
        tasks["load"] = problem.loads[chosen]
        tasks["worth"] = 1 + 1000 * tasks["load"] // max(problem.loads.mean(), 1)
        counts = np.diff(problem.first_mode)[chosen]
        tasks["end_mode"] = np.cumsum(counts)
        tasks["first_mode"] = tasks["end_mode"] - counts
        tasks["least_time"] = problem.least_time[chosen]
        tasks["remoteness"] = problem.remoteness[chosen]
        return tasks
