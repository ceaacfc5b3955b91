"""The scenarios that a study has tried. Each holds the best of all the routes found that fit it."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from solver.model.plan import Plan
from solver.model.scenario import Scenario
from solver.model.streets import Streets
from solver.model.work import Budget, Progress, Watch
from solver.search.effort import Effort
from solver.search.incumbent import SEARCHING
from solver.search.shaping import SHAPING
from solver.search.solution import Rank, Solution, is_feasible, measure, served
from solver.studies.executor import Executor, Threads
from solver.studies.planners import Layout, Planners, Solve, Solved
from solver.studies.pool import Pool

_LEAST_SECONDS = 0.01


class Attempt(NamedTuple):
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
        tables: int = 1,
        for_shaping: float = 0.3,
    ) -> None:
        """`tables` is how many different sets of travel times the study will need.

        `for_shaping` is the share of the budget that is kept back for `shape`.
        """
        self.watch, self._executor = watch or Watch(), executor or Threads()
        # A worker's own number of cores must not change the result.
        self._budget = replace(budget or Budget(), threads=(budget or Budget()).workers)
        self._effort = effort = Effort.of(self._budget)
        self._table_iterations = effort.in_iterations(effort.total) * self._budget.workers / tables
        self._planners = Planners(scenario, streets)
        #: The shortest routes, which tell what is possible; and those that are tidied, which are shown.
        self._plain, self._shaped = Pool(self.layout), Pool(self.layout)
        self._plans: dict[Scenario, tuple[Solution, Plan]] = {}
        self.searches = Counter[Scenario]()
        #: The share of the budget that is not yet spent.
        self.left = 1.0
        wished = scenario.tidiness or scenario.even_days.rule != "off"
        self._for_shaping = for_shaping if wished else 0.0

    @property
    def free(self) -> float:
        """The share of the budget that is left for searches."""
        return self.left - self._for_shaping

    def __contains__(self, scenario: Scenario) -> bool:
        return scenario in self._plain.ranks

    def layout(self, scenario: Scenario) -> Layout:
        return self._planners.layout(scenario, self.watch)

    def solution(self, scenario: Scenario) -> Solution:
        return self._plain.solutions[scenario]

    def rank(self, scenario: Scenario) -> Rank:
        return self._plain.ranks[scenario]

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
            if plan.shortest_seconds is not None:
                self._shaped.offer(scenario, shifts)

    def hand(self, giver: Scenario, taker: Scenario) -> Solution:
        """The giver's routes under the taker's limits, which they may break."""
        problem = self.layout(taker).problem
        return tuple(measure(problem, *route) for route in self._plain.untimed(giver, taker))

    def search(self, wave: Mapping[Scenario, Attempt], share: float) -> Iterator[Scenario]:
        """Search each scenario for a share of the whole budget, and yield it once its result is in.

        Starts are fixed before the first search and results are taken in order, so that with a budget in
        iterations the executor makes no difference.
        """
        for scenario, solved in self._run(wave, share, shaping=False):
            # A first search that was cut short would show too many trucks beside the others.
            if solved.cut_short and self._plain.ranks and scenario not in self:
                continue
            self.searches[scenario] += not solved.cut_short
            self.offer(scenario, solved.solution)
            self._report(SEARCHING)
            yield scenario

    def shape(self, labels: Mapping[Scenario, str]) -> None:
        """Spend the rest of the budget on tidying and evening the routes that these scenarios hold."""
        held = [one for one in labels if self._for_shaping and one in self]
        wave = {one: Attempt(labels[one]) for one in held if len(self.solution(one)) > 1}
        share = max(self.left, self._for_shaping / 2) / max(self.rounds(len(wave)), 1)
        for scenario, solved in self._run(wave, share, shaping=True):
            if not solved.cut_short:
                self._shaped.offer(scenario, solved.solution)
                self.offer(scenario, solved.solution)

    def _run(
        self, wave: Mapping[Scenario, Attempt], share: float, *, shaping: bool
    ) -> Iterator[tuple[Scenario, Solved]]:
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
                shaping,
            )
            for number, (scenario, (label, near)) in enumerate(wave.items())
        ]
        self._report(SHAPING if shaping else SEARCHING)
        for number, solved in self._executor.run(works, self.watch):
            spent = solved.seconds / effort.total * step / share if effort.timed else step
            self.left = max(self.left - spent, 0.0)
            yield scenarios[number], solved

    def offer(self, scenario: Scenario, solution: Solution) -> None:
        """Hold a feasible solution if it is the scenario's best, and pass it on to all that it fits."""
        self._plain.offer(scenario, solution)

    def plan(self, scenario: Scenario) -> Plan:
        """The best so far, which has passed the checker. It is a tidied one unless that needs more shifts."""
        shaped = self._shaped.ranks.get(scenario)
        tidied = shaped is not None and shaped[:-1] <= self.rank(scenario)[:-1]
        solution = (self._shaped if tidied else self._plain).solutions[scenario]
        if scenario not in self._plans or self._plans[scenario][0] is not solution:
            planner, _, problem = self.layout(scenario)
            checking = self.watch.within(lambda progress: replace(progress, share=1 - self.left))
            self._plans[scenario] = solution, planner.finish(scenario, problem, solution, checking)
        plan = self._plans[scenario][1]
        return replace(plan, shortest_seconds=self.rank(scenario).time) if tidied else plan

    def _report(self, stage: str) -> None:
        self.watch.report(Progress(stage, 1 - self.left))
