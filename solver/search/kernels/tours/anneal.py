"""The simulated annealing loop over tours: ruin, recreate, and keep or undo."""

import math

from solver.search.kernels.constants import NONE
from solver.search.kernels.jit import entry, inner
from solver.search.kernels.tours import state as tours
from solver.search.kernels.tours.recreate import recreate
from solver.search.kernels.tours.ruin import queue_site, ruin, take_out, take_out_everywhere
from solver.search.kernels.tours.state import BEST, CHANGED, NOW, TourState, uniform


@inner
def _totals(state: TourState) -> tuple[float, float, float]:
    """The cost, the overload and the lateness."""
    params, cost, overload, late = state.params[0], 0.0, 0.0, 0.0
    for record in state.tours[NOW]:
        cost += record.time + params.tour_cost * (record.length > 0)
        overload, late = overload + record.overload, late + record.late
    for site in range(len(state.loads) if params.skip_weight else 0):
        cost += params.skip_weight * (state.days[NOW, site] == 0)
    return cost, overload, late


@inner
def _keep_if_best(state: TourState, cost: float, overload: float, late: float) -> None:
    params = state.params[0]
    if overload == 0 and late == 0 and cost < params.best_cost - 1e-9:
        params.best_cost = cost
        for tour in range(state.tours.shape[1]):
            if state.marks[CHANGED, tour]:
                state.marks[CHANGED, tour] = 0
                tours.copy_tour(state, tour, NOW, BEST)


@inner
def _queue_missing(state: TourState) -> None:
    """Empty the tours beyond the fleet, and queue every site that then lacks a visit."""
    params = state.params[0]
    for tour in range(state.tours.shape[1]):
        tours.update_tour(state, tour)
        state.marks[CHANGED, tour] = 1
        if tour % params.slots >= params.vehicles:
            take_out(state, tour, 0, state.tours[NOW, tour].length, NONE)
    for site in range(len(state.loads)):
        if state.owed[site] >= 0 or not state.days[NOW, site]:
            take_out_everywhere(state, site)
            queue_site(state, site, 0.0)
            state.owed[site] = state.loads[site]


@entry
def anneal(state: TourState, iterations: int, loaded: bool) -> None:
    """Search at one temperature. If `loaded`, the tours were just written, and the first change completes them."""
    params = state.params[0]
    if loaded:
        _queue_missing(state)
    cost, overload, late = _totals(state)
    for _ in range(iterations):
        if not loaded:
            ruin(state)
        recreate(state)
        new, new_overload, new_late = _totals(state)
        worse = new - cost + params.overload_weight * (new_overload - overload)
        worse += params.late_weight * (new_late - late)
        keep = loaded or worse < -params.temperature * math.log(uniform(params))
        tours.finish_change(state, keep)
        if keep:
            cost, overload, late, loaded = new, new_overload, new_late, False
            _keep_if_best(state, cost, overload, late)
        params.overloaded += overload > 0
        params.overdue += late > 0
