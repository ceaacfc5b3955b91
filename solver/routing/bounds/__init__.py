"""What no plan can beat: the fewest shifts, trucks and hours for the same waste. docs/engine.md has the proof."""

import math

import numpy as np

from solver.model.plan import LowerBound
from solver.model.work import Watch
from solver.routing.bounds.demand import Demand
from solver.routing.bounds.flow import DrivingBound, least_driving
from solver.routing.problem_builder import ProblemBuilder
from solver.search.problem import Problem


class LowerBounds:
    """The driving that a set of tasks forces is worked out once, and serves every length of shift."""

    def __init__(self, job: ProblemBuilder) -> None:
        self._job = job
        self._known: dict[bytes, tuple[Demand, DrivingBound]] = {}

    def for_tasks(self, problem: Problem, tasks: np.ndarray, watch: Watch) -> LowerBound:
        if not len(tasks):
            return LowerBound(0, 0, 0)
        tasks = np.sort(tasks)
        if (key := tasks.tobytes()) not in self._known:
            demand = Demand(self._job, problem, tasks)
            guess = _fewest_shifts(problem, demand, DrivingBound(0, 0))
            self._known[key] = (
                demand,
                least_driving(demand, guess, watch) if demand.ends_empty else DrivingBound(0, 0),
            )
        demand, driving = self._known[key]
        shifts = _fewest_shifts(problem, demand, driving)
        seconds = _least_hours(problem, demand, driving, shifts)
        return LowerBound(shifts, -(-shifts // problem.days), seconds)


def _work(demand: Demand, driving: DrivingBound, shifts: int) -> int:
    """The least travel and service of a plan with so many shifts. It never falls as they rise."""
    on_streets = max(driving.seconds + driving.per_shift * shifts, demand.every_street_s, demand.radial_s)
    fixed = (
        demand.stopping_s + max(demand.trips, shifts) * demand.unload_s.min() + shifts * demand.home_s.min()
    )
    # The margin is for the solver's tolerance. Plans take whole seconds, so the rest may be rounded up.
    return math.ceil(fixed + on_streets * (1 - 1e-6) - 1e-3)


def _least_hours(problem: Problem, demand: Demand, driving: DrivingBound, fewest: int) -> int:
    """In seconds, breaks included. More shifts may be shorter and so due less break, until none is due any."""
    breaks, least = problem.breaks, math.inf
    longest = problem.limit + problem.overhead
    # No shift's break lies below the line that rises at this rate from the end of the shortest break's step.
    rate = min(
        (
            (rest - breaks.rests[0]) / (min(most, longest) - breaks.most_work[0])
            for before, most, rest in zip(
                breaks.most_work, breaks.most_work[1:], breaks.rests[1:], strict=False
            )
            if before < longest
        ),
        default=0,
    )
    for shifts in range(fewest, max(demand.tasks, fewest) + 1):
        work = _work(demand, driving, shifts) + shifts * problem.overhead
        if work >= least:
            break
        beyond = max(work - shifts * breaks.most_work[0], 0)
        least = min(least, work + shifts * breaks.rests[0] + math.floor(rate * beyond))
    return int(least)


def _fewest_shifts(problem: Problem, demand: Demand, driving: DrivingBound) -> int:
    counts = range(1, demand.tasks + 1)
    return next(
        (count for count in counts if _work(demand, driving, count) <= count * problem.limit), demand.tasks
    )
