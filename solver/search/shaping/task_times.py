"""Learn from existing routes how much of a shift each task takes, to judge territories that have no routes yet."""

import numpy as np

from solver.search.kernels.constants import NEVER, NONE
from solver.search.kernels.partition import EAST, LOAD, NORTH, PER_TRIP, SETTING_OUT, SUM_COLUMNS, TASKS, WORK
from solver.search.problem import Problem
from solver.search.shaping.crew_assignment import keeping_only
from solver.search.shaping.town_graph import TownGraph
from solver.search.solution import Solution, served

#: A task's deadhead is averaged with that of so many of its nearest, since other routes would place it otherwise.
_SMOOTHED_OVER = 8
#: Deadhead legs are capped at this quantile. Longer ones lead from area to area, which compact territories do less.
_LEG_QUANTILE = 0.98


def without_forbidden_tasks(problem: Problem, reference: Solution) -> Solution:
    """The routes without the tasks that their shifts may not do in this problem. The same object if there are none."""
    allowed = [problem.allowed_service[shift.vehicle, shift.modes] < NEVER for shift in reference]
    if all(own.all() for own in allowed):
        return reference
    kept = (
        shift if own.all() else keeping_only(problem, shift, own)
        for shift, own in zip(reference, allowed, strict=True)
    )
    return tuple(filter(None, kept))


def task_sums(problem: Problem, graph: TownGraph, reference: Solution) -> np.ndarray:
    """[vehicle class, task, column of kernels.partition]. Added up over the reference's shifts, they give its time."""
    travel, end, count = problem.travel, problem.first_landfill, len(problem.vehicles)
    sums = np.zeros((count, problem.tasks, SUM_COLUMNS))
    sums[:, :, TASKS], sums[:, :, LOAD] = 1, problem.loads
    sums[:, :, [EAST, NORTH]] = graph.places - graph.places.mean(axis=0)
    for number, vehicle in enumerate(problem.vehicles):
        to_site, from_site = travel.to_site[vehicle.network], travel.from_site[vehicle.network]
        there, back = (problem.least_by_task(times[:end].T).T for times in (to_site, from_site))
        unloaded = there[:, :-1] + problem.service[number, end:-1]
        home = to_site[end:-1, -1]
        landfill = (unloaded + np.minimum(back[:, :-1], NEVER // 2) + home).argmin(axis=1)
        rows = np.arange(problem.tasks)
        resumed = np.where(back[rows, landfill] < NEVER, back[rows, landfill], problem.limit)
        able = problem.can_serve[number]
        sums[number, :, SETTING_OUT] = np.where(able, back[:, -1] + home[landfill] - resumed, 0)
        sums[number, :, PER_TRIP] = np.where(able, unloaded[rows, landfill] + resumed, 0)
        sums[number, :, WORK] = np.where(able, problem.least_by_task(problem.allowed_service[number]), np.inf)

    # What that leaves of the reference's time is deadhead between tasks.
    deadhead, unexplained = _deadhead(problem, graph, reference), 0.0
    for shift in reference:
        own = sums[shift.vehicle, served(problem, [shift])].sum(axis=0)
        trips = (shift.modes >= end).sum()
        unexplained += shift.time - own[WORK] - (own[SETTING_OUT] + trips * own[PER_TRIP]) / own[TASKS]
    sums[:, :, WORK] += deadhead * max(unexplained, 0) / max(deadhead[served(problem, reference)].sum(), 1)
    return sums


def _deadhead(problem: Problem, graph: TownGraph, reference: Solution) -> np.ndarray:
    """[task]: up to a factor, the driving between tasks that comes with it."""
    own, known = np.zeros(problem.tasks + 1), np.zeros(problem.tasks + 1, bool)
    for number, vehicle in enumerate(problem.vehicles):
        if shifts := [shift.modes for shift in reference if shift.vehicle == number]:
            modes = np.concatenate(shifts)
            inner = np.flatnonzero(np.maximum(modes[:-1], modes[1:]) < problem.first_landfill)
            legs = problem.travel.between(vehicle.network, modes[inner], modes[inner + 1])
            legs = np.minimum(legs, np.quantile(legs, _LEG_QUANTILE)) if len(legs) else legs
            for ends in (inner, inner + 1):
                own[problem.task_of[modes[ends]]] += legs / 2
            known[problem.tasks_in(modes)] = True
    near = np.column_stack((np.arange(problem.tasks), graph.neighbours.near[:, :_SMOOTHED_OVER]))
    counted = (near != NONE) & known[near]
    usual = own[known].mean() if known.any() else 0
    return ((own[near] * counted).sum(axis=1) + usual) / (counted.sum(axis=1) + 1) + 1
