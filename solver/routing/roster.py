"""Give each shift a day and a truck, so that a day's shifts lie side by side."""

from collections.abc import Sequence

import numpy as np

from solver.routing.job import Job
from solver.routing.roads import offsets
from solver.search.problem import Problem
from solver.search.solution import Shift


def roster(job: Job, problem: Problem, shifts: Sequence[Shift]) -> list[tuple[int, int, Shift]]:
    """(day, truck, shift), both counted from 1, in that order."""
    if not shifts:
        return []
    roads = job.town.roads
    places = offsets(roads.points[0], roads.points)[roads.head[job.arc_of]]
    centres = np.array(
        [places[shift.modes[shift.modes < problem.first_landfill]].mean(axis=0) for shift in shifts]
    )
    rota, trucks = [], 0
    for vehicle in range(len(problem.vehicles)):
        own = np.flatnonzero([shift.vehicle == vehicle for shift in shifts])
        sizes = [len(share) for share in np.array_split(own, problem.days) if len(share)]
        for day, group in enumerate(_zones(own, centres, sizes), 1):
            rota += [(day, truck, shifts[number]) for truck, number in enumerate(group, trucks + 1)]
        trucks += max(sizes, default=0)
    return sorted(rota, key=lambda row: row[:2])


def _zones(shifts: np.ndarray, centres: np.ndarray, sizes: list[int]) -> list[np.ndarray]:
    """Groups of the given sizes, by cutting across the longer direction again and again."""
    if len(sizes) <= 1:
        return [shifts] * len(sizes)
    axis = np.ptp(centres[shifts], axis=0).argmax()
    ordered, half = shifts[np.argsort(centres[shifts, axis], kind="stable")], len(sizes) // 2
    cut = sum(sizes[:half])
    return _zones(ordered[:cut], centres, sizes[:half]) + _zones(ordered[cut:], centres, sizes[half:])
