"""Fit the work to given crews, with as few tasks as possible leaving the crew that they belong to."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from solver.model.work import Budget, Watch
from solver.search.construct import construct
from solver.search.effort import EffortMeter
from solver.search.feasibility_repair import FeasibilityRepair
from solver.search.incumbent import Incumbent
from solver.search.problem import Problem
from solver.search.shaping.crew_assignment import CrewAssignment, assign_unserved, trim_to_limits
from solver.search.shaping.territory_costs import TerritoryCosts
from solver.search.shaping.town_graph import TownGraph
from solver.search.soft_costs import SoftCosts
from solver.search.solution import Solution, fleet_of, is_feasible, served, unserved

KEEPING = "Fitting the work to the crews"
#: Shares of what is left of the effort: for the shifts that are concerned alone, and for each fleet that is tried.
_ALONE, _A_FLEET = 0.25, 0.6
_GIVE_UP = 0.7


def remaining_problem(problem: Problem, shifts: Solution) -> Problem:
    """What is left to do, and the trucks left to do it, beside these shifts."""
    if not shifts:
        return problem
    used = zip(problem.vehicles, fleet_of(problem, shifts), strict=True)
    vehicles = tuple(vehicle._replace(most=max(vehicle.most - count, 0)) for vehicle, count in used)
    return replace(problem.without(served(problem, shifts)), vehicles=vehicles)


class MinimalChangeSearch:
    def __init__(
        self, problem: Problem, claims: CrewAssignment, places: np.ndarray, budget: Budget, watch: Watch
    ) -> None:
        self._problem, self._claims, self._places = problem, claims, places
        self._budget, self._watch, self._effort = budget, watch, EffortMeter.of(budget)
        graph = TownGraph(problem, places)
        self._neighbours = graph.neighbours
        self._shape = SoftCosts(
            claims.pull, TerritoryCosts(problem, graph, 1, self._neighbours.scale).mates()
        )
        self._best = Incumbent(
            problem, self._effort, watch, lambda shifts: claims.cost(problem, shifts), KEEPING
        )

    def repair(self, shifts: Solution) -> Solution:
        """`shifts` may break limits and lack tasks. Those that need not change are left as they are.

        The same shifts are tried first, then a few more. A lock that cannot be kept is broken, not reported.
        """
        problem, best, effort = self._problem, self._best, self._effort
        start = assign_unserved(problem, self._claims, self._places, shifts)
        best.offer(self._with_more_shifts(start))
        given = {shift.crew: shift for shift in shifts if shift.feasible}
        calm = tuple(shift for shift in start if given.get(shift.crew) is shift)
        concerned = tuple(shift for shift in start if given.get(shift.crew) is not shift)
        whole = not len(unserved(problem, start))
        if whole and (not concerned or self._press(concerned, calm, _ALONE * effort.left)):
            return best.solution
        for more in (0, 1, 2, 4):
            counts = fleet_of(problem, start)
            counts[self._busiest(start)] += more
            if not (start and whole) or self._is_within(counts):
                break
            if all(count <= vehicle.most for count, vehicle in zip(counts, problem.vehicles, strict=True)):
                self._press(start, (), _A_FLEET * effort.left, counts)
        if best.solution:
            most = [vehicle.most for vehicle in problem.vehicles]
            self._press(
                best.solution, (), effort.left, most if len(unserved(problem, best.solution)) else None
            )
        return best.solution

    def polish(self, shifts: Solution) -> Solution:
        """Shorten feasible shifts."""
        self._best.offer(shifts)
        self._press(shifts, (), self._effort.left)
        return self._best.solution

    def _is_within(self, counts: list[int]) -> bool:
        """Whether the best solution serves all, and keeps its locks, with no more shifts than these."""
        problem, best = self._problem, self._best.solution
        whole = not len(unserved(problem, best)) and not len(self._claims.broken_locks(problem, best))
        return whole and len(best) <= sum(counts)

    def _busiest(self, shifts: Solution) -> int:
        """The class to add shifts of: of those with a truck to spare, the one that breaks most limits."""
        problem = self._problem
        broken = np.array(fleet_of(problem, tuple(shift for shift in shifts if not shift.feasible)))
        spare = np.array([vehicle.most for vehicle in problem.vehicles]) > fleet_of(problem, shifts)
        return int(np.where(spare, broken, -1).argmax())

    def _with_more_shifts(self, start: Solution) -> Solution:
        """Feasible for certain: what does not fit goes to new shifts, as far as there are trucks for them."""
        kept = tuple(
            cut
            for shift in start
            if (cut := trim_to_limits(self._problem, self._claims, self._places, shift))
        )
        rest = remaining_problem(self._problem, kept)
        return (*kept, *construct(rest)) if rest.can_serve.any() else kept

    def _press(
        self, start: Solution, fixed: Solution, amount: float, counts: list[int] | None = None
    ) -> bool:
        """Whether it met a solution within the limits and the locks."""
        problem, held = remaining_problem(self._problem, fixed), False
        with ThreadPoolExecutor(self._budget.workers) as pool:
            press = FeasibilityRepair(
                problem, self._neighbours, self._effort, self._budget, pool, self._watch
            )
            press.steer(self._shape)
            patience = 1 if is_feasible(start) else _GIVE_UP
            for state, feasible, _ in press.rounds(
                start, counts or fleet_of(problem, start), amount, 1, patience
            ):
                if feasible and not len(self._claims.broken_locks(problem, state)):
                    self._best.offer((*fixed, *state))
                    held = True
                self._best.report()
        return held or is_feasible(start)
