"""Some shifts, loaded into the kernels' arrays as a small problem of their own, for one thread to improve."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.model.work import Watch
from solver.search.effort import Effort
from solver.search.kernels import anneal as kernel
from solver.search.kernels import layout
from solver.search.kernels.layout import NONE, NOW, Snapshot, Work
from solver.search.kernels.nearest import keep_neighbours
from solver.search.kernels.ruin import MOST_REMOVED
from solver.search.neighbours import Neighbours
from solver.search.problem import Problem
from solver.search.schedule import Heat
from solver.search.shape import NO_BAND, SHAPELESS, Shape
from solver.search.solution import Shift, Solution, all_modes, fleet
from solver.search.weights import Weights, adapted

#: Weights that rule out a broken limit, or an unserved task, without drowning a second in rounding error.
_FORBIDDEN = 1e30
#: The shares of the payload and the shift limit, about, by which an excess has doubled its rate.
_LOAD_BEND, _TIME_BEND = 0.07, 0.03


class Part(NamedTuple):
    shifts: Solution
    unserved: np.ndarray  # tasks that it may take on
    spare: Sequence[int]  # further shifts of each class that it may start
    new_trips: bool = True


class Annealer:
    def __init__(
        self,
        problem: Problem,
        neighbours: Neighbours,
        part: Part,
        seed: int,
        watch: Watch,
        shape: Shape = SHAPELESS,
    ) -> None:
        self._problem, self._watch, self._shape = problem, watch, shape
        #: [column of the pull table]
        self._crews = [*(shift.crew for shift in part.shifts), NONE] if shape.pull else [NONE]
        self._usual = Weights.usual(problem, neighbours.scale)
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
        kernel.load(work, vehicles, ends, self._local_mode[served])
        self._selective = len(part.unserved) > 0

    def insert_unserved(self, weights: Weights) -> None:
        """Put every unserved task into the shifts there are, at the price of breaking limits."""
        self._selective = False
        self._weigh(weights)
        kernel.insert(self._work, np.flatnonzero(self._work.nodes["trip"][: len(self._tasks)] == NONE))

    def run(self, effort: Effort, heat: Heat, weights: Weights) -> Weights:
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
                weights = Weights(*(adapted(*limit, iterations / tasks) for limit in limits))
            if effort.left == 0 or self._watch.cancelled:
                return weights

    @property
    def current(self) -> Solution:
        return self._read(Snapshot(self._work.nodes, self._work.trips, self._work.shifts))

    @property
    def best(self) -> Solution | None:
        """The best feasible solution met, if any."""
        return self._read(self._best) if self._dials["best_cost"] < math.inf else None

    def cost(self, weights: Weights) -> float:
        """Of the current solution."""
        totals = self._work.totals[NOW]
        broken = weights.overload * totals["overload"] + weights.late * totals["late"]
        lost = self._dials["unserved_weight"] * totals["unserved"]
        return float(totals["time"] + totals["mess"] + totals["uneven"] + broken + lost)

    def _weigh(self, weights: Weights) -> None:
        """While some tasks do not fit, limits are hard and the tasks compete. Otherwise it is the reverse."""
        dials = self._dials
        dials["overload_weight"], dials["late_weight"] = (
            (_FORBIDDEN, _FORBIDDEN) if self._selective else weights
        )
        # The least valuable task is worth more than the dearest shift.
        dials["unserved_weight"] = 3.0 * self._problem.shift_price if self._selective else _FORBIDDEN

    def _read(self, state: Snapshot) -> Solution:
        modes = np.empty(len(state.nodes), np.int32)
        return tuple(
            Shift(
                int(shift["vehicle"]),
                self._modes[modes[: kernel.read_shift(state, len(self._tasks), int(shift["first"]), modes)]],
                int(shift["time"]),
                bool(shift["overload"] == 0 and shift["late"] == 0),
                self._crews[shift["column"]],
            )
            for shift in state.shifts[state.shifts["first"] != NONE]
        )

    def _lay_out(self, near: np.ndarray, part: Part) -> Work:
        problem, shape, count = self._problem, self._shape, len(self._tasks)
        tasks = self._task_records()
        table = problem.travel.table(self._modes)
        modes = np.zeros(len(self._modes), layout.MODE)
        modes["entry"], modes["exit"] = table.columns, table.rows
        modes["reverse"] = self._local_mode[problem.reverse[self._modes]]
        first_landfill = int(tasks["end_mode"][-1])
        modes["task"][:first_landfill] = np.repeat(np.arange(count), tasks["end_mode"] - tasks["first_mode"])

        renumbered = np.full(problem.tasks, NONE, np.int32)
        renumbered[self._tasks] = np.arange(count)
        kept = np.full((count, near.shape[1]), NONE, np.int32)
        keep_neighbours(near, self._tasks, renumbered, kept)

        pull = shape.pull(self._tasks, part.shifts) if shape.pull else np.zeros((count, 1))
        mates = shape.mates_among(self._tasks, renumbered)
        bands = shape.bands or [NO_BAND] * len(problem.vehicles)

        dearest = max(vehicle.cost for vehicle in problem.vehicles) or 1
        vehicles = np.array(
            [
                (
                    vehicle.payload,
                    problem.limit,
                    self._problem.shift_price * vehicle.cost / dearest,
                    *band,
                    vehicle.network,
                    used + spare,
                )
                for vehicle, used, spare, band in zip(
                    problem.vehicles, fleet(problem, part.shifts), part.spare, bands, strict=True
                )
            ],
            layout.VEHICLE,
        )
        service = np.ascontiguousarray(problem.allowed_service[:, self._modes])

        nodes = np.zeros(2 * count + 1, layout.NODE)
        trips, shifts = np.zeros(count + 1, layout.TRIP), np.zeros(count + 1, layout.SHIFT)
        nodes["trip"] = trips["shift"] = shifts["first"] = NONE
        totals, dials = np.zeros(3, layout.TOTALS), np.zeros(1, layout.DIALS)
        totals["unserved"] = tasks["worth"].sum()
        dials["first_landfill"], dials["depot"] = first_landfill, len(modes) - 1
        dials["least_unload"] = service[:, first_landfill:-1].min()
        dials["one_trip"], dials["best_cost"] = problem.one_trip, math.inf
        dials["shaped"] = shape is not SHAPELESS
        dials["short_weight"], dials["long_weight"], dials["light_weight"] = shape.slopes
        dials["load_bend"] = int(_LOAD_BEND * vehicles["payload"].max()).bit_length()
        dials["time_bend"] = int(_TIME_BEND * problem.limit).bit_length()
        # A node is logged at each touch: a few for each task moved, or a whole trip when it is cut in two.
        log = len(nodes) + 16 * MOST_REMOVED
        return Work(
            tasks, modes, service, table.times, kept, vehicles, problem.closes.astype(np.int64),
            np.ascontiguousarray(pull, np.float32), mates,
            nodes, np.zeros(len(nodes), layout.RUNNING), trips, shifts, totals, dials,
            np.zeros(1, layout.JOURNAL), np.empty((3, log), np.int32), np.empty(log, layout.NODE),
            np.empty_like(trips), np.empty_like(shifts),
            np.empty(MOST_REMOVED, np.int32), np.empty((2, len(modes) + MOST_REMOVED), np.int64),
        )  # fmt: skip

    def _task_records(self) -> np.ndarray:
        problem, chosen = self._problem, self._tasks
        tasks = np.zeros(len(chosen), layout.TASK)
        tasks["load"] = problem.loads[chosen]
        tasks["worth"] = 1 + 1000 * tasks["load"] // max(problem.loads.mean(), 1)
        counts = np.diff(problem.first_mode)[chosen]
        tasks["end_mode"] = np.cumsum(counts)
        tasks["first_mode"] = tasks["end_mode"] - counts
        tasks["least_time"] = problem.least_time[chosen]
        tasks["remoteness"] = problem.remoteness[chosen]
        return tasks
