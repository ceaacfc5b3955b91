"""Routes for several scenarios. Each holds the best of all the routes offered that fit it."""

from collections.abc import Callable
from itertools import takewhile

from solver.model.scenario import Scenario
from solver.routing.route_transfer import UntimedRoute
from solver.search.solution import Rank, ShiftRoute, Solution, measure, rank
from solver.studies.solving.planners import PreparedScenario


class SolutionPool:
    def __init__(self, layout: Callable[[Scenario], PreparedScenario]) -> None:
        self._layout = layout
        self.solutions: dict[Scenario, Solution] = {}
        self.ranks: dict[Scenario, Rank] = {}

    def offer(self, scenario: Scenario, solution: Solution) -> None:
        """Hold a feasible solution if it is the scenario's best, and pass it on to all that it fits."""
        is_new = scenario not in self.ranks
        if not self._improve(scenario, solution):
            return
        for giver in self.ranks if is_new else ():
            self._pass_on(giver, scenario)
        givers = [scenario]
        while givers:
            giver = givers.pop()
            size = self.ranks[giver].unserved_tasks
            for taker in self.ranks:
                # What is cut down to fit one scenario is a new solution, which the others have not seen.
                if self._pass_on(giver, taker) and self.ranks[taker].unserved_tasks != size:
                    givers.append(taker)

    def untimed(self, giver: Scenario, taker: Scenario) -> list[UntimedRoute]:
        _, handover, problem = self._layout(taker)
        return handover.take(problem, self._layout(giver).handover, self.solutions[giver])

    def _pass_on(self, giver: Scenario, taker: Scenario) -> bool:
        """Every pair of a study comes here, so routes are timed only while they stand a chance."""
        if giver is taker:
            return False
        problem, routes = self._layout(taker).problem, self.untimed(giver, taker)
        if (
            rank(problem, tuple(ShiftRoute(*route, 0) for route in routes)).without_time
            > self.ranks[taker].without_time
        ):
            return False
        shifts = tuple(
            takewhile(lambda shift: shift.feasible, (measure(problem, *route) for route in routes))
        )
        return len(shifts) == len(routes) and self._improve(taker, shifts)

    def _improve(self, scenario: Scenario, solution: Solution) -> bool:
        new = rank(self._layout(scenario).problem, solution)
        if scenario in self.ranks and new >= self.ranks[scenario]:
            return False
        self.solutions[scenario], self.ranks[scenario] = solution, new
        return True
