"""Copy a problem with scaled stop times, waste or speed for sensitivity analysis, reusing its travel-time table."""

from dataclasses import replace

import numpy as np

from solver.model.breaks import BreakSteps
from solver.search.kernels.constants import NEVER, NO_LIMIT
from solver.search.problem import Problem


def with_stop_time(problem: Problem, factor: float) -> Problem:
    """The time at every stop is so many times as long."""
    assert problem.varying_days
    standing = problem.varying_days.standing
    longer = _with_more_service(problem, (factor - 1) * standing, np.zeros(len(problem.closes)))
    return replace(longer, varying_days=replace(problem.varying_days, standing=factor * standing))


def with_waste(problem: Problem, factor: float) -> Problem:
    """Every stop has so many times the waste. A task that fills a truck by itself grows no further."""
    most = np.maximum((problem.payloads[:, None] * problem.can_serve).max(axis=0), problem.loads)
    return replace(problem, loads=np.minimum(np.round(factor * problem.loads), most).astype(np.int64))


def with_speed(problem: Problem, factor: float) -> Problem:
    """Trucks move so many times as fast. Time is counted in a unit that shrinks to match, so all else grows."""
    assert problem.varying_days
    days = problem.varying_days
    overhead = round(days.depot_hauls + factor * (problem.overhead - days.depot_hauls))

    def limit(old: int) -> int:
        return round(factor * (old + problem.overhead)) - overhead

    def closes(old: np.ndarray) -> np.ndarray:
        out = days.depot_hauls / 2
        return np.where(old < NO_LIMIT, factor * (old + out) - out, NO_LIMIT).astype(np.int64)

    growth = factor - 1
    longer = _with_more_service(problem, growth * days.standing, growth * days.unloading_at_every_site)
    prices = longer.prices
    assert prices
    return replace(
        longer,
        limit=limit(problem.limit),
        closes=closes(problem.closes),
        overhead=overhead,
        breaks=BreakSteps(*(tuple(round(factor * seconds) for seconds in steps) for steps in problem.breaks)),
        varying_days=replace(
            days,
            standing=factor * days.standing,
            unloading=factor * days.unloading,
            limit=limit(days.limit),
            closes=closes(days.closes),
        ),
        prices=prices._replace(
            wage=prices.wage / factor,
            overtime=prices.overtime / factor,
            paid_day=round(factor * prices.paid_day),
        ),
    )


def _with_more_service(problem: Problem, by_task: np.ndarray, by_landfill: np.ndarray) -> Problem:
    """With these added to its service times, which uses no more energy. `by_task` is [vehicle class, task]."""
    prices = problem.prices
    assert prices
    more = np.zeros(problem.service.shape)
    more[:, : problem.first_landfill] = by_task[:, problem.task_of]
    more[:, problem.first_landfill : problem.depot] = by_landfill
    longer = np.clip(np.round(problem.service + more), problem.passing, NO_LIMIT)
    driving = prices.driving[:, None]
    return replace(
        problem,
        service=np.where(problem.service < NEVER, longer, NEVER).astype(problem.service.dtype),
        prices=prices._replace(
            collecting=prices.collecting - driving * by_task, visit=prices.visit - driving * by_landfill
        ),
    )
