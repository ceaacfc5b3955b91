"""Solve scenarios that differ in the shift limit alone together, so that each fleet is solved only once."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from solver.model.plan import Plan
from solver.model.scenario import Scenario
from solver.model.work import Budget, Progress, Watch
from solver.routing.fleet_notes import fleet_notes
from solver.routing.route_transfer import RouteTransfer
from solver.routing.shape_preferences import shape_preferences_of
from solver.search.fleet.attempts import UNSHAPED_SPEEDUP, FleetAttempt, iterations_in
from solver.search.fleet.staircase import Staircase
from solver.search.fleet.steps import FleetPlan, WantedLimits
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
        wishes = [shape_preferences_of(*pair) for pair in zip(scenarios, self.problems, strict=True)]
        pricing = partial(self.planner.price, scenarios[-1], self.problems[-1])
        self.staircase = Staircase(
            self.problems, wanted, wishes, self.planner.graph, pricing, iterations_in(budget)
        )
        self.starts: list[Solution] = []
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
                self.staircase.offer(
                    tuple(ShiftRoute(*route, 0, day=old.day) for route, old in pairs), rough=False
                )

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


def solution_of_plan(plan: Plan, handover: RouteTransfer, problem: Problem) -> Solution:
    """A plan as the search's solution, with its times not yet measured. Empty if the problem lacks a task or truck."""
    routes = handover.from_plan(problem, plan)
    if len(routes) < len(plan.shifts):
        return ()
    shifts = tuple(
        ShiftRoute(*route, 0, day=old.day - 1) for route, old in zip(routes, plan.shifts, strict=True)
    )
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
    for first in range(0, len(all_series), width := executor.width):
        waves = {
            series: series.staircase.batches(series.starts) for series in all_series[first : first + width]
        }
        attempts_made = dict.fromkeys(waves, 0)
        while not watch.cancelled:
            wave, jobs = list[tuple[LimitSeries, FleetAttempt, float]](), list[SolveFleet]()
            done = 1 - sum(series.staircase.budget_left for series in all_series[first:]) / len(all_series)
            for series in waves:
                attempts = next(waves[series], [])
                for attempt, threads in zip(attempts, _threads(series, len(attempts)), strict=True):
                    # On the clock, solves that run side by side each get more of the time.
                    time_factor = max(series.budget.workers / threads, min(width, len(attempts) * len(waves)))
                    budget = series.budget.part(attempt.share * (time_factor if series.budget.seconds else 1))
                    budget = replace(budget, seed=budget.seed + 1000 * attempts_made[series], threads=threads)
                    attempts_made[series] += 1
                    shares = (done, min(done + attempt.share / len(all_series), 1))
                    done = shares[1]
                    wave.append((series, attempt, time_factor))
                    jobs.append(_work(series, attempt, budget, table_iterations, shares))
            if not jobs:
                break
            at_once = all_series[first].budget.workers // jobs[0].budget.workers
            runner = Threads(at_once) if width == 1 and isinstance(executor, Threads) else executor
            for number, (outcome, seconds, cut_short) in runner.run(jobs, _monotonic(watch)):
                series, attempt, time_factor = wave[number]
                # A search that was cut short would show too many trucks beside the others.
                if not cut_short or not any(other.staircase.steps.solved for other in all_series):
                    allowed_s = series.budget.seconds
                    series.staircase.take(
                        attempt, outcome, seconds / time_factor / allowed_s if allowed_s else None
                    )
                    watch.report(
                        Progress("Searching for routes", max(jobs[number].shares[1], watch.latest.share or 0))
                    )
                    yield series


def _threads(series: LimitSeries, attempts: int) -> list[int]:
    """The threads for each of several attempts. Searches side by side use threads better than one in parts does."""
    threads = series.budget.workers
    last = attempts % threads
    return [1] * (attempts - last) + [threads // max(last, 1)] * last


def _monotonic(watch: Watch) -> Watch:
    """A watch whose progress never falls, as it would with searches that run side by side."""
    return watch.within(lambda now: replace(now, share=max(now.share or 0, watch.latest.share or 0)))


def _work(
    series: LimitSeries,
    attempt: FleetAttempt,
    budget: Budget,
    table_iterations: float,
    shares: tuple[float, float],
) -> SolveFleet:
    scenarios = tuple(series.scenarios[limit] for limit in attempt.limits)
    return SolveFleet(
        series.planners,
        scenarios,
        attempt,
        budget,
        table_iterations,
        series.labels[attempt.limits[0]],
        shares,
    )
