"""Find the cheapest plan for each of a rising row of shift limits, dividing the budget among candidate fleets.

The best cost falls in steps as the limit rises, hence the name. A limit is given by its index in the row throughout.
"""

import time
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from solver.model.work import Budget, Watch
from solver.search.fleet.attempts import MANY_SHIFTS, AttemptResult, FleetAttempt, run_attempt, watch_for_part
from solver.search.fleet.estimates import FEW_TASKS
from solver.search.fleet.fit_chances import FitChances
from solver.search.fleet.fleet_choice import LEAST_CHANCE, FleetChooser, LimitsByFleet
from solver.search.fleet.steps import Pricing, StaircaseSteps, WantedLimits, first_fit
from solver.search.problem import Problem
from solver.search.shaping.day_zones import with_days
from solver.search.shaping.preferences import ShapePreferences
from solver.search.shaping.shaper import TANGLE_RATIO, allowed_borders
from solver.search.shaping.task_times import without_forbidden_tasks
from solver.search.shaping.town_graph import BorderShares, TownGraph
from solver.search.solution import (
    Fleet,
    Solution,
    fleet_of,
    is_feasible,
    mean_violation,
    rank,
    remeasure_all,
    unserved,
)

# Shares of the whole budget.
_REFERENCE_SHARE, _REFERENCE_SHARE_OF_ONE_LIMIT = 0.03, 0.1
_FIRST_SOLVES_SHARE, _FIRST_SOLVES_SHARE_OF_ONE_LIMIT = 0.32, 0.42
_BETWEEN_SHARE = 0.18  # for the limits between the wanted ones
_POLISHING_SHARE = 0.09  # at most, for improving a row's finished plans

MOST_STEPS = 6  # shown between the wanted limits
_MOST_BATCHES = 16
_MOST_IN_A_BATCH = 4  # so that the next fleets are chosen by what these show
_RETRY_EFFORT = 1.5  # against a fleet's first try
_REPAIRABLE = 0.02  # a remembered plan whose mean violation is less is repaired, and not drawn anew
#: The iterations of one solve: fewer make it worthless, and more gain nothing.
_LEAST_PER_TASK, _MOST_PER_TASK = 8, 200

Batch = list[FleetAttempt]


