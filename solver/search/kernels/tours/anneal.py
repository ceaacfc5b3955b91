"""The loop of the search for tours."""

import math

from solver.search.kernels.jit import entry, inner
from solver.search.kernels.tours.recreate import recreate
from solver.search.kernels.tours.ruin import ruin, take_out, take_out_everywhere, wait
from solver.search.kernels.tours.state import BEST, NOW, TourWork, copy_tour, refresh, settle, uniform


@inner
def _totals(work: TourWork) -> tuple[float, float, float]:
    """The cost, the overload and the lateness."""
    dials, cost, overload, late = work.dials[0], 0.0, 0.0, 0.0
    for record in work.tours[NOW]:
        cost += record.time + dials.tour_cost * (record.length > 0)
        overload, late = overload + record.overload, late + record.late
    for site in range(len(work.loads) if dials.absent_weight else 0):
        cost += dials.absent_weight * (work.days[NOW, site] == 0)
    return cost, overload, late


@inner
def _keep_if_best(work: TourWork, cost: float, overload: float, late: float) -> None:
    dials = work.dials[0]
    if overload == 0 and late == 0 and cost < dials.best_cost - 1e-9:
        dials.best_cost = cost
        for tour in range(work.tours.shape[1]):
            if work.marks[1, tour]:
                work.marks[1, tour] = 0
                copy_tour(work, tour, NOW, BEST)


@inner
def _complete(work: TourWork) -> None:
    """Empty the tours beyond the fleet, and put in every site that is missing."""
    dials = work.dials[0]
    for tour in range(work.tours.shape[1]):
        refresh(work, tour)
        work.marks[1, tour] = 1
        if tour % dials.slots >= dials.vehicles:
            take_out(work, tour, 0, work.tours[NOW, tour].length, -1)
    for site in range(len(work.loads)):
        if work.owed[site] >= 0 or not work.days[NOW, site]:
            take_out_everywhere(work, site)
            wait(work, site, 0.0)
            work.owed[site] = work.loads[site]


@entry
def anneal(work: TourWork, iterations: int, loaded: bool) -> None:
    """With `loaded`, the tours have just been written from outside, and the first change completes them."""
    dials = work.dials[0]
    if loaded:
        _complete(work)
    cost, overload, late = _totals(work)
    for _ in range(iterations):
        if not loaded:
            ruin(work)
        recreate(work)
        new, new_overload, new_late = _totals(work)
        worse = (
            new
            - cost
            + dials.overload_weight * (new_overload - overload)
            + dials.late_weight * (new_late - late)
        )
        keep = loaded or worse < -dials.temperature * math.log(uniform(work))
        settle(work, keep)
        if keep:
            cost, overload, late, loaded = new, new_overload, new_late, False
            _keep_if_best(work, cost, overload, late)
        dials.overloaded += overload > 0
        dials.overdue += late > 0
