"""The scenarios that a search for fixes has tried. Each holds the best of all the routes found that fit it."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from solver.model.plan import Plan
from solver.model.scenario import Scenario
from solver.model.streets import Streets
from solver.model.work import Budget, Progress, Watch
from solver.planning import budget_for
from solver.search.fleet import attempts
from solver.search.fleet.steps import WantedLimits
from solver.search.incumbent import SEARCHING
from solver.search.solution import Rank, Solution, is_feasible, measure, remeasure
from solver.studies.executor import Executor, Threads
from solver.studies.fitting.solution_pool import SolutionPool
from solver.studies.solving.limit_series import LimitSeries, routes_of, solve_series
from solver.studies.solving.planners import Planners, PreparedScenario, SolveFleet

#: The usual work, in plans' worth.
_PLANS = 3
#: The share of the budget that is kept back for `settle`.
_FOR_SETTLING = 0.3


class SearchRequest(NamedTuple):
    label: str  # for the progress line
    near: Sequence[Scenario] = ()  # whose routes to start from, beside its own


class Trials:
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
        budget = budget_for(self.layout(scenario).problem, budget, _PLANS)
        # A worker's own number of cores must not change the result.
        self._budget = replace(budget, threads=budget.workers)
        #: The shortest routes, which tell what is possible.
        self._plain = SolutionPool(self.layout)
        self._known: dict[Scenario, Plan] = {}
        self._settled: dict[Scenario, Plan] = {}
        self._plans: dict[Scenario, tuple[Solution, Plan]] = {}
        self.searches = Counter[Scenario]()
        #: The share of the budget that is left for searches.
        self.free = 1 - _FOR_SETTLING

    def __contains__(self, scenario: Scenario) -> bool:
        return scenario in self._plain.ranks

    def layout(self, scenario: Scenario) -> PreparedScenario:
        return self._planners.layout(scenario, self.watch)

    def solution(self, scenario: Scenario) -> Solution:
        return self._plain.solutions[scenario]

    def rank(self, scenario: Scenario) -> Rank:
        return self._plain.ranks[scenario]

    def rounds(self, searches: int) -> int:
        """How many searches' worth of the budget it takes to run so many together."""
        return -(-searches // self._executor.width) if self._budget.seconds else searches

    def know(self, scenario: Scenario, plan: Plan) -> None:
        """Take in the routes of an earlier plan. They are timed afresh, and ignored unless all still fit."""
        _, handover, problem = self.layout(scenario)
        shifts = tuple(
            remeasure(problem.for_old_routes(), shift) for shift in routes_of(plan, handover, problem)
        )
        if is_feasible(shifts) and len(shifts) == len(plan.shifts):
            self.offer(scenario, shifts)
            self._known[scenario] = plan

    def hand(self, giver: Scenario, taker: Scenario) -> Solution:
        """The giver's routes under the taker's limits, which they may break."""
        problem = self.layout(taker).problem
        return tuple(measure(problem, *route) for route in self._plain.untimed(giver, taker))

    def search(self, wave: Mapping[Scenario, SearchRequest], share: float) -> Iterator[Scenario]:
        """Search each scenario for a share of the whole budget, and yield it once its result is in.

        Starts are fixed before the first search and results are taken in order, so that with a budget in
        iterations the executor makes no difference.
        """
        if not wave or self.watch.cancelled:
            return
        scenarios, step, budget = list(wave), share * self.rounds(len(wave)) / len(wave), self._budget
        done, seed, works = 1 - _FOR_SETTLING - self.free, budget.seed + self.searches.total(), []
        for number, (scenario, (label, near)) in enumerate(wave.items()):
            starts = tuple(
                self.hand(giver, scenario) for giver in dict.fromkeys((scenario, *near)) if giver in self
            )
            works.append(
                SolveFleet(
                    self._planners,
                    (scenario,),
                    attempts.FleetAttempt("plain", (0,), starts),
                    replace(budget.part(share), seed=seed + number),
                    attempts.UNSHAPED_SPEEDUP * attempts.iterations_in(budget),
                    label,
                    (done + number * step, done + (number + 1) * step),
                )
            )
        for number, (outcome, seconds, cut_short) in self._executor.run(works, self.watch):
            scenario = scenarios[number]
            self.free = max(
                self.free - (seconds / budget.seconds * step / share if budget.seconds else step), 0.0
            )
            # A first search that was cut short would show too many trucks beside the others.
            if cut_short and self._plain.ranks and scenario not in self:
                continue
            self.searches[scenario] += not cut_short
            self.offer(scenario, outcome.shortest)
            self.watch.report(Progress(SEARCHING, 1 - _FOR_SETTLING - self.free))
            yield scenario

    def settle(self, labels: Mapping[Scenario, str]) -> None:
        """Give these scenarios plans that could be adopted, which collect no less than the routes that they hold."""
        held, rows = [one for one in labels if one in self], []
        for scenario in held:
            budget = self._budget.part(_FOR_SETTLING / len(held))
            rows.append(
                row := LimitSeries(
                    self._planners, [scenario], WantedLimits((0,), 0), [labels[scenario]], budget, self.watch
                )
            )
            row.starts.append(self.solution(scenario))
            row.stairs.offer(self.solution(scenario), rough=True)
            if known := self._known.get(scenario):
                row.know(known, rough=False)
        # The searches' progress has come further than this stage's would say.
        watch = self.watch.within(lambda now: replace(now, share=1 - _FOR_SETTLING - self.free))
        list(solve_series(rows, self._executor, watch))
        for scenario, row in zip(held, rows, strict=True):
            if best := row.stairs.steps.at(0):
                self._settled[scenario] = row.plan(0)
                self.offer(scenario, best.solution)

    def offer(self, scenario: Scenario, solution: Solution) -> None:
        """Hold a feasible solution if it is the scenario's best, and pass it on to all that it fits."""
        self._plain.offer(scenario, solution)

    def plan(self, scenario: Scenario) -> Plan:
        """The settled one, or else that of the shortest routes so far. It has passed the checker."""
        solution = self.solution(scenario)
        if scenario in self._settled:
            return self._settled[scenario]
        if scenario not in self._plans or self._plans[scenario][0] is not solution:
            planner, _, problem = self.layout(scenario)
            checking = self.watch.within(lambda progress: replace(progress, share=self.watch.latest.share))
            self._plans[scenario] = solution, planner.finish(scenario, problem, solution, checking)
        return self._plans[scenario][1]
