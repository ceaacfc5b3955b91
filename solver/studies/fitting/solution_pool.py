"""Keep the best solution for each trial scenario. Routes found for one scenario are reused for any other they fit."""

from collections.abc import Callable
from itertools import takewhile

from solver.model.scenario import Scenario
from solver.routing.route_transfer import UntimedRoute
from solver.search.solution import Rank, ShiftRoute, Solution, measure, rank
from solver.studies.solving.planners import PreparedScenario


class SolutionPool:
    """Holds for each scenario the best of all the solutions offered that fit it."""

    def __init__(self, prepare: Callable[[Scenario], PreparedScenario]) -> None:
        self._prepare = prepare
        self.solutions: dict[Scenario, Solution] = {}
        self.ranks: dict[Scenario, Rank] = {}

    def offer(self, scenario: Scenario, solution: Solution) -> None:
        """Hold a feasible solution if it is the scenario's best, and pass it on to all that it fits."""
        is_new = scenario not in self.ranks
        if not self._improve(scenario, solution):
            return
        for source in self.ranks if is_new else ():
            self._pass_on(source, scenario)
        sources = [scenario]
        while sources:
            source = sources.pop()
            unserved_before = self.ranks[source].unserved_tasks
            for target in self.ranks:
                # What is cut down to fit one scenario is a new solution, which the others have not seen.
                if self._pass_on(source, target) and self.ranks[target].unserved_tasks != unserved_before:
                    sources.append(target)

    def untimed(self, source: Scenario, target: Scenario) -> list[UntimedRoute]:
        """The source's routes in terms of the target's tasks, not yet timed."""
        _, transfer, problem = self._prepare(target)
        return transfer.take(problem, self._prepare(source).transfer, self.solutions[source])

    def _pass_on(self, source: Scenario, target: Scenario) -> bool:
        """Whether the source's routes improve the target's. They are timed only if they could, which is slow."""
        if source is target:
            return False
        problem, routes = self._prepare(target).problem, self.untimed(source, target)
        at_best = rank(problem, tuple(ShiftRoute(*route, 0) for route in routes))
        if at_best.without_time > self.ranks[target].without_time:
            return False
        shifts = tuple(
            takewhile(lambda shift: shift.feasible, (measure(problem, *route) for route in routes))
        )
        return len(shifts) == len(routes) and self._improve(target, shifts)

    def _improve(self, scenario: Scenario, solution: Solution) -> bool:
        new = rank(self._prepare(scenario).problem, solution)
        if scenario in self.ranks and new >= self.ranks[scenario]:
            return False
        self.solutions[scenario], self.ranks[scenario] = solution, new
        return True
