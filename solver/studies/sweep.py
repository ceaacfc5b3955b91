"""Plan one scenario under several shift lengths."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace

from solver.model.clock import format_minutes, parse_minutes
from solver.model.errors import InputError
from solver.model.plan import Plan
from solver.model.scenario import Scenario
from solver.model.streets import Streets
from solver.model.work import Budget, Progress, Watch
from solver.planning import Planner
from solver.search.construct import carry_over
from solver.search.effort import Effort
from solver.search.solution import Solution, is_feasible, rank

MOST_POINTS = 50
#: The share of the budget for going up the shift lengths. The rest is for coming down again.
_UP = 0.6


@dataclass(frozen=True)
class SweepPoint:
    scenario: Scenario
    plan: Plan

    @property
    def shift_min(self) -> int:
        return self.scenario.shift_min


def sweep(
    scenario: Scenario,
    streets: Streets,
    shifts: Sequence[str],
    budget: Budget | None = None,
    watch: Watch | None = None,
    on_points: Callable[[list[SweepPoint]], None] | None = None,
) -> list[SweepPoint]:
    """A checked plan for each shift length, shortest first. None is worse than another's plan that would fit it.

    The budget is for the whole sweep. `on_points` gets the points so far whenever they change, and cancelling the
    watch returns them.
    """
    minutes = sorted({parse_minutes(shift) for shift in shifts})
    if not 1 <= len(minutes) <= MOST_POINTS:
        raise InputError(f"A sweep takes from 1 to {MOST_POINTS} shift lengths, not {len(minutes)}.")
    run = _Sweep(
        [scenario.replace(shift=format_minutes(length)) for length in minutes], streets, watch or Watch()
    )
    return run.solve(budget or Budget(), on_points or (lambda points: None))


class _Sweep:
    def __init__(self, scenarios: list[Scenario], streets: Streets, watch: Watch) -> None:
        self._scenarios, self._watch = scenarios, watch
        self._planner = Planner(scenarios[0], streets, watch)
        self._problems = [self._planner.job.problem(scenario) for scenario in scenarios]
        self._solutions: dict[int, Solution] = {}
        self._points: dict[int, SweepPoint] = {}

    def solve(self, budget: Budget, on_points: Callable[[list[SweepPoint]], None]) -> list[SweepPoint]:
        count, whole = len(self._scenarios), Effort.of(budget)
        with ThreadPoolExecutor(budget.workers) as pool:
            self._problems[0].travel.prepare(whole.in_iterations(whole.total) * budget.workers, pool, self._watch)
        # The first point starts from nothing, so it gets a double share.
        turns = [(point, _UP * (1 + (point == 0))) for point in range(count)]
        turns += [(point, 1 - _UP) for point in reversed(range(count - 1))]
        total, left = sum(share for _, share in turns), whole.left
        for turn, (point, share) in enumerate(turns):
            if self._watch.cancelled and self._points:
                break
            to_come = sum(share for _, share in turns[turn:])
            effort = Effort(max(left, 1e-3) * share / to_come, budget.iterations is None)
            portion = replace(budget, seed=budget.seed + turn, **effort.as_budget(budget.workers))
            starts = [
                self._solutions[near] for near in (point, point - 1, point + 1) if near in self._solutions
            ]
            watch = self._watch.within(self._relay(point, 1 - to_come / total, share / total))
            solution = self._planner.solve(self._problems[point], portion, starts, watch)
            left -= effort.spent if effort.timed else effort.total
            self._share(point, solution)
            on_points(self._in_order())
        return self._in_order()

    def _share(self, point: int, solution: Solution) -> None:
        """Adopt the solution for its own point, and for each other where it fits and is better."""
        for other in {point, *self._solutions}:
            problem, held = self._problems[other], self._solutions.get(other)
            offers = [solution] if held is not None else [solution, *self._solutions.values()]
            fitting = [carried for offer in offers if is_feasible(carried := carry_over(problem, offer))]
            best = min(fitting, key=lambda offer: rank(problem, offer), default=None)
            if best is not None and (held is None or rank(problem, best) < rank(problem, held)):
                scenario = self._scenarios[other]
                self._solutions[other] = best
                self._points[other] = SweepPoint(scenario, self._planner.finish(scenario, problem, best))

    def _in_order(self) -> list[SweepPoint]:
        return [self._points[point] for point in sorted(self._points)]

    def _relay(self, point: int, done: float, share: float) -> Callable[[Progress], Progress]:
        label = f"{self._scenarios[point].shift} shift"
        return lambda progress: replace(
            progress, stage=f"{progress.stage}: {label}", share=min(done + share * (progress.share or 0), 1.0)
        )
