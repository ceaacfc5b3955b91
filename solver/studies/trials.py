"""The scenarios that a study has tried. Each holds the best of all the routes found that fit it."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import takewhile
from typing import NamedTuple

from solver.model.plan import Plan
from solver.model.scenario import Scenario
from solver.model.streets import Streets
from solver.model.work import Budget, Progress, Watch
from solver.routing.handover import Untimed
from solver.search.effort import Effort
from solver.search.solution import Rank, Shift, Solution, is_feasible, measure, rank, served
from solver.studies.executor import Executor, Threads
from solver.studies.planners import Layout, Planners, Solve

_LEAST_SECONDS = 0.01


class Attempt(NamedTuple):
    label: str  # for the progress line
    near: Sequence[Scenario] = ()  # whose routes to start from, beside its own


@dataclass
class _Held:
    solution: Solution
    rank: Rank
    plan: Plan | None = None  # made when it is first asked for


class Trials:
    def __init__(
        self,
        scenario: Scenario,
        streets: Streets,
        budget: Budget | None,
        watch: Watch | None,
        executor: Executor | None,
        tables: int = 1,
    ) -> None:
        """`tables` is how many different sets of travel times the study will need."""
        self.watch, self._executor = watch or Watch(), executor or Threads()
        # A worker's own number of cores must not change the result.
        self._budget = replace(budget or Budget(), threads=(budget or Budget()).workers)
        self._effort = effort = Effort.of(self._budget)
        self._table_iterations = effort.in_iterations(effort.total) * self._budget.workers / tables
        self._planners = Planners(scenario, streets)
        self._held: dict[Scenario, _Held] = {}
        self.searches = Counter[Scenario]()
        #: The share of the budget that is not yet spent.
        self.left = 1.0

    def __contains__(self, scenario: Scenario) -> bool:
        return scenario in self._held

    def layout(self, scenario: Scenario) -> Layout:
        return self._planners.layout(scenario, self.watch)

    def solution(self, scenario: Scenario) -> Solution:
        return self._held[scenario].solution

    def rank(self, scenario: Scenario) -> Rank:
        return self._held[scenario].rank

    def rounds(self, searches: int) -> int:
        """How many searches' worth of the budget it takes to run so many together."""
        return -(-searches // self._executor.width) if self._effort.timed else searches

    def know(self, scenario: Scenario, plan: Plan) -> None:
        """Take in the routes of an earlier plan. They are timed afresh, and ignored unless all still fit."""
        _, handover, problem = self.layout(scenario)
        shifts = tuple(measure(problem, *route) for route in handover.take_plan(problem, plan))
        collected = sum(step.kind == "collect" for shift in plan.shifts for step in shift.steps)
        if is_feasible(shifts) and len(served(problem, shifts)) == collected:
            self.offer(scenario, shifts)

    def hand(self, giver: Scenario, taker: Scenario) -> Solution:
        """The giver's routes under the taker's limits, which they may break."""
        problem = self.layout(taker).problem
        return tuple(measure(problem, *route) for route in self._untimed(giver, taker))

    def search(self, wave: Mapping[Scenario, Attempt], share: float) -> Iterator[Scenario]:
        """Search each scenario for a share of the whole budget, and yield it once its result is in.

        Starts are fixed before the first search and results are taken in order, so that with a budget in
        iterations the executor makes no difference.
        """
        if not wave or self.watch.cancelled:
            return
        scenarios, step = list(wave), share * self.rounds(len(wave)) / len(wave)
        effort, done, seed = self._effort, 1 - self.left, self._budget.seed + self.searches.total()
        amount = Effort(max(share * effort.total, _LEAST_SECONDS * effort.timed), effort.timed)
        works = [
            Solve(
                self._planners,
                scenario,
                replace(self._budget, seed=seed + number, **amount.as_budget(self._budget.workers)),
                [self.hand(giver, scenario) for giver in dict.fromkeys((scenario, *near)) if giver in self],
                self._table_iterations,
                label,
                (done + number * step, done + (number + 1) * step),
            )
            for number, (scenario, (label, near)) in enumerate(wave.items())
        ]
        self._report("Searching for routes")
        for number, solved in self._executor.run(works, self.watch):
            scenario = scenarios[number]
            spent = solved.seconds / effort.total * step / share if effort.timed else step
            self.left = max(self.left - spent, 0.0)
            # A first search that was cut short would show too many trucks beside the others.
            if solved.cut_short and self._held and scenario not in self:
                continue
            self.searches[scenario] += not solved.cut_short
            self.offer(scenario, solved.solution)
            self._report("Searching for routes")
            yield scenario

    def offer(self, scenario: Scenario, solution: Solution) -> None:
        """Hold a feasible solution if it is the scenario's best, and pass it on to all that it fits."""
        is_new = scenario not in self
        if not self._improve(scenario, solution):
            return
        for giver in list(self._held) if is_new else ():
            self._pass_on(giver, scenario)
        givers = [scenario]
        while givers:
            giver = givers.pop()
            size = self.rank(giver).unserved_tasks
            for taker in self._held:
                # What is cut down to fit one scenario is a new solution, which the others have not seen.
                if self._pass_on(giver, taker) and self.rank(taker).unserved_tasks != size:
                    givers.append(taker)

    def plan(self, scenario: Scenario) -> Plan:
        """The best so far, which has passed the checker."""
        held = self._held[scenario]
        if held.plan is None:
            planner, _, problem = self.layout(scenario)
            checking = self.watch.within(lambda progress: replace(progress, share=1 - self.left))
            held.plan = planner.finish(scenario, problem, held.solution, checking)
        return held.plan

    def _report(self, stage: str) -> None:
        self.watch.report(Progress(stage, 1 - self.left))

    def _untimed(self, giver: Scenario, taker: Scenario) -> list[Untimed]:
        _, handover, problem = self.layout(taker)
        return handover.take(problem, self.layout(giver).handover, self._held[giver].solution)

    def _pass_on(self, giver: Scenario, taker: Scenario) -> bool:
        """Every pair of a study comes here, so routes are timed only while they stand a chance."""
        if giver is taker:
            return False
        problem, routes = self.layout(taker).problem, self._untimed(giver, taker)
        if rank(problem, tuple(Shift(*route, 0) for route in routes))[:-1] > self.rank(taker)[:-1]:
            return False
        shifts = tuple(
            takewhile(lambda shift: shift.feasible, (measure(problem, *route) for route in routes))
        )
        return len(shifts) == len(routes) and self._improve(taker, shifts)

    def _improve(self, scenario: Scenario, solution: Solution) -> bool:
        new = rank(self.layout(scenario).problem, solution)
        if scenario in self and new >= self.rank(scenario):
            return False
        self._held[scenario] = _Held(solution, new)
        return True