class Staircase:
    """Proposes `batches` of attempts. Whoever runs them must `take` each result before asking for the next batch."""

    def __init__(
        self,
        problems: Sequence[Problem],
        wanted: WantedLimits,
        preferences: Sequence[ShapePreferences],
        graph: TownGraph,
        pricing: Pricing,
        iterations: float,
    ) -> None:
        """`problems` differ in their limits alone, which rise. `iterations` is about what the budget buys."""
        self._problems, self._wanted, self._preferences, self._graph = problems, wanted, preferences, graph
        self._prices, self._few_tasks = problems[0].prices, problems[0].tasks <= FEW_TASKS
        self.steps, self._chances = StaircaseSteps(problems, pricing), FitChances(problems, graph)
        self._chooser = FleetChooser(problems, wanted, self.steps, self._chances)
        self.budget_left = 1.0  # as a share
        self.pending_limits = set(wanted.limits)  # those whose first solve is still to come
        #: The shares of the budget that one solve has usually, at least and at most.
        self._usual = _FIRST_SOLVES_SHARE_OF_ONE_LIMIT if len(wanted.limits) == 1 else _FIRST_SOLVES_SHARE
        self._least = min(_LEAST_PER_TASK * problems[0].tasks / iterations, self._usual / 2)
        self._most = (_MOST_PER_TASK * problems[0].tasks + 200) / iterations
        self._kept_back = 0.0  # for the limits between the wanted ones
        self._remembered: dict[Fleet, tuple[Solution, BorderShares]] = {}
        self._running: LimitsByFleet = {}  # the latest batch

    def offer(self, solution: Solution, *, rough: bool) -> None:
        """Take in routes from elsewhere, if they fit any of the limits. `rough` ones were never shaped."""
        problems = [problem.for_old_routes() for problem in self._problems]
        if solution and is_feasible(measured := remeasure_all(problems[-1], solution)):
            self._add_outside_plan(solution, first_fit(problems, measured), rough=rough)

    def batches(self, starts: Sequence[Solution] = ()) -> Iterator[Batch]:
        """All the attempts to make. `starts` are solutions for the first search, and may break limits."""
        wanted = [limit for limit in self._wanted.limits if self._problems[limit].servable.any()]
        for limit in sorted({*self._wanted.limits} - {*wanted}):
            self.steps.add((), limit, tangled=False)
            self.pending_limits.discard(limit)
        if not wanted:
            return
        self._kept_back = _BETWEEN_SHARE if len(self._problems) > len(self._wanted.limits) else 0
        if self._prices:
            yield from self._for_least_cost(wanted, tuple(starts))
        else:
            yield from self._for_fewest_shifts(wanted, tuple(starts), 1 - self._kept_back)
        if self._kept_back and self._chances.reference:
            yield from self._for_limits_between()
        if self._prices and (batch := self._polishing(wanted)):
            yield batch

    def remember(self, solutions: Sequence[Solution]) -> None:
        """Learn from plans made under other assumptions, which may no longer fit. The last becomes the reference."""
        problem, last = self._problems[-1], len(self._problems) - 1
        for given in solutions:
            if solution := remeasure_all(problem, without_forbidden_tasks(problem, given)):
                shares = (share / TANGLE_RATIO + 1e-3 for share in self._graph.borders(problem, solution))
                self._remembered[tuple(fleet_of(problem, solution))] = solution, BorderShares(*shares)
                self._chances.reference = solution
                if is_feasible(solution):
                    self.steps.add(solution, first_fit(self._problems, solution), tangled=False)
        for shifts, (solution, borders) in self._remembered.items():
            self._chances.learn(shifts, solution, last, borders, tightened=False)

    def recheck_batches(self) -> Iterator[Batch]:
        """In place of `batches`, after `remember`: only fleets whose fit is in doubt are solved, and only once."""
        self._chooser.most_tries, limits = 1, self._wanted.limits
        for _ in range(_MOST_BATCHES if self._chances.reference else 0):
            if self.budget_left < self._least or not (fleets := self._chooser.worth_solving(limits)):
                return
            yield self._batch(fleets, self.budget_left)

    def may_fit(self, shifts: Fleet, limit: int) -> bool:
        """Whether that fleet fits that limit, or a solve would be worth its time."""
        if any(one.shifts == shifts and one.limit <= limit for one in self.steps.solved):
            return True
        return bool(self._chances.reference) and self._chances.chance(shifts, limit) >= LEAST_CHANCE

    def run(self, batches: Iterable[Batch], budget: Budget, watch: Watch) -> None:
        """Run and `take` the attempts one after the other on this thread, until the watch is cancelled."""
        for number, attempt in enumerate(attempt for batch in batches for attempt in batch):
            problems = [self._problems[limit] for limit in attempt.limits]
            preferences = self._preferences[attempt.limits[0]]
            own = replace(budget.part(attempt.share), seed=budget.seed + 1000 * number)
            part, started = watch_for_part(watch, 1 - self.budget_left, attempt.share), time.perf_counter()
            result = run_attempt(attempt, problems, preferences, self._graph, own, part)
            self.take(attempt, result, budget.seconds and (time.perf_counter() - started) / budget.seconds)
            if watch.cancelled:
                return

    def take(self, attempt: FleetAttempt, result: AttemptResult, spent: float | None = None) -> None:
        """Record a result. `spent` is the share of the whole budget that it took, if that is measured on the clock."""
        spent = attempt.share * result.used if spent is None else spent
        self.budget_left = max(self.budget_left - spent, 0)
        first, shortest = attempt.limits[0], None
        if result.shortest and (self._prices or self._preferences[0].needs_shaping):
            self._add_outside_plan(result.shortest, first, rough=True)
            shortest = rank(self._problems[first], result.shortest).time
        self._chances.reference = self._chances.reference or result.shortest
        for solution, place, tangled in result.found:
            limit = first_fit(self._problems[: attempt.limits[place] + 1], solution)
            self.steps.add(solution, limit, tangled=tangled, borders=result.borders, shortest=shortest)
        if (shifts := attempt.shifts) and result.closest:
            self._chances.learn(shifts, result.closest, first, result.borders, tightened=result.tightened)
        if attempt.kind == "fewest":
            self.pending_limits.discard(first)
        self.pending_limits -= {n for n in self._running.get(shifts, ()) if self.steps.is_settled(n)}

    @property
    def _available(self) -> float:
        """The share of the budget that is left for the wanted limits."""
        return self.budget_left - self._kept_back

    def _for_fewest_shifts(
        self, limits: list[int], starts: tuple[Solution, ...], share: float
    ) -> Iterator[Batch]:
        """The shortest limit first, then the others from its routes, which fit them all."""
        for batch in filter(None, (limits[:1], limits[1:])):
            known = [(best.solution,) if (best := self.steps.at(limit)) else () for limit in batch]
            yield [
                FleetAttempt("fewest", (limit,), (*starts, *own), share=share / len(limits))
                for limit, own in zip(batch, known, strict=True)
            ]

    def _for_least_cost(self, wanted: list[int], starts: tuple[Solution, ...]) -> Iterator[Batch]:
        """A reference, the fleets that the estimates favour, and then fallbacks for what those left open."""
        chooser, steps, baseline = self._chooser, self.steps, self._wanted.baseline
        own = min(self._with_same_tasks(wanted, wanted[-1]), key=lambda limit: abs(limit - baseline))
        share = _REFERENCE_SHARE_OF_ONE_LIMIT if len(wanted) == 1 else _REFERENCE_SHARE
        yield [FleetAttempt("reference", (own,), starts, share=min(share, self._most))]

        for number in range(_MOST_BATCHES if self._chances.reference else 0):
            fleets = chooser.worth_solving(wanted)
            if not number:
                solves = max(len(fleets), chooser.solves_to_settle(wanted[0]), 1)
                self._usual = max(self._usual / solves, self._least)
            fleets = fleets or chooser.one_truck_fewer(wanted[-1])
            if not fleets or (number and self._available < self._least):
                break
            yield self._batch(fleets, self._available)

        if doubtful := [limit for limit in wanted if not steps.is_settled(limit) or steps.is_undercut(limit)]:
            yield from self._for_fewest_shifts(doubtful, starts, max(0.7 * self._available, 0.2))
        for _ in range(_MOST_BATCHES if self._few_tasks else 0):
            if self._available < self._least or not (fleets := chooser.neighbouring_fleets(wanted)):
                break
            yield self._batch(fleets, self._available)

        deciding = sorted({baseline, steps.start_of_last_step(wanted)} & {*wanted} - {*doubtful})
        tidy = self._preferences[0].tidiness and not self._few_tasks
        misses = {limit: miss for limit in deciding if tidy and (miss := chooser.near_miss(limit))}
        if misses and (share := min(self._available / len(misses), self._usual, self._most)) > self._least:
            yield [FleetAttempt("fewest", (limit,), (miss,), share=share) for limit, miss in misses.items()]
        self.pending_limits.clear()

    def _for_limits_between(self) -> Iterator[Batch]:
        """Bring each step down to the shortest limit that it can fit, and find steps that no wanted limit has."""
        last, trucks_for = len(self._problems) - 1, self._problems[0].trucks_for
        limits = [n for n in self._with_same_tasks(range(1, last), last) if n not in self._wanted.limits]
        self._usual = min(self._usual, _BETWEEN_SHARE / 3)
        for _ in range(_MOST_BATCHES):
            steps = {best.trucks for limit in range(last + 1) if (best := self.steps.at(limit))}
            fleets = self._chooser.worth_solving(limits)
            new = [shifts for shifts in fleets if trucks_for(shifts) not in steps]
            new.sort(key=lambda shifts: fleets[shifts][0])
            for shifts in {*new} - {*_evenly_spaced(new, max(MOST_STEPS + 1 - len(steps), 0))}:
                del fleets[shifts]
            if not fleets or (self.budget_left < self._least and not self._few_tasks):
                return
            yield self._batch(fleets, max(self.budget_left, self._least))

    def _polishing(self, wanted: list[int]) -> Batch:
        """What is left of the budget improves the baseline's plan and the cheapest."""
        limits = [n for n in (self._wanted.baseline, self.steps.start_of_last_step(wanted)) if n in wanted]
        plans = {best: n for n in limits if (best := self.steps.at(n)) and best.solution}
        plans = {one: n for one, n in plans.items() if not len(unserved(self._problems[n], one.solution))}
        if not plans or self.budget_left < self._least:
            return []
        left = self.budget_left if len(wanted) == 1 else min(self.budget_left, _POLISHING_SHARE)
        share = min(left / len(plans), self._most)
        return [
            FleetAttempt("improve", (limit,), (best.solution,), borders=best.borders, share=share)
            for best, limit in plans.items()
        ]

    def _batch(self, fleets: LimitsByFleet, left: float) -> Batch:
        """Attempts for the first of the fleets, as many as that share of the budget allows."""
        room = min(int(np.clip(0.7 * left / self._least, 1, _MOST_IN_A_BATCH)), len(fleets))
        self._running = dict(list(fleets.items())[:room])
        attempts = [self._attempt(shifts, asking) for shifts, asking in self._running.items()]
        scale = min(0.7 * left / sum(min(one.share, self._most) for one in attempts), 1)
        return [one._replace(share=max(scale * min(one.share, self._most), self._least)) for one in attempts]

    def _attempt(self, shifts: Fleet, asking: list[int]) -> FleetAttempt:
        """A fleet's first try draws territories. Later ones go on from its best state, or draw anew, by turns."""
        chooser, chances = self._chooser, self._chances
        limit, is_wanted = asking[0], asking[0] in self._wanted.limits
        if not is_wanted:  # between the wanted limits, a fleet starts from where it is likely to fit
            limit = next((one for one in asking if chances.chance(shifts, one) > 0.3), asking[-1])
        fits = (one.limit for one in self.steps.solved if one.shifts == shifts and one.is_adoptable)
        end = min((n for n in fits if n > limit), default=len(self._problems))
        open_limits = self._with_same_tasks(range(limit, end), limit)
        limits = tuple(n for n in open_limits if n in self._wanted.limits or not is_wanted)
        problem, tries, best = self._problems[limit], chooser.tries[shifts, limit], chances.best.get(shifts)
        chooser.tries.update((shifts, n) for n in asking if n == limit or (not is_wanted and n > limit))
        share = self._usual * (_RETRY_EFFORT if tries else 1)

        goes_on = not is_wanted or (tries % 2 and chances.chance(shifts, limit) >= LEAST_CHANCE)
        start, borders = (best.state, best.borders) if best and goes_on else ((), None)
        if shifts in self._remembered and mean_violation(problem, self._remembered[shifts][0]) < _REPAIRABLE:
            start, borders = self._remembered[shifts]
        if start and not len(unserved(problem, start)) and without_forbidden_tasks(problem, start) is start:
            return FleetAttempt("improve", limits, (start,), shifts, borders=borders, share=share)

        chooser.drawings[shifts] += 1
        guide = chances.reference
        if sum(shifts) >= MANY_SHIFTS and chances.best:
            # Work cannot spread across a city, so the estimates must be right in each part. Tidy routes tell best.
            guide = [*chances.best.values()][-1].state
        return FleetAttempt("draw", limits, (guide,), shifts, chooser.drawings[shifts] - 1, share=share)

    def _with_same_tasks(self, limits: Iterable[int], like: int) -> list[int]:
        """Those of the limits under which the same tasks can be served as under `like`."""
        return [n for n in limits if (self._problems[n].servable == self._problems[like].servable).all()]

    def _add_outside_plan(self, solution: Solution, limit: int, *, rough: bool) -> None:
        """Add routes that did not come from the shaper, and so may lack days and a verdict on their territories."""
        problem = self._problems[limit]
        solution = with_days(problem, self._graph.places, remeasure_all(problem, solution))
        drawn = next((one.borders for one in reversed(self.steps.solved) if one.borders), None)
        allowed = allowed_borders(self._preferences[0], self._graph, len(solution), drawn)
        tangled = self._graph.borders(problem, solution).exceed(allowed)
        first = first_fit(self._problems[: limit + 1], solution)
        self.steps.add(solution, first, tangled=tangled, rough=rough)


def _evenly_spaced(items: list[Fleet], count: int) -> list[Fleet]:
    """At most so many of the items, the last among them."""
    if len(items) <= count:
        return items
    return [items[place] for place in np.linspace(len(items) - 1, 0, count).round().astype(int)[::-1]]
