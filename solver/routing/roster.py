"""Give each shift a day and a truck, so that each day's shifts make one connected zone."""

import numpy as np

from solver.search.problem import Problem
from solver.search.shaping.day_zones import with_days
from solver.search.solution import Solution, served

#: A day and a truck, both counted from 1.
Slot = tuple[int, int]


def roster(problem: Problem, places: np.ndarray, shifts: Solution) -> list[Slot]:
    """[shift]. Each class's shifts are spread evenly over the days, so that it needs the fewest trucks."""
    if not shifts:
        return []
    days = [shift.day for shift in with_days(problem, places, shifts)]
    centres = np.array([np.median(places[served(problem, [shift])], axis=0) for shift in shifts])
    slots, trucks = {}, 0
    for vehicle in range(len(problem.vehicles)):
        taken = [trucks] * problem.days
        for number in np.argsort(centres[:, 1], kind="stable").tolist():
            if shifts[number].vehicle == vehicle:
                taken[days[number]] += 1
                slots[number] = days[number] + 1, taken[days[number]]
        trucks = max(taken)
    return [slots[number] for number in range(len(shifts))]
