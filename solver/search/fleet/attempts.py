"""Run one search that staircase.py asks for: minimise the shifts, or make tidy routes for one given fleet."""

import math
from collections.abc import Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from solver.model.work import Budget, Watch
from solver.search.construct import recut_infeasible
from solver.search.effort import EffortMeter
from solver.search.engine import search
from solver.search.feasibility_repair import FeasibilityRepair
from solver.search.problem import Problem
from solver.search.shaping.day_zones import with_days
from solver.search.shaping.partitioner import TerritoryPartitioner
from solver.search.shaping.preferences import ShapePreferences
from solver.search.shaping.shaper import ShapedRoutes, Shaper, allowed_borders
from solver.search.shaping.task_times import without_forbidden_tasks
from solver.search.shaping.town_graph import BorderShares, TownGraph
from solver.search.solution import Fleet, Solution, fleet_of, mean_violation, rank, remeasure_all, unserved

UNSHAPED_SPEEDUP = 2.5  # an iteration with no territories to mind takes so many times less time
_SHAPED_PER_SECOND = 22_000  # about how many iterations with territories one thread makes in a second
_SEARCH_SHARE = 1 / UNSHAPED_SPEEDUP  # of an attempt in which the search's routes are then shaped
#: The moves of a drawing, for each iteration of the search that follows it. They are rounded to a power of
#: two, so that a slightly different budget gives the same drawing.
_DRAWING_MOVES = 70
#: With so many shifts, a brief search leaves a few of them over the limit even if their mean is well within it.
MANY_SHIFTS = 100
_MOST_BROKEN = 0.3  # they are repaired if they are at most this share of all
_REPAIR_SHARE = 0.4  # with this share of the attempt's effort on top


class FleetAttempt(NamedTuple):
    """One solve that a staircase asks for. The kinds are:

    - `plain`: a search for the fewest shifts and hours;
    - `reference`: a brief one that the budget's seed does not change, from which the estimates are made;
    - `fewest`: a full one, whose routes are then shaped;
    - `draw`: draw new territories for the fleet `shifts`, with times learnt from the one start, and shape them;
    - `improve`: go on shaping the one start.
    """

    kind: Literal["plain", "reference", "fewest", "draw", "improve"]
    limits: tuple[int, ...]  # rising indices of the staircase's problems. It aims at the first within reach.
    starts: tuple[Solution, ...] = ()
    shifts: Fleet = ()
    drawing: int = 0  # which of the fleet's drawings. They do not depend on the budget's seed.
    borders: BorderShares | None = None  # of the start's drawing
    share: float = 0  # of the whole budget


class AttemptResult(NamedTuple):
    """What one attempt found."""

    found: list[ShapedRoutes]  # their limits are indices into the attempt's
    closest: Solution = ()  # its state with the shortest shifts, which may break limits
    borders: BorderShares | None = None  # as drawn
    shortest: Solution = ()  # the routes before they were shaped, if they came first
    used: float = 1  # the share of its budget
    tightened: bool = False  # whether `closest` was made as short as tidiness allows


def run_attempt(
    attempt: FleetAttempt,
    problems: Sequence[Problem],
    preferences: ShapePreferences,
    graph: TownGraph,
    budget: Budget,
    watch: Watch,
) -> AttemptResult:
    """`problems` are those of the attempt's limits."""
    if attempt.kind == "reference":
        iterations = budget.iterations and round(UNSHAPED_SPEEDUP * budget.iterations)
        budget = replace(budget, seed=0, iterations=iterations)
    if attempt.kind in ("plain", "reference"):
        return AttemptResult([], shortest=search(problems[0], budget, watch, attempt.starts))
    with ThreadPoolExecutor(budget.workers) as pool:
        runner = _AttemptRunner(problems, preferences, graph, budget, pool, watch, EffortMeter.of(budget))
        if attempt.kind == "fewest":
            return runner.fewest(attempt.starts)
        if attempt.kind == "draw":
            return runner.draw(attempt.starts[0], attempt.shifts, attempt.drawing, 1)
        return runner.improve(attempt.starts[0], attempt.borders, 1)


def iterations_in(budget: Budget) -> float:
    """About how many iterations a budget buys, with territories to mind."""
    return budget.iterations or (budget.seconds or 0) * budget.workers * _SHAPED_PER_SECOND


def watch_for_part(watch: Watch, done: float, share: float) -> Watch:
    """A watch for the `share` of some work that follows what is `done`. It reports progress as of the whole."""
    return watch.within(lambda now: replace(now, share=min(done + share * (now.share or 0), 1)))


