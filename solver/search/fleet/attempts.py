"""One solve in a staircase: what it is asked, and what it finds."""

import math
from collections.abc import Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from dataclasses import replace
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
from solver.search.shaping.task_times import task_sums, without_forbidden_tasks
from solver.search.shaping.town_graph import BorderShares, TownGraph
from solver.search.solution import Fleet, Solution, fleet_of, mean_violation, rank, remeasure_all, unserved

#: An iteration with no territories to mind takes so many times less time.
UNSHAPED_SPEEDUP = 2.5
#: Of a search for the fewest shifts that is then shaped: the share for the search.
_FOR_THE_SEARCH = 1 / UNSHAPED_SPEEDUP
#: The moves of a drawing, for each iteration of the search that follows it. They are rounded to a power of
#: two, so that a slightly different budget gives the same drawing.
_DRAWING_MOVES = 70
#: On the clock, such a search makes about so many iterations a second on each thread.
_SHAPED_PER_SECOND = 22_000
#: With so many shifts, a brief search leaves a few of them over the limit even if their mean is well within it.
MANY_SHIFTS = 100
#: They are mended if they are at most this share of all, with this share of the search's effort on top.
_MOST_BROKEN, _FOR_MENDING = 0.3, 0.4


class FleetAttempt(NamedTuple):
    """The kinds:

    - `plain`: a search for the fewest shifts and hours;
    - `reference`: a brief one that the budget's seed does not change, from which the estimates are made;
    - `fewest`: a full one, whose routes are then shaped;
    - `draw`: new territories for the fleet `shifts`, estimated from the one start;
    - `improve`: go on from the one start.
    """

    kind: Literal["plain", "reference", "fewest", "draw", "improve"]
    limits: tuple[int, ...]  # rising places in the staircase's problems. It aims at the first within reach.
    starts: tuple[Solution, ...] = ()
    shifts: Fleet = ()
    drawing: int = 0  # which of the fleet's drawings. They do not depend on the budget's seed.
    borders: BorderShares | None = None  # of the start's drawing
    share: float = 0  # of the whole budget


class AttemptResult(NamedTuple):
    found: list[ShapedRoutes]  # their limits are places in the attempt's
    closest: Solution = ()  # its state with the shortest shifts, which may break limits
    borders: BorderShares | None = None  # as drawn
    shortest: Solution = ()  # the routes before they were shaped, if they came first
    used: float = 1  # the share of its budget
    pressed: bool = False  # whether `closest` was made as short as tidiness allows


def run_attempt(
    attempt: FleetAttempt,
    problems: Sequence[Problem],
    wishes: ShapePreferences,
    graph: TownGraph,
    budget: Budget,
    watch: Watch,
) -> AttemptResult:
    """`problems` are those of the attempt's limits."""
    problem = problems[0]
    if attempt.kind == "plain":
        return AttemptResult([], shortest=search(problem, budget, watch, attempt.starts))
    if attempt.kind == "reference":
        quick = replace(
            budget, seed=0, iterations=budget.iterations and round(UNSHAPED_SPEEDUP * budget.iterations)
        )
        return AttemptResult([], shortest=search(problem, quick, watch, attempt.starts))
    with ThreadPoolExecutor(budget.workers) as pool:
        solver = _Solver(problems, wishes, graph, budget, pool, watch)
        if attempt.kind == "fewest":
            return solver.fewest(attempt.starts)
        if attempt.kind == "draw":
            return solver.draw(attempt.starts[0], attempt.shifts, attempt.drawing, 1)
        return solver.improve(attempt.starts[0], attempt.borders, 1)


def iterations_in(budget: Budget) -> float:
    """About how many a budget buys, with territories to mind."""
    return budget.iterations or (budget.seconds or 0) * budget.workers * _SHAPED_PER_SECOND


def shortest_routes(
    problem: Problem, graph: TownGraph, start: Solution, budget: Budget, watch: Watch
) -> Solution:
    """The same fleet's routes, shortened with no regard to territories, even days or prices."""
    problem, best = problem.without(unserved(problem, start)), start
    effort = EffortMeter.of(budget if budget.seconds else budget.part(UNSHAPED_SPEEDUP))
    with ThreadPoolExecutor(budget.workers) as pool:
        press = FeasibilityRepair(problem, graph.neighbours, effort, budget, pool, watch, brief=True)
        for state, feasible, _ in press.rounds(start, fleet_of(problem, start), effort.total, 0.5):
            best = min(best, state, key=lambda one: rank(problem, one).time) if feasible else best
    return best


