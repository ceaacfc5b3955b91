"""Fewest shifts: try a cheaper fleet with its limits broken, and anneal until they hold or time is up."""

from collections.abc import Callable

from solver.search.annealer import T
from solver.search.construct import chain
from solver.search.cooling import Cooling
from solver.search.solution import Solution, fleet, is_feasible, unserved
from solver.search.splitting import Splitter


def shrink_fleet(cooling: Cooling, best: Callable[[], Solution]) -> None:
    problem, effort = cooling.problem, cooling.effort
    if not any(vehicle.cost for vehicle in problem.vehicles):
        return
    total = effort.left
    cooling.anneal(best(), 0.15 * total, T("hot", 1), 0.1)
    while effort.left > 0.4 * total and not len(unserved(problem, best())) and len(problem.vehicles) == 1:
        (count,) = fleet(problem, best())
        if count == 1 or sum(s.time for s in best()) * 0.96 > (count - 1) * problem.limit:
            return
        trial = Splitter(problem, 0, chain(problem, list(best()))).into(count - 1)
        if not is_feasible(cooling.anneal(trial, 0.2 * total, 0.5, 0.1, until_feasible=True)):
            return
