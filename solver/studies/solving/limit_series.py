"""Scenarios that differ in the shift limit alone, solved together as one staircase."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from solver.model.plan import Plan
from solver.model.scenario import Scenario
from solver.model.work import Budget, Progress, Watch
from solver.routing.plan_notes import fleet_notes
from solver.routing.route_transfer import Handover
from solver.routing.shape_preferences import wishes_of
from solver.search.fleet.attempts import UNSHAPED_SPEEDUP, FleetAttempt, iterations_in
from solver.search.fleet.staircase import Staircase, WantedLimits
from solver.search.fleet.steps import FleetPlan
from solver.search.problem import Problem
from solver.search.solution import ShiftRoute, Solution, served
from solver.studies.executor import Executor, Threads
from solver.studies.solving.planners import Planners, SolveFleet


class LimitSeries:
    def __init__(
        self,
        planners: Planners,
        scenarios: Sequence[Scenario],
        wanted: WantedLimits,
        labels: Sequence[str],
        budget: Budget,
        watch: Watch,
    ) -> None:
        """The scenarios' limits rise, and each has a label for the progress line. `budget` is the row's own."""
        self.planners, self.scenarios, self.wanted, self.labels = planners, scenarios, wanted, labels
        self.budget, self._watch = budget, watch
        layouts = [planners.layout(scenario, watch) for scenario in scenarios]
        self.planner, self.handover = layouts[0].planner, layouts[0].handover
        self.problems = [layout.problem for layout in layouts]
        wishes = [wishes_of(*pair) for pair in zip(scenarios, self.problems, strict=True)]
        pricing = partial(self.planner.price, scenarios[-1], self.problems[-1])
        self.stairs = Staircase(
            self.problems, wanted, wishes, self.planner.graph, pricing, iterations_in(budget)
        )
        self.starts: list[Solution] = []
        self._plans: dict[int, tuple[tuple[FleetPlan, list[str]], Plan]] = {}

    def know(self, plan: Plan, *, rough: bool) -> None:
        """Take in an earlier plan's routes, if they all still fit. `rough` ones were neither tidied nor evened."""
        self.stairs.offer(routes_of(plan, self.handover, self.problems[-1]), rough=rough)

    def take_from(self, other: "LimitSeries") -> None:
        """Each of the other's plans that fits here as it is."""
        steps = (other.stairs.steps.at(limit) for limit in other.wanted.limits)
        for best in dict.fromkeys(one for one in steps if one and not one.rough):
            routes = self.handover.take(self.problems[-1], other.handover, best.solution)
            if len(routes) == len(best.solution):
                pairs = zip(routes, best.solution, strict=True)
                self.stairs.offer(
                    tuple(ShiftRoute(*route, 0, day=old.day) for route, old in pairs), rough=False
                )

    def plan(self, limit: int) -> Plan:
        """The best so far, which has passed the checker. The limit must have one."""
        best = self.stairs.steps.at(limit)
        assert best
        chosen = best, fleet_notes(self.stairs.steps, limit, best)
        if limit not in self._plans or self._plans[limit][0] != chosen:
            checking = self._watch.within(lambda now: replace(now, share=self._watch.latest.share))
            scenario, problem = self.scenarios[limit], self.problems[limit]
            plan = self.planner.finish(
                scenario, problem, best.solution, checking, shortest=best.shortest, notes=chosen[1]
            )
            self._plans[limit] = chosen, plan
        return self._plans[limit][1]


def routes_of(plan: Plan, handover: Handover, problem: Problem) -> Solution:
    """A plan's shifts, yet to be measured. Nothing if the problem lacks any of their tasks or trucks."""
    routes = handover.take_plan(problem, plan)
    if len(routes) < len(plan.shifts):
        return ()
    shifts = tuple(
        ShiftRoute(*route, 0, day=old.day - 1) for route, old in zip(routes, plan.shifts, strict=True)
    )
    collected = sum(step.kind == "collect" for shift in plan.shifts for step in shift.steps)
    return shifts if len(served(problem, shifts)) == collected else ()


def solve_series(
    rows: Sequence[LimitSeries], executor: Executor, watch: Watch, tables: int = 1
) -> Iterator[LimitSeries]:
    """Yields a row whenever one of its solves is in. `tables` is how many sets of travel times they need.

    A wave's attempts are fixed before the first runs and taken in order, so that with a budget in iterations the
    executor makes no difference.
    """
    table_iterations = UNSHAPED_SPEEDUP * sum(iterations_in(row.budget) for row in rows) / tables
    for first in range(0, len(rows), width := executor.width):
        waves = {row: row.stairs.waves(row.starts) for row in rows[first : first + width]}
        made = dict.fromkeys(waves, 0)
        while not watch.cancelled:
            wave, works = list[tuple[LimitSeries, FleetAttempt, float]](), list[SolveFleet]()
            done = 1 - sum(row.stairs.left for row in rows[first:]) / len(rows)
            for row in waves:
                attempts = next(waves[row], [])
                for attempt, threads in zip(attempts, _threads(row, len(attempts)), strict=True):
                    # On the clock, solves that run side by side each get more of the time.
                    abreast = max(row.budget.workers / threads, min(width, len(attempts) * len(waves)))
                    budget = row.budget.part(attempt.share * (abreast if row.budget.seconds else 1))
                    budget = replace(budget, seed=budget.seed + 1000 * made[row], threads=threads)
                    shares, made[row] = (
                        (done, done := min(done + attempt.share / len(rows), 1)),
                        made[row] + 1,
                    )
                    wave.append((row, attempt, abreast))
                    works.append(_work(row, attempt, budget, table_iterations, shares))
            if not works:
                break
            lanes = rows[first].budget.workers // works[0].budget.workers
            runner = Threads(lanes) if width == 1 and isinstance(executor, Threads) else executor
            for number, (outcome, seconds, cut_short) in runner.run(works, _never_back(watch)):
                row, attempt, abreast = wave[number]
                # A search that was cut short would show too many trucks beside the others.
                if not cut_short or not any(other.stairs.steps.solved for other in rows):
                    row.stairs.take(
                        attempt, outcome, row.budget.seconds and seconds / abreast / row.budget.seconds
                    )
                    watch.report(
                        Progress(
                            "Searching for routes", max(works[number].shares[1], watch.latest.share or 0)
                        )
                    )
                    yield row


def _threads(row: LimitSeries, attempts: int) -> list[int]:
    """For each of a wave's attempts. Solves side by side use threads better than one solve in parts does."""
    threads = row.budget.workers
    last = attempts % threads
    return [1] * (attempts - last) + [threads // max(last, 1)] * last


def _never_back(watch: Watch) -> Watch:
    """Solves that run side by side would make the share of the work that is done jump to and fro."""
    return watch.within(lambda now: replace(now, share=max(now.share or 0, watch.latest.share or 0)))


def _work(
    row: LimitSeries,
    attempt: FleetAttempt,
    budget: Budget,
    table_iterations: float,
    shares: tuple[float, float],
) -> SolveFleet:
    scenarios = tuple(row.scenarios[limit] for limit in attempt.limits)
    return SolveFleet(
        row.planners, scenarios, attempt, budget, table_iterations, row.labels[attempt.limits[0]], shares
    )