class _Solver:
    def __init__(
        self,
        problems: Sequence[Problem],
        wishes: ShapePreferences,
        graph: TownGraph,
        budget: Budget,
        pool: Executor,
        watch: Watch,
    ) -> None:
        self._problems, self._wishes, self._graph = problems, wishes, graph
        self._budget, self._pool, self._watch, self._effort = budget, pool, watch, EffortMeter.of(budget)

    def draw(self, reference: Solution, shifts: Fleet, drawing: int, share: float) -> AttemptResult:
        problem, graph, effort = self._problems[0], self._graph, self._effort
        iterations = share * iterations_in(self._budget)
        reference = without_forbidden_tasks(problem, reference)
        sums, spent = task_sums(problem, graph, reference), effort.spent
        drawn = TerritoryPartitioner(problem, graph, sums, shifts, self._wishes.evenness).routes(
            reference, 2 ** round(math.log2(_DRAWING_MOVES * iterations)), drawing, self._pool, self._watch
        )
        if drawn is None:
            return AttemptResult([], used=0)
        left = max(share - (effort.spent - spent) / effort.total, share / 2)
        outcome = self._shape(drawn, graph.borders(problem, drawn), left, rough=True)
        return outcome if outcome.found or len(drawn) < MANY_SHIFTS else self._mended(outcome, left)

    def improve(self, start: Solution, drawn: BorderShares | None, share: float) -> AttemptResult:
        start = with_days(self._problems[0], self._graph.places, remeasure_all(self._problems[0], start))
        return self._shape(start, drawn, share, rough=False)

    def fewest(self, starts: Sequence[Solution]) -> AttemptResult:
        """Shaping adds no shift. In iterations, the search has the whole budget whether or not shaping follows."""
        problem, effort, misses = self._problems[0], self._effort, list[Solution]()
        shaping = bool(problem.prices) or self._wishes.shape_anything
        budget = self._budget.part(_FOR_THE_SEARCH) if shaping and effort.timed else self._budget
        plain = search(
            problem, budget, self._part_of_watch(0, _FOR_THE_SEARCH if shaping else 1), starts, misses
        )
        if not shaping or not plain or self._watch.cancelled:
            return AttemptResult([ShapedRoutes(plain, 0, False)] * (not shaping), shortest=plain)
        if len(left := unserved(problem, plain)):
            self._problems = [problem.without(left)]
        self._watch, share = self._part_of_watch(_FOR_THE_SEARCH, 1), 1 - _FOR_THE_SEARCH
        # A cheaper fleet that just broke its limits often holds once it is drawn anew.
        cheaper = [miss for miss in misses if rank(problem, miss)[:-1] < rank(problem, plain)[:-1]]
        hope = min(cheaper, key=lambda miss: mean_violation(problem, miss), default=None)
        outcome = AttemptResult([])
        for start, part in [(hope, 0.4), (plain, 0.7)] if hope and not len(left) else [(plain, 0.7)]:
            if self._wishes.shape_anything and not any(not one.tangled for one in outcome.found):
                outcome = self.draw(plain, tuple(fleet_of(problem, start)), 0, part * share)
                share *= 1 - part * outcome.used
        best = min(outcome.found, key=lambda one: one.tangled, default=None)
        outcome = self.improve(best.solution if best else plain, outcome.borders, share)
        return outcome._replace(shortest=plain, used=1)

    def _mended(self, failed: AttemptResult, share: float) -> AttemptResult:
        """With the plan of a slightly larger fleet, in which the shifts that broke a limit are cut anew."""
        problem = self._problems[0]
        state = remeasure_all(problem, failed.closest)
        if sum(not shift.feasible for shift in state) > _MOST_BROKEN * len(state):
            return failed
        mended = recut_infeasible(problem, state)
        if len(unserved(problem, mended)) > len(unserved(problem, state)):
            return failed
        outcome = self.improve(mended, failed.borders, _FOR_MENDING * share)
        return failed._replace(found=outcome.found, used=failed.used + _FOR_MENDING * outcome.used)

    def _shape(
        self, start: Solution, drawn: BorderShares | None, share: float, *, rough: bool
    ) -> AttemptResult:
        allowed = allowed_borders(self._wishes, self._graph, len(start), drawn)
        shaper = Shaper(self._problems, self._wishes, self._graph, start, allowed)
        found, closest, used, pressed = shaper.run(
            self._budget.part(share), self._pool, self._watch, rough=rough
        )
        return AttemptResult(found, closest, drawn, used=used, pressed=pressed)

    def _part_of_watch(self, start: float, end: float) -> Watch:
        return self._watch.within(lambda now: replace(now, share=start + (end - start) * (now.share or 0)))
