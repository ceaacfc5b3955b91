"""Fit the work to given crews by annealing with a penalty for every task that leaves its own crew."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial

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
_AFFECTED_SHARE = 0.25  # of the effort that is left, for annealing the affected shifts alone
_FLEET_SHARE = 0.6  # of the effort that is left, for each fleet that is tried
_PATIENCE = 0.7  # a start that has not become feasible by this share of its effort is given up


def remaining_problem(problem: Problem, shifts: Solution) -> Problem:
    """The problem of the tasks and the trucks that these shifts leave over."""
    if not shifts:
        return problem
    used = zip(problem.vehicles, fleet_of(problem, shifts), strict=True)
    vehicles = tuple(vehicle._replace(most=max(vehicle.most - count, 0)) for vehicle, count in used)
    return replace(problem.without(served(problem, shifts)), vehicles=vehicles)


def with_rest_constructed(problem: Problem, shifts: Solution) -> Solution:
    """These shifts, and new ones for the tasks that they leave, as far as there are trucks for them."""
    rest = remaining_problem(problem, shifts)
    return (*shifts, *construct(rest)) if rest.can_serve.any() else shifts


class MinimalChangeSearch:
    """Searches for feasible shifts that move as few tasks as possible from the crews that `assignment` gives."""

    def __init__(
        self, problem: Problem, assignment: CrewAssignment, places: np.ndarray, budget: Budget, watch: Watch
    ) -> None:
        self._problem, self._assignment, self._places = problem, assignment, places
        self._budget, self._watch, self._effort = budget, watch, EffortMeter.of(budget)
        graph = TownGraph(problem, places)
        self._neighbours = graph.neighbours
        bonds = TerritoryCosts(problem, graph, 1, self._neighbours.scale).neighbour_bonds()
        self._soft_costs = SoftCosts(assignment.move_costs, bonds)
        self._best = Incumbent(problem, self._effort, watch, partial(assignment.cost, problem), KEEPING)

    def repair(self, shifts: Solution) -> Solution:
        """Make feasible some shifts that may break limits and lack tasks. Those that need not change stay as they are.

        The same shifts are tried first, then a few more. A lock that cannot be kept is broken, not reported.
        """
        problem, best, effort = self._problem, self._best, self._effort
        start = assign_unserved(problem, self._assignment, self._places, shifts)
        trimmed = (trim_to_limits(problem, self._assignment, self._places, shift) for shift in start)
        best.offer(with_rest_constructed(problem, tuple(filter(None, trimmed))))  # feasible for certain
        given = {shift.crew: shift for shift in shifts if shift.feasible}
        untouched = tuple(shift for shift in start if given.get(shift.crew) is shift)
        affected = tuple(shift for shift in start if given.get(shift.crew) is not shift)
        serves_all = not len(unserved(problem, start))
        if serves_all and (not affected or self._anneal(affected, untouched, _AFFECTED_SHARE * effort.left)):
            return best.solution
        for more in (0, 1, 2, 4):
            counts = fleet_of(problem, start)
            counts[self._class_to_add(start)] += more
            if not (start and serves_all) or self._is_solved_with(counts):
                break
            if all(count <= vehicle.most for count, vehicle in zip(counts, problem.vehicles, strict=True)):
                self._anneal(start, (), _FLEET_SHARE * effort.left, counts)
        if best.solution:
            most = [vehicle.most for vehicle in problem.vehicles]
            serves_all = not len(unserved(problem, best.solution))
            self._anneal(best.solution, (), effort.left, None if serves_all else most)
        return best.solution

    def polish(self, shifts: Solution) -> Solution:
        """Shorten feasible shifts."""
        self._best.offer(shifts)
        self._anneal(shifts, (), self._effort.left)
        return self._best.solution

    def _is_solved_with(self, counts: list[int]) -> bool:
        """Whether the best solution serves all, and keeps its locks, with no more shifts than these."""
        problem, best = self._problem, self._best.solution
        faults = len(unserved(problem, best)) + len(self._assignment.broken_locks(problem, best))
        return not faults and len(best) <= sum(counts)

    def _class_to_add(self, shifts: Solution) -> int:
        """The class to add shifts of: of those with a truck to spare, the one that breaks most limits."""
        problem = self._problem
        broken = np.array(fleet_of(problem, tuple(shift for shift in shifts if not shift.feasible)))
        spare = np.array([vehicle.most for vehicle in problem.vehicles]) > fleet_of(problem, shifts)
        return int(np.where(spare, broken, -1).argmax())

    def _anneal(
        self, start: Solution, fixed: Solution, amount: float, counts: list[int] | None = None
    ) -> bool:
        """Anneal `start` beside the `fixed` shifts. Returns whether it met a state within the limits and the locks."""
        problem, budget, succeeded = remaining_problem(self._problem, fixed), self._budget, False
        counts, patience = counts or fleet_of(problem, start), 1 if is_feasible(start) else _PATIENCE
        with ThreadPoolExecutor(budget.workers) as pool:
            repair = FeasibilityRepair(problem, self._neighbours, self._effort, budget, pool, self._watch)
            repair.annealer.soft_costs = self._soft_costs
            for state, feasible, _ in repair.strict_epochs(start, counts, amount, 1, patience):
                if feasible and not len(self._assignment.broken_locks(problem, state)):
                    self._best.offer((*fixed, *state))
                    succeeded = True
                self._best.report()
        return succeeded or is_feasible(start)
