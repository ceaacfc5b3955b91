"""From a scenario and its streets to a checked plan."""

from collections.abc import Sequence

from solver.methods import find_method
from solver.model.errors import CheckError
from solver.model.plan import Plan
from solver.model.scenario import Scenario
from solver.model.streets import Streets
from solver.model.work import Budget, Progress, Watch
from solver.routing.assemble import assemble
from solver.routing.bounds import Bounds
from solver.routing.checker import check_plan
from solver.routing.job import Job
from solver.search.problem import Problem
from solver.search.solution import Solution, served
from solver.search.warm_up import COMPILING, is_compiled, warm_up

__all__ = ["COMPILING", "Planner", "is_compiled", "plan", "warm_up"]

_FAULTS_SHOWN = 5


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
    problem = planner.job.problem(scenario)
    return planner.finish(scenario, problem, planner.solve(problem, budget or Budget()))


class Planner:
    """The steps of `plan`, for studies that solve one town under several shift lengths."""

    def __init__(self, scenario: Scenario, streets: Streets, watch: Watch, method: str = "search") -> None:
        self._streets, self._watch, self._method = streets, watch, find_method(method)
        watch.report(Progress("Laying out the streets"))
        self.job = Job(scenario, streets)
        self._bounds = Bounds(self.job)
        warm_up(watch)
        watch.raise_if_cancelled()

    def solve(
        self, problem: Problem, budget: Budget, starts: Sequence[Solution] = (), watch: Watch | None = None
    ) -> Solution:
        return self._method(problem, budget, watch or self._watch, starts) if problem.tasks else ()

    def finish(self, scenario: Scenario, problem: Problem, solution: Solution) -> Plan:
        self._watch.report(Progress("Working out how good a plan can be"))
        bound = self._bounds.for_tasks(problem, served(problem, solution), self._watch)
        self._watch.report(Progress("Checking the plan"))
        result = assemble(self.job, scenario, problem, solution, bound)
        if faults := check_plan(scenario, self._streets, result):
            listed = "\n".join(faults[:_FAULTS_SHOWN])
            raise CheckError(
                f"The plan failed its check and is withheld. This is a fault in Kerbline.\n{listed}"
            )
        return result
