"""Lower bounds on the shifts, trucks and hours of any plan for the same waste. docs/engine.md has the proof."""

import math

import numpy as np

from solver.model.plan import LowerBound
from solver.model.work import Watch
from solver.routing.bounds.demand import Demand
from solver.routing.bounds.flow import DrivingBound, least_driving
from solver.routing.problem_builder import ProblemBuilder
from solver.search.problem import Problem


class LowerBounds:
    """Bounds for one town. The driving that a set of tasks forces is worked out once, for every length of shift."""

    def __init__(self, builder: ProblemBuilder) -> None:
        self._builder = builder
        self._known: dict[bytes, tuple[Demand, DrivingBound]] = {}

    def for_tasks(self, problem: Problem, tasks: np.ndarray, watch: Watch) -> LowerBound:
        if not len(tasks):
            return LowerBound(0, 0, 0)
        tasks = np.sort(tasks)
        if (key := tasks.tobytes()) not in self._known:
            demand = Demand(self._builder, problem, tasks)
            driving = DrivingBound(0, 0)
            if demand.ends_empty:
                driving = least_driving(demand, _fewest_shifts(problem, demand, driving), watch)
            self._known[key] = demand, driving
        demand, driving = self._known[key]
        shifts = _fewest_shifts(problem, demand, driving)
        seconds = _least_seconds(problem, demand, driving, shifts)
        return LowerBound(shifts, math.ceil(shifts / problem.days), seconds)


def _work(demand: Demand, driving: DrivingBound, shifts: int) -> int:
    """The least travel and service of a plan with so many shifts. It never falls as they rise."""
    on_streets = max(driving.seconds + driving.per_shift * shifts, demand.every_street_s, demand.radial_s)
    unloading = max(demand.trips, shifts) * demand.unload_s.min()
    fixed = demand.stopping_s + unloading + shifts * demand.home_s.min()
    # The margin is for the solver's tolerance. Plans take whole seconds, so the rest may be rounded up.
    return math.ceil(fixed + on_streets * (1 - 1e-6) - 1e-3)


def _least_seconds(problem: Problem, demand: Demand, driving: DrivingBound, fewest: int) -> int:
    """The least total time, breaks included. More shifts may be shorter, and so be due less break."""
    breaks, least = problem.breaks, math.inf
    longest = problem.limit + problem.overhead
    # No shift's break lies below the line that rises at this rate from the end of the shortest break's step.
    slopes = [
        (breaks.rests[step] - breaks.rests[0]) / (min(breaks.most_work[step], longest) - breaks.most_work[0])
        for step in range(1, len(breaks.rests))
        if breaks.most_work[step - 1] < longest
    ]
    rate = min(slopes, default=0)
    for shifts in range(fewest, max(demand.tasks, fewest) + 1):
        work = _work(demand, driving, shifts) + shifts * problem.overhead
        if work >= least:
            break
        beyond = max(work - shifts * breaks.most_work[0], 0)
        least = min(least, work + shifts * breaks.rests[0] + math.floor(rate * beyond))
    return int(least)


def _fewest_shifts(problem: Problem, demand: Demand, driving: DrivingBound) -> int:
    enough = (n for n in range(1, demand.tasks + 1) if _work(demand, driving, n) <= n * problem.limit)
    return next(enough, demand.tasks)
