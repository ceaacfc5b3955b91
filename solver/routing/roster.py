"""Give each shift a day and a truck, so that each day's shifts make one connected zone."""

from typing import NamedTuple

import numpy as np

from solver.search.problem import Problem
from solver.search.shaping.day_zones import with_days
from solver.search.solution import Solution, served


class RosterEntry(NamedTuple):
    """When a shift is driven, and by whom. Days and trucks count from 1; 0 is still to be chosen."""

    day: int
    truck: int
    name: str = ""  # of the round
    crew: str = ""


def roster(problem: Problem, positions: np.ndarray, shifts: Solution) -> list[RosterEntry]:
    """An entry for each shift. A class's shifts are spread evenly over the days, so that it needs the fewest trucks."""
    if not shifts:
        return []
    days = [shift.day for shift in with_days(problem, positions, shifts)]
    centres = np.array([np.median(positions[served(problem, [shift])], axis=0) for shift in shifts])
    entries, trucks = {}, 0
    for vehicle in range(len(problem.vehicles)):
        last_truck = [trucks] * problem.days
        for number in np.argsort(centres[:, 1], kind="stable").tolist():
            if shifts[number].vehicle == vehicle:
                last_truck[days[number]] += 1
                entries[number] = RosterEntry(days[number] + 1, last_truck[days[number]])
        trucks = max(last_truck)
    return [entries[number] for number in range(len(shifts))]
