"""Run one shared search for scenarios that differ only in the shift limit, so that each fleet is solved only once."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from solver.model.plan import Plan
from solver.model.scenario import Scenario
from solver.model.work import Budget, Progress, Watch
from solver.routing.fleet_notes import fleet_notes
from solver.routing.route_transfer import RouteTransfer
from solver.search.fleet.attempts import UNSHAPED_SPEEDUP, FleetAttempt, iterations_in
from solver.search.fleet.staircase import Batch
from solver.search.fleet.steps import FleetPlan, WantedLimits
from solver.search.incumbent import SEARCHING
from solver.search.problem import Problem
from solver.search.solution import ShiftRoute, Solution, served
from solver.studies.executor import Executor, Threads
from solver.studies.solving.planners import Planners, SolveFleet


class LimitSeries:
    """Scenarios that differ in the shift limit alone, with the search that they share and its plans so far."""

    def __init__(
        self,
        planners: Planners,
        scenarios: Sequence[Scenario],
        wanted: WantedLimits,
        labels: Sequence[str],
        budget: Budget,
        watch: Watch,
    ) -> None:
        """The scenarios' limits rise, and each has a label for the progress line. `budget` is for this series alone."""
        self.planners, self.scenarios, self.wanted, self.labels = planners, scenarios, wanted, labels
        self.budget, self._watch = budget, watch
        prepared = [planners.prepare(scenario, watch) for scenario in scenarios]
        self.planner, self.transfer = prepared[0].planner, prepared[0].transfer
        self.problems = [one.problem for one in prepared]
        self.staircase = self.planner.staircase(scenarios, self.problems, wanted, budget)
        self.starts: list[Solution] = []
        self._seeds = count(budget.seed, 1000)  # one for each attempt
        self._plans: dict[int, tuple[tuple[FleetPlan, list[str]], Plan]] = {}

    def offer_plan(self, plan: Plan, *, rough: bool) -> None:
        """Take in an earlier plan's routes, if they all still fit. `rough` ones were neither tidied nor evened."""
        self.staircase.offer(solution_of_plan(plan, self.transfer, self.problems[-1]), rough=rough)

    def offer_plans_of(self, other: "LimitSeries") -> None:
        """Take in each of another series' plans that fits here as it is."""
        steps = (other.staircase.steps.at(limit) for limit in other.wanted.limits)
        for best in dict.fromkeys(one for one in steps if one and not one.rough):
            routes = self.transfer.take(self.problems[-1], other.transfer, best.solution)
            if len(routes) == len(best.solution):
                pairs = zip(routes, best.solution, strict=True)
                solution = tuple(ShiftRoute(*route, 0, day=old.day) for route, old in pairs)
                self.staircase.offer(solution, rough=False)

    def plan(self, limit: int) -> Plan:
        """The best plan so far at that limit, which must have one. It has passed the checker."""
        best = self.staircase.steps.at(limit)
        assert best
        chosen = best, fleet_notes(self.staircase.steps, limit, best)
        if limit not in self._plans or self._plans[limit][0] != chosen:
            checking = self._watch.within(lambda now: replace(now, share=self._watch.latest.share))
            scenario, problem = self.scenarios[limit], self.problems[limit]
            plan = self.planner.finish(
                scenario, problem, best.solution, checking, shortest=best.shortest, notes=chosen[1]
            )
            self._plans[limit] = chosen, plan
        return self._plans[limit][1]

    def searches(self, batch: Batch, side_by_side: int) -> Iterator["_Search"]:
        """Give each attempt its budget, if the executor will run so many searches side by side."""
        # Searches on a thread each do more than one search in parts, so only the last few get several threads.
        workers = self.budget.workers
        last = len(batch) % workers
        all_threads = [1] * (len(batch) - last) + [workers // max(last, 1)] * last
        for attempt, threads in zip(batch, all_threads, strict=True):
            time_factor = max(workers / threads, side_by_side) if self.budget.seconds else 1
            budget = replace(self.budget.part(attempt.share * time_factor), threads=threads)
            yield _Search(self, attempt, replace(budget, seed=next(self._seeds)), time_factor)


class _Search(NamedTuple):
    series: LimitSeries
    attempt: FleetAttempt
    budget: Budget
    time_factor: float  # on the clock, searches that run side by side each get so many times their share


def solution_of_plan(plan: Plan, transfer: RouteTransfer, problem: Problem) -> Solution:
    """A plan as the search's solution, with its times not yet measured. Empty if the problem lacks a task or truck."""
    routes = transfer.from_plan(problem, plan)
    if len(routes) < len(plan.shifts):
        return ()
    pairs = zip(routes, plan.shifts, strict=True)
    shifts = tuple(ShiftRoute(*route, 0, day=old.day - 1) for route, old in pairs)
    collected = sum(step.kind == "collect" for shift in plan.shifts for step in shift.steps)
    return shifts if len(served(problem, shifts)) == collected else ()


def solve_series(
    all_series: Sequence[LimitSeries], executor: Executor, watch: Watch, tables: int = 1
) -> Iterator[LimitSeries]:
    """Run the searches, and yield a series whenever one of its results is in.

    `tables` is how many sets of travel times they need. The attempts of each batch are fixed before the first runs
    and taken in order, so that with a budget in iterations the executor makes no difference.
    """
    table_iterations = UNSHAPED_SPEEDUP * sum(iterations_in(series.budget) for series in all_series) / tables
    # Progress would go back and forth with searches that run side by side.
    rising = watch.within(lambda now: replace(now, share=max(now.share or 0, watch.latest.share or 0)))
    for first in range(0, len(all_series), width := executor.width):
        batches = {one: one.staircase.batches(one.starts) for one in all_series[first : first + width]}
        while not watch.cancelled:
            searches: list[_Search] = []
            for series in batches:
                batch = next(batches[series], [])
                searches += series.searches(batch, min(width, len(batch) * len(batches)))
            if not searches:
                break
            done = 1 - sum(series.staircase.budget_left for series in all_series[first:]) / len(all_series)
            jobs = _jobs(searches, table_iterations, done, len(all_series))
            at_once = all_series[first].budget.workers // jobs[0].budget.workers
            runner = Threads(at_once) if width == 1 and isinstance(executor, Threads) else executor
            for number, (outcome, seconds, cut_short) in runner.run(jobs, rising):
                # A search that was cut short would show too many trucks beside the others.
                if cut_short and any(other.staircase.steps.solved for other in all_series):
                    continue
                series, attempt, _, time_factor = searches[number]
                spent = seconds / time_factor / series.budget.seconds if series.budget.seconds else None
                series.staircase.take(attempt, outcome, spent)
                rising.report(Progress(SEARCHING, jobs[number].shares[1]))
                yield series


def _jobs(searches: list[_Search], table_iterations: float, done: float, rows: int) -> list[SolveFleet]:
    """The searches as work for an executor. Their progress counts on from the share of the study that is `done`."""
    jobs = []
    for series, attempt, budget, _ in searches:
        scenarios = tuple(series.scenarios[limit] for limit in attempt.limits)
        label, shares = series.labels[attempt.limits[0]], (done, min(done + attempt.share / rows, 1))
        jobs.append(SolveFleet(series.planners, scenarios, attempt, budget, table_iterations, label, shares))
        done = shares[1]
    return jobs
