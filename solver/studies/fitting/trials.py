"""Solve the scenario variants that `fit` tries, within one budget, and turn their routes into checked plans."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from solver.model.plan import Plan
from solver.model.scenario import Scenario
from solver.model.streets import Streets
from solver.model.work import Budget, Progress, Watch
from solver.search.default_budget import budget_for
from solver.search.fleet import attempts
from solver.search.fleet.steps import WantedLimits
from solver.search.incumbent import SEARCHING
from solver.search.solution import Solution, is_feasible, measure, remeasure
from solver.studies.executor import Executor, Threads
from solver.studies.fitting.solution_pool import SolutionPool
from solver.studies.solving.limit_series import LimitSeries, solution_of_plan, solve_series
from solver.studies.solving.planners import Planners, PreparedScenario, SolveFleet

#: The usual work, in plans' worth.
_PLANS = 3
#: The share of the budget that is kept back for `polish`.
_POLISH_SHARE = 0.3


class SearchRequest(NamedTuple):
    """How to search one trial scenario."""

    label: str  # for the progress line
    start_from: Sequence[Scenario] = ()  # whose routes to start from, beside its own


class Trials:
    """The scenarios tried so far, each with the best routes found that fit it, and the budget that is left."""

    def __init__(
        self,
        scenario: Scenario,
        streets: Streets,
        budget: Budget | None,
        watch: Watch | None,
        executor: Executor | None,
    ) -> None:
        self.watch, self._executor = watch or Watch(), executor or Threads()
        self._planners = Planners(scenario, streets)
        budget = budget_for(self.prepared(scenario).problem, budget, _PLANS)
        # A worker's own number of cores must not change the result.
        self._budget = replace(budget, threads=budget.workers)
        #: The shortest routes, which tell what is possible.
        self._pool = SolutionPool(self.prepared)
        self._known: dict[Scenario, Plan] = {}
        self._polished: dict[Scenario, Plan] = {}
        self._plans: dict[Scenario, tuple[Solution, Plan]] = {}
        self.searches = Counter[Scenario]()
        #: The share of the budget that is left for searches.
        self.share_left = 1 - _POLISH_SHARE

    def __contains__(self, scenario: Scenario) -> bool:
        return scenario in self._pool.ranks

    def prepared(self, scenario: Scenario) -> PreparedScenario:
        return self._planners.prepare(scenario, self.watch)

    def solution(self, scenario: Scenario) -> Solution:
        return self._pool.solutions[scenario]

    def budget_turns(self, searches: int) -> int:
        """How many searches' worth of the budget it takes to run so many together."""
        return -(-searches // self._executor.width) if self._budget.seconds else searches

    def add_known(self, scenario: Scenario, plan: Plan) -> None:
        """Take in the routes of an earlier plan. They are timed afresh, and ignored unless all still fit."""
        _, transfer, problem = self.prepared(scenario)
        shifts = tuple(
            remeasure(problem.for_old_routes(), shift) for shift in solution_of_plan(plan, transfer, problem)
        )
        if is_feasible(shifts) and len(shifts) == len(plan.shifts):
            self.offer(scenario, shifts)
            self._known[scenario] = plan

    def transferred(self, source: Scenario, target: Scenario) -> Solution:
        """The source's routes under the target's limits, which they may break."""
        problem = self.prepared(target).problem
        return tuple(measure(problem, *route) for route in self._pool.untimed(source, target))

    def search(self, requests: Mapping[Scenario, SearchRequest], share: float) -> None:
        """Search each scenario for a share of the whole budget.

        Starts are fixed before the first search and results are taken in order, so that with a budget in
        iterations the executor makes no difference.
        """
        if not requests or self.watch.cancelled:
            return
        scenarios, budget = list(requests), self._budget
        step = share * self.budget_turns(len(requests)) / len(requests)  # the progress that each one makes
        done, seed, works = 1 - _POLISH_SHARE - self.share_left, budget.seed + self.searches.total(), []
        for number, (scenario, (label, start_from)) in enumerate(requests.items()):
            sources = dict.fromkeys((scenario, *start_from))
            starts = tuple(self.transferred(source, scenario) for source in sources if source in self)
            attempt = attempts.FleetAttempt("plain", (0,), starts)
            part = replace(budget.part(share), seed=seed + number)
            iterations = attempts.UNSHAPED_SPEEDUP * attempts.iterations_in(budget)
            progress = done + number * step, done + (number + 1) * step
            works.append(SolveFleet(self._planners, (scenario,), attempt, part, iterations, label, progress))
        for number, (outcome, seconds, cut_short) in self._executor.run(works, self.watch):
            scenario = scenarios[number]
            spent = seconds / budget.seconds * step / share if budget.seconds else step
            self.share_left = max(self.share_left - spent, 0.0)
            # A first search that was cut short would show too many trucks beside the others.
            if cut_short and self._pool.ranks and scenario not in self:
                continue
            if not cut_short:
                self.searches[scenario] += 1
            self.offer(scenario, outcome.shortest)
            self.watch.report(Progress(SEARCHING, 1 - _POLISH_SHARE - self.share_left))

    def polish(self, labels: Mapping[Scenario, str]) -> None:
        """Search these scenarios for plans fit to adopt, which collect no less than their routes so far."""
        held, rows, only_limit = [one for one in labels if one in self], [], WantedLimits((0,), 0)
        for scenario in held:
            budget = self._budget.part(_POLISH_SHARE / len(held))
            row = LimitSeries(self._planners, [scenario], only_limit, [labels[scenario]], budget, self.watch)
            rows.append(row)
            row.starts.append(self.solution(scenario))
            row.staircase.offer(self.solution(scenario), rough=True)
            if known := self._known.get(scenario):
                row.offer_plan(known, rough=False)
        # The searches' progress has come further than this stage's would say.
        watch = self.watch.within(lambda now: replace(now, share=1 - _POLISH_SHARE - self.share_left))
        list(solve_series(rows, self._executor, watch))
        for scenario, row in zip(held, rows, strict=True):
            if best := row.staircase.steps.at(0):
                self._polished[scenario] = row.plan(0)
                self.offer(scenario, best.solution)

    def offer(self, scenario: Scenario, solution: Solution) -> None:
        self._pool.offer(scenario, solution)

    def plan(self, scenario: Scenario) -> Plan:
        """The scenario's checked plan: the polished one, or else that of the shortest routes so far."""
        solution = self.solution(scenario)
        if scenario in self._polished:
            return self._polished[scenario]
        if scenario not in self._plans or self._plans[scenario][0] is not solution:
            planner, _, problem = self.prepared(scenario)
            checking = self.watch.within(lambda progress: replace(progress, share=self.watch.latest.share))
            self._plans[scenario] = solution, planner.finish(scenario, problem, solution, checking)
        return self._plans[scenario][1]
