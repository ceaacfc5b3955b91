"""From a scenario and its streets to a checked plan."""

import threading
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from solver.methods import TITLES, find_method
from solver.methods.nearest import cost_notes
from solver.methods.remarks import Remarked, remarks_on
from solver.model.errors import CheckError
from solver.model.evenness import with_verdict
from solver.model.plan import LowerBound, Plan
from solver.model.scenario import Scenario
from solver.model.streets import Streets
from solver.model.work import DEFAULT_SECONDS, Budget, Progress, Watch
from solver.routing.assemble import Crew, assemble
from solver.routing.bounds import Bounds
from solver.routing.checker import check_plan
from solver.routing.job import Job
from solver.routing.roster import roster
from solver.routing.wishes import task_places, wishes_of
from solver.search.problem import Problem
from solver.search.solution import Solution, rank, served
from solver.search.stages import prepare_travel, search_and_shape
from solver.search.warm_up import COMPILING, is_compiled, warm_up
from solver.search.wishes import Wishes

__all__ = ["COMPILING", "Planner", "is_compiled", "plan", "warm_up"]

_FAULTS_SHOWN = 5
#: With no budget given, a large town gets more than the usual time.
_TASKS_A_SECOND, _LONGEST_DEFAULT_S = 500, 90


def plan(
    scenario: Scenario,
    streets: Streets,
    budget: Budget | None = None,
    watch: Watch | None = None,
    method: str = "search",
) -> Plan:
    """The best plan found within the budget, which has passed the checker.

    Cancelling the watch returns the best plan so far, or raises Cancelled if there is none yet.
    """
    planner = Planner(scenario, streets, watch or Watch(), method)
    problem = planner.problem(scenario)
    shortest, shaped = planner.routes(scenario, problem, budget_for(problem, budget))
    return planner.finish(scenario, problem, shaped, shortest=shortest)


def budget_for(problem: Problem, budget: Budget | None) -> Budget:
    """With the usual time for a town of this size, if it names no amount."""
    budget = budget or Budget()
    if budget.seconds is None and budget.iterations is None:
        seconds = min(max(problem.tasks / _TASKS_A_SECOND, DEFAULT_SECONDS), _LONGEST_DEFAULT_S)
        return replace(budget, seconds=seconds)
    return budget


class Planner:
    """The steps of `plan`, for studies that solve one town under several shift lengths, days and counts."""

    def __init__(self, scenario: Scenario, streets: Streets, watch: Watch, method: str = "search") -> None:
        self._streets, self._watch, self._method = streets, watch, find_method(method)
        self._name, self._shapes = method, method == "search"
        watch.report(Progress("Laying out the streets"))
        self.job = Job(scenario, streets)
        self._own = self.job.problem(scenario)
        self._bounds, self._bounding = Bounds(self.job), threading.Lock()
        warm_up(watch)
        watch.raise_if_cancelled()

    def problem(self, scenario: Scenario) -> Problem:
        """`scenario` may differ from the planner's in its shift, start, days and counts other than 0."""
        problem = self.job.problem(scenario)
        counts = [row.count for row in scenario.vehicle_classes if row.count != 0]
        vehicles = tuple(
            vehicle._replace(most=scenario.days * (count or problem.tasks))
            for vehicle, count in zip(problem.vehicles, counts, strict=True)
        )
        return replace(problem, vehicles=vehicles)

    def solve(
        self, problem: Problem, budget: Budget, starts: Sequence[Solution] = (), watch: Watch | None = None
    ) -> Solution:
        return self._method(problem, budget, watch or self._watch, starts) if problem.tasks else ()

    @cached_property
    def places(self) -> np.ndarray:
        return task_places(self.job)

    def wishes(self, scenario: Scenario, problem: Problem) -> Wishes | None:
        """None if hours alone count."""
        return wishes_of(scenario, problem, self.places) if self._shapes and problem.tasks else None

    def prepare(self, problem: Problem, budget: Budget) -> None:
        """Work out the travel times, for work that does not begin with `solve` or `routes`."""
        prepare_travel(problem, budget, self._watch)

    def routes(
        self, scenario: Scenario, problem: Problem, budget: Budget, starts: Sequence[Solution] = ()
    ) -> tuple[Solution | None, Solution]:
        """The shortest routes, if the scenario wants more than that, and the routes to drive."""
        if wishes := self.wishes(scenario, problem):
            return search_and_shape(problem, wishes, budget, self._watch, starts)
        return None, self.solve(problem, budget, starts)

    def bound(self, problem: Problem, tasks: np.ndarray, watch: Watch) -> LowerBound:
        with self._bounding:
            # The first problem asked about shapes the bounds of all the others, so it is always the same one.
            self._bounds.for_tasks(self._own, tasks, watch)
            return self._bounds.for_tasks(problem, tasks, watch)

    def finish(
        self,
        scenario: Scenario,
        problem: Problem,
        solution: Solution,
        watch: Watch | None = None,
        *,
        shortest: Solution | None = None,
        crews: Sequence[Crew] | None = None,
    ) -> Plan:
        """`shortest` is what the solution was shaped from. Without `crews`, days and trucks are dealt anew."""
        watch = watch or self._watch
        watch.report(Progress("Working out how good a plan can be"))
        bound = self.bound(problem, served(problem, solution), watch)
        watch.report(Progress("Checking the plan"))
        if crews is None:
            crews = [Crew(*slot) for slot in roster(problem, self.places, solution)] if solution else []
        result = assemble(self.job, scenario, problem, solution, crews, bound)
        result = self._with_remarks(scenario, with_verdict(scenario, result), remarks_on(solution))
        if shortest:
            result = replace(result, shortest_seconds=min(rank(problem, shortest).time, result.seconds))
        if faults := check_plan(scenario, self._streets, result):
            listed = "\n".join(faults[:_FAULTS_SHOWN])
            raise CheckError(
                f"The plan failed its check and is withheld. This is a fault in Kerbline.\n{listed}"
            )
        return result

    def _with_remarks(self, scenario: Scenario, plan: Plan, said: Remarked) -> Plan:
        if self._shapes:
            return plan
        notes = [f"Planned with the method: {TITLES.get(self._name, self._name)}.", *said.notes]
        notes += cost_notes(scenario, plan) if self._name == "nearest" else []
        bound = plan.lower_bound
        if said.proof and said.proof.fleet and len(self.job.town.fleet) == 1:
            bound = replace(bound, shifts=len(plan.shifts), trucks=plan.trucks)
        return replace(plan, notes=(*notes, *plan.notes), lower_bound=bound, method=self._name)