def shortest_routes(
    problem: Problem, graph: TownGraph, start: Solution, budget: Budget, watch: Watch
) -> Solution:
    """The same fleet's routes, shortened with no regard to territories, even days or prices."""
    problem = problem.without(unserved(problem, start))
    effort = EffortMeter.of(budget if budget.seconds else budget.part(UNSHAPED_SPEEDUP))
    with ThreadPoolExecutor(budget.workers) as pool:
        repair = FeasibilityRepair(problem, graph.neighbours, effort, budget, pool, watch, brief=True)
        epochs = repair.strict_epochs(start, fleet_of(problem, start), effort.total, 0.5)
        found = [one.state for one in epochs if one.feasible]
    return min([start, *found], key=lambda one: rank(problem, one).time)


@dataclass
class _AttemptRunner:
    """The kinds of attempt that shape routes. Each `share` is of the attempt's budget."""

    problems: Sequence[Problem]
    preferences: ShapePreferences
    graph: TownGraph
    budget: Budget
    pool: Executor
    watch: Watch
    effort: EffortMeter

    def draw(self, reference: Solution, shifts: Fleet, drawing: int, share: float) -> AttemptResult:
        problem, effort, spent = self.problems[0], self.effort, self.effort.spent
        moves = 2 ** round(math.log2(_DRAWING_MOVES * (share * iterations_in(self.budget))))
        reference = without_forbidden_tasks(problem, reference)
        partitioner = TerritoryPartitioner(problem, self.graph, reference, shifts, self.preferences.evenness)
        if (drawn := partitioner.routes(moves, drawing, self.pool, self.watch)) is None:
            return AttemptResult([], used=0)
        left = max(share - (effort.spent - spent) / effort.total, share / 2)
        result = self._shape(drawn, self.graph.borders(problem, drawn), left, fresh=True)
        return result if result.found or len(drawn) < MANY_SHIFTS else self._repaired(result, left)

    def improve(self, start: Solution, drawn: BorderShares | None, share: float) -> AttemptResult:
        start = with_days(self.problems[0], self.graph.places, remeasure_all(self.problems[0], start))
        return self._shape(start, drawn, share, fresh=False)

    def fewest(self, starts: Sequence[Solution]) -> AttemptResult:
        """Shaping adds no shift. In iterations, the search has the whole budget whether or not shaping follows."""
        problem, misses = self.problems[0], list[Solution]()
        if not (problem.prices or self.preferences.needs_shaping):
            plain = search(problem, self.budget, watch_for_part(self.watch, 0, 1), starts)
            return AttemptResult([ShapedRoutes(plain, 0, False)], shortest=plain)
        budget = self.budget.part(_SEARCH_SHARE) if self.effort.timed else self.budget
        plain = search(problem, budget, watch_for_part(self.watch, 0, _SEARCH_SHARE), starts, misses)
        if not plain or self.watch.cancelled:
            return AttemptResult([], shortest=plain)
        if len(left := unserved(problem, plain)):
            self.problems = [problem.without(left)]
        share = 1 - _SEARCH_SHARE
        self.watch = watch_for_part(self.watch, _SEARCH_SHARE, share)
        # A cheaper fleet that just broke its limits often holds once it is drawn anew.
        to_beat = rank(problem, plain).without_time
        cheaper = [one for one in misses if rank(problem, one).without_time < to_beat]
        miss = min(cheaper, key=lambda one: mean_violation(problem, one), default=None)
        result = AttemptResult([])
        for start, part in [(miss, 0.4), (plain, 0.7)] if miss and not len(left) else [(plain, 0.7)]:
            if self.preferences.needs_shaping and all(one.tangled for one in result.found):
                result = self.draw(plain, tuple(fleet_of(problem, start)), 0, part * share)
                share *= 1 - part * result.used
        best = min(result.found, key=lambda one: one.tangled, default=None)
        result = self.improve(best.solution if best else plain, result.borders, share)
        return result._replace(shortest=plain, used=1)

    def _repaired(self, failed: AttemptResult, share: float) -> AttemptResult:
        """With the plan of a slightly larger fleet, in which the shifts that broke a limit are split again."""
        problem = self.problems[0]
        state = remeasure_all(problem, failed.closest)
        if sum(not shift.feasible for shift in state) > _MOST_BROKEN * len(state):
            return failed
        repaired = recut_infeasible(problem, state)
        if len(unserved(problem, repaired)) > len(unserved(problem, state)):
            return failed
        result = self.improve(repaired, failed.borders, _REPAIR_SHARE * share)
        return failed._replace(found=result.found, used=failed.used + _REPAIR_SHARE * result.used)

    def _shape(self, start: Solution, drawn: BorderShares | None, share: float, fresh: bool) -> AttemptResult:
        allowed = allowed_borders(self.preferences, self.graph, len(start), drawn)
        shaper = Shaper(self.problems, self.preferences, self.graph, start, allowed)
        found, closest, used, tightened = shaper.run(self.budget.part(share), self.pool, self.watch, fresh)
        return AttemptResult(found, closest, drawn, used=used, tightened=tightened)
