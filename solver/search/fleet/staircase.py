"""Decide which fleets to solve, and with how much of the budget, for one limit or for a row of them."""

import time
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import product
from typing import NamedTuple

import numpy as np

from solver.model.work import Budget, Progress, Watch
from solver.search.fleet.attempts import MANY_SHIFTS, AttemptResult, FleetAttempt, run_attempt
from solver.search.fleet.estimates import FEW_TASKS
from solver.search.fleet.fit_chances import FitChances
from solver.search.fleet.steps import FleetPlan, Pricing, StaircaseSteps, first_fit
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
    remeasure,
    remeasure_all,
    unserved,
)

#: Shares of the budget, in a row and for one limit: for the reference, and for the likely fleets' first solves.
_FOR_THE_REFERENCE, _FOR_THE_FIRST = (0.03, 0.1), (0.32, 0.42)
#: And for the limits between the wanted ones, and at most for polishing a row's plans.
_FOR_BETWEEN, _FOR_POLISHING = 0.18, 0.09
#: A wave solves at most so many fleets, so that the next is chosen by what they show.
#: A town shows at most so many steps between the wanted limits.
_MOST_AT_ONCE, MOST_STEPS = 4, 6
_MOST_WAVES = 16
#: A smaller chance of a fit is not worth a solve.
_LEAST_CHANCE = 0.08
#: What is left of a chance after each try that failed.
_AFTER_A_FAILURE = 0.4
#: A fleet is solved if it may cost up to this share more than the best, since its cost is only estimated.
_COST_DOUBT = 0.006
#: A fleet that decides the number of trucks is tried at one limit up to so many times, with more effort.
_MOST_TRIES, _MORE_EFFORT = 4, 1.5
#: A fleet whose level is within this share of a limit might fit it with tangled territories.
_NEAR_MISS = 0.02
#: A remembered plan is mended, and not drawn anew, if its mean shift breaks its limits by less than this share.
_MENDABLE = 0.02
#: Iterations for each task: fewer make a solve worthless, and more gain nothing.
_LEAST_A_TASK, _MOST_A_TASK = 8, 200

#: Fleets, each with the limits that ask for it.
_Asked = dict[Fleet, list[int]]


class WantedLimits(NamedTuple):
    """Places among a staircase's limits."""

    limits: tuple[int, ...]  # those that need a plan. The others only tell where a step begins.
    baseline: int


class Staircase:
    """Iterate over `waves`, run each wave's attempts, and `take` each outcome before asking for the next wave."""

    def __init__(
        self,
        problems: Sequence[Problem],
        wanted: WantedLimits,
        wishes: Sequence[ShapePreferences],
        graph: TownGraph,
        pricing: Pricing,
        iterations: float,
    ) -> None:
        """`problems` differ in their limits alone, which rise. `iterations` is about what the budget buys."""
        self._problems, self._wanted, self._wishes, self._graph = problems, wanted, wishes, graph
        self._prices, self._few_tasks = problems[0].prices, problems[0].tasks <= FEW_TASKS
        self._servable = [problem.can_serve.any(axis=0) for problem in problems]
        self.steps = StaircaseSteps(problems, pricing)
        #: The share of the budget that is not spent yet, and the wanted limits whose first solve is still to come.
        self.budget_left, self.pending_limits = 1.0, set(wanted.limits)
        #: The shares that one solve may have at least and at most, and that it usually has.
        self._usual = _FOR_THE_FIRST[len(wanted.limits) == 1]
        self._least = min(_LEAST_A_TASK * problems[0].tasks / iterations, self._usual / 2)
        self._most = (_MOST_A_TASK * problems[0].tasks + 200) / iterations
        self._chances = FitChances(problems, graph, ())
        self._tries, self._most_tries = Counter[tuple[Fleet, int]](), _MOST_TRIES
        self._drawings = Counter[Fleet]()
        self._remembered: dict[Fleet, tuple[Solution, BorderShares]] = {}
        self._asked: _Asked = {}

    def offer(self, solution: Solution, *, rough: bool) -> None:
        """Take in routes from elsewhere, if they fit any of the limits. `rough` ones were never shaped."""
        longest = self._problems[-1].for_old_routes()
        if solution and all(remeasure(longest, shift).feasible for shift in solution):
            problems = [problem.for_old_routes() for problem in self._problems]
            self._add_unshaped(solution, first_fit(problems, remeasure_all(longest, solution)), rough=rough)

    def batches(self, starts: Sequence[Solution] = ()) -> Iterator[list[FleetAttempt]]:
        """`starts` are solutions for the first search to begin from. They may break limits."""
        wanted = [limit for limit in self._wanted.limits if self._servable[limit].any()]
        for limit in sorted({*self._wanted.limits} - {*wanted}):
            self.steps.add((), limit, tangled=False)
            self.pending_limits.discard(limit)
        if not wanted:
            return
        kept_back = _FOR_BETWEEN if len(self._problems) > len(self._wanted.limits) else 0
        if self._prices:
            yield from self._for_least_cost(wanted, tuple(starts), kept_back)
        else:
            yield from self._for_fewest_shifts(wanted, tuple(starts), 1 - kept_back)
        if kept_back and self._chances.reference:
            yield from self._between()
        if self._prices and (wave := self._polishing(wanted)):
            yield wave

    def remember(self, solutions: Sequence[Solution]) -> None:
        """Plans that could be adopted under other assumptions, and may no longer fit. The last is the reference."""
        problem, last = self._problems[-1], len(self._problems) - 1
        for solution in filter(
            None, (remeasure_all(problem, without_forbidden_tasks(problem, one)) for one in solutions)
        ):
            borders = BorderShares(
                *(share / TANGLE_RATIO + 1e-3 for share in self._graph.borders(problem, solution))
            )
            self._remembered[tuple(fleet_of(problem, solution))] = solution, borders
            self._chances.reference = solution
            if is_feasible(solution):
                self.steps.add(solution, first_fit(self._problems, solution), tangled=False)
        for shifts, (solution, borders) in self._remembered.items():
            self._chances.learn(shifts, solution, last, borders, pressed=False)

    def recheck_batches(self) -> Iterator[list[FleetAttempt]]:
        """In place of `waves`, after `remember`: only fleets whose place is in doubt are solved, and only once."""
        self._most_tries = 1
        for _ in range(_MOST_WAVES if self._chances.reference else 0):
            if self.budget_left < self._least or not (fleets := self._worth_solving(self._wanted.limits)):
                return
            yield self._wave(fleets, self.budget_left)

    def may_fit(self, shifts: Fleet, limit: int) -> bool:
        """Whether that fleet fits that limit, or a solve would be worth its time."""
        if any(one.shifts == shifts and one.limit <= limit for one in self.steps.solved):
            return True
        return bool(self._chances.reference) and self._chances.chance(shifts, limit) >= _LEAST_CHANCE

    def collects_all(self, limit: int) -> bool:
        """Whether the limit's plan leaves nothing for want of a truck."""
        best = self.steps.at(limit)
        return best is not None and best.rank.unserved_tasks == (~self._servable[limit]).sum()

    def run(self, attempt: FleetAttempt, budget: Budget, watch: Watch) -> AttemptResult:
        """On this thread. `budget` is the attempt's own."""
        problems = [self._problems[limit] for limit in attempt.limits]
        return run_attempt(attempt, problems, self._wishes[attempt.limits[0]], self._graph, budget, watch)

    def take(self, attempt: FleetAttempt, outcome: AttemptResult, spent: float | None = None) -> None:
        """`spent` is the share of the whole budget that it took, if that is measured on the clock."""
        self.budget_left = max(
            self.budget_left - (attempt.share * outcome.used if spent is None else spent), 0
        )
        first, shortest = attempt.limits[0], None
        if outcome.shortest and (self._prices or self._wishes[0].shape_anything):
            self._add_unshaped(outcome.shortest, first, rough=True)
            shortest = rank(self._problems[first], outcome.shortest).time
        self._chances.reference = self._chances.reference or outcome.shortest
        for solution, place, tangled in outcome.found:
            limit = first_fit(self._problems[: attempt.limits[place] + 1], solution)
            self.steps.add(solution, limit, tangled=tangled, borders=outcome.borders, shortest=shortest)
        if attempt.shifts and outcome.closest:
            self._chances.learn(
                attempt.shifts, outcome.closest, first, outcome.borders, pressed=outcome.pressed
            )
        if attempt.kind == "fewest":
            self.pending_limits.discard(first)
        self.pending_limits -= {
            limit for limit in self._asked.get(attempt.shifts, ()) if self._is_done(limit)
        }

    def _for_fewest_shifts(
        self, limits: list[int], starts: tuple[Solution, ...], share: float
    ) -> Iterator[list[FleetAttempt]]:
        """The shortest limit first, then the others from its routes, which fit them all."""
        for wave in filter(None, (limits[:1], limits[1:])):
            known = [(best.solution,) if (best := self.steps.at(limit)) else () for limit in wave]
            yield [
                FleetAttempt("fewest", (limit,), (*starts, *own), share=share / len(limits))
                for limit, own in zip(wave, known, strict=True)
            ]

    def _for_least_cost(
        self, wanted: list[int], starts: tuple[Solution, ...], kept_back: float
    ) -> Iterator[list[FleetAttempt]]:
        fullest = [limit for limit in wanted if (self._servable[limit] == self._servable[wanted[-1]]).all()]
        own = min(fullest, key=lambda limit: abs(limit - self._wanted.baseline))
        yield [
            FleetAttempt(
                "reference", (own,), starts, share=min(_FOR_THE_REFERENCE[len(wanted) == 1], self._most)
            )
        ]
        for number in range(_MOST_WAVES if self._chances.reference else 0):
            fleets = self._worth_solving(wanted)
            if not number:
                self._usual = max(self._usual / max(len(fleets), self._in_doubt(wanted[0]), 1), self._least)
            fleets = fleets or self._one_truck_fewer(wanted[-1])
            if not fleets or (number and self.budget_left - kept_back < self._least):
                break
            yield self._wave(fleets, self.budget_left - kept_back)
        if doubtful := [limit for limit in wanted if not self._is_done(limit) or self._is_undercut(limit)]:
            yield from self._for_fewest_shifts(
                doubtful, starts, max(0.7 * (self.budget_left - kept_back), 0.2)
            )
        for _ in range(_MOST_WAVES if self._few_tasks else 0):
            if self.budget_left - kept_back < self._least or not (fleets := self._fleets_nearby(wanted)):
                break
            yield self._wave(fleets, self.budget_left - kept_back)
        deciding = sorted({self._wanted.baseline, self._cheapest_step(wanted)} & {*wanted} - {*doubtful})
        misses = {limit: miss for limit in deciding if (miss := self._near_miss(limit))}
        if (
            misses
            and (share := min((self.budget_left - kept_back) / len(misses), self._usual, self._most))
            > self._least
        ):
            yield [FleetAttempt("fewest", (limit,), (miss,), share=share) for limit, miss in misses.items()]
        self.pending_limits.clear()

    def _between(self) -> Iterator[list[FleetAttempt]]:
        """Bring each step down to the shortest limit that it can fit, and find steps that no wanted limit has."""
        last = len(self._problems) - 1
        limits = [n for n in range(1, last) if (self._servable[n] == self._servable[last]).all()]
        limits = [limit for limit in limits if limit not in self._wanted.limits]
        self._usual = min(self._usual, _FOR_BETWEEN / 3)
        for _ in range(_MOST_WAVES):
            steps = {best.trucks for limit in range(last + 1) if (best := self.steps.at(limit))}
            fleets = self._worth_solving(limits)
            new = [shifts for shifts in fleets if self._trucks(shifts) not in steps]
            new.sort(key=lambda shifts: fleets[shifts][0])
            for shifts in {*new} - {*_spread_out(new, max(MOST_STEPS + 1 - len(steps), 0))}:
                del fleets[shifts]
            if not fleets or (self.budget_left < self._least and not self._few_tasks):
                return
            yield self._wave(fleets, max(self.budget_left, self._least))

    def _polishing(self, wanted: list[int]) -> list[FleetAttempt]:
        """What is left goes to the baseline's plan and to the cheapest."""
        limits = [limit for limit in (self._wanted.baseline, self._cheapest_step(wanted)) if limit in wanted]
        plans = {best: limit for limit in limits if (best := self.steps.at(limit)) and best.solution}
        plans = {
            best: limit
            for best, limit in plans.items()
            if not len(unserved(self._problems[limit], best.solution))
        }
        if not plans or self.budget_left < self._least:
            return []
        share = min(
            (self.budget_left if len(wanted) == 1 else min(self.budget_left, _FOR_POLISHING)) / len(plans),
            self._most,
        )
        return [
            FleetAttempt("improve", (limit,), (best.solution,), borders=best.borders, share=share)
            for best, limit in plans.items()
        ]

    def _worth_solving(self, limits: Iterable[int]) -> _Asked:
        """For each limit, the fleet that is likeliest to save most. The most pressing come first."""
        fleets: _Asked = {}
        urgency: dict[Fleet, tuple[bool, bool, float]] = {}
        tangled = {one.shifts for one in self.steps.solved if one.tangled and not one.rough}
        for limit in limits:
            best = self.steps.at(limit) if self._is_done(limit) else None
            options = [
                (one, chance)
                for one in self._chances.options(limit)
                if (chance := self._chance(one.shifts, limit)) >= _LEAST_CHANCE
                and self._may_try(one.shifts, limit, best)
            ]
            if best:
                doubt = _COST_DOUBT + 2 / self._problems[0].tasks if self._prices else 0
                bar = (1 + doubt) * self._chances.estimate(best.shifts, limit).cost
            else:
                options = [pair for pair in options if pair[0].shifts not in tangled] or options
                safest = max((chance for _, chance in options), default=0)
                bar = 1e-9 + 1.05 * min(
                    (one.cost for one, chance in options if chance >= 0.9 * safest), default=0
                )
            gains = (
                (chance * _AFTER_A_FAILURE ** self._tries[one.shifts, limit] * (bar - one.cost), one.shifts)
                for one, chance in options
            )
            gain, shifts = max(gains, default=(0, ()))
            if gain > 0:
                fleets.setdefault(shifts, []).append(limit)
                deciding = limit in (self._wanted.baseline, self._wanted.limits[-1])
                urgency[shifts] = max(urgency.get(shifts, ()), (not best, deciding, gain / bar))  # type: ignore[assignment]
        return {shifts: fleets[shifts] for shifts in sorted(fleets, key=urgency.__getitem__, reverse=True)}

    def _chance(self, shifts: Fleet, limit: int) -> float:
        """Drawings differ by more than solves of one drawing do, so a single one does not rule a fleet out."""
        chance = self._chances.chance(shifts, limit)
        if self._drawings[shifts] != 1:
            return chance
        return max(chance, _AFTER_A_FAILURE * self._chances.chance_before_solving(shifts, limit))

    def _in_doubt(self, limit: int) -> int:
        """How many solves it may take to settle a limit's trucks."""
        chances = (self._chances.chance(one.shifts, limit) for one in self._chances.options(limit))
        return min(sum(_LEAST_CHANCE < chance < 1 - _LEAST_CHANCE for chance in chances), 3)

    def _may_try(self, shifts: Fleet, limit: int, best: FleetPlan | None) -> bool:
        """Not a fleet that has a plan for the limit. One that failed there, only if it would change the trucks."""
        alike = (
            self._trucks if self._prices and self._prices.paid_every_day and not self._few_tasks else tuple
        )
        solved = (one for one in self.steps.solved if one.limit <= limit and not (one.tangled or one.rough))
        if best and any(
            alike(one.shifts) == alike(shifts) and one.unserved == best.unserved for one in solved
        ):
            return False
        deciding = limit in self._wanted.limits and (not best or self._trucks(shifts) != best.trucks)
        return self._tries[shifts, limit] < (self._most_tries if deciding and not self._few_tasks else 1)

    def _one_truck_fewer(self, limit: int) -> _Asked:
        """In a row, a truck fewer than the cheapest plan has is solved too, so as to say why it is not chosen."""
        best = self.steps.at(limit)
        if len(self._wanted.limits) == 1 or not best or self.steps.with_fewer_trucks(limit):
            return {}
        fewer = [
            one for one in self._chances.options(limit) if sum(self._trucks(one.shifts)) < sum(best.trucks)
        ]
        likely = [one for one in fewer if self._chances.chance(one.shifts, limit) > 0.5]
        one = min(likely, key=lambda one: one.cost, default=None)
        return {one.shifts: [limit]} if one and not self._drawings[one.shifts] else {}

    def _fleets_nearby(self, limits: list[int]) -> _Asked:
        """With few tasks the estimates mean little, so the fleets next to each limit's are tried as they come."""
        assert self._prices
        fleets: _Asked = {}
        for limit in (limit for limit in limits if self.collects_all(limit)):
            problem, best = self._problems[limit], self.steps.at(limit)
            assert best
            own, unit = np.array(best.shifts), np.eye(len(best.shifts), dtype=int)
            moves = [
                count * (unit[a] - unit[b])
                for a, b in product(range(len(own)), repeat=2)
                for count in (1, own[b])
            ]
            for counts in (own + move for move in (*unit, *-unit, *2 * unit, *moves)):
                shifts = tuple(counts.tolist())
                within = (counts >= 0).all() and all(
                    n <= v.most for n, v in zip(shifts, problem.vehicles, strict=True)
                )
                if not within or self._tries[shifts, limit] or not self._chances.can_do_all(shifts, limit):
                    continue
                affordable = (
                    self._prices.of_fleet(counts, problem.days) < best.cost - _energy(problem, best) / 2
                )
                if affordable and self._chances.estimate(shifts, limit).level < 1.1 * problem.limit:
                    fleets.setdefault(shifts, []).append(limit)
        return fleets

    def _near_miss(self, limit: int) -> Solution | None:
        """The state of a cheaper fleet with fewer trucks that nearly fitted. With tangled territories it might."""
        best, chances = self.steps.at(limit), self._chances
        if (
            best is None
            or self.steps.with_fewer_trucks(limit)
            or not self._wishes[0].tidiness
            or self._few_tasks
        ):
            return None
        near = [
            reached
            for shifts, reached in chances.reached.items()
            if sum(self._trucks(shifts)) < sum(best.trucks)
            and reached.level < (1 + _NEAR_MISS) * self._problems[limit].longest_shift
            and chances.estimate(shifts, limit).cost < chances.estimate(best.shifts, limit).cost
        ]
        return min(near, key=lambda reached: reached.level).state if near else None

    def _wave(self, fleets: _Asked, left: float) -> list[FleetAttempt]:
        """For the first of the fleets, as many as the budget allows."""
        room = min(int(np.clip(0.7 * left / self._least, 1, _MOST_AT_ONCE)), len(fleets))
        self._asked = dict(list(fleets.items())[:room])
        attempts = [self._attempt(shifts, asked) for shifts, asked in self._asked.items()]
        scale = min(0.7 * left / sum(min(one.share, self._most) for one in attempts), 1)
        return [one._replace(share=max(scale * min(one.share, self._most), self._least)) for one in attempts]

    def _attempt(self, shifts: Fleet, asked: list[int]) -> FleetAttempt:
        """A fleet's first try is a drawing. Then it goes on from its closest state, and is drawn anew, by turns."""
        limit, is_wanted = asked[0], asked[0] in self._wanted.limits
        if not is_wanted:  # between the wanted limits, a fleet starts from where it is likely to fit
            limit = next((one for one in asked if self._chances.chance(shifts, one) > 0.3), asked[-1])
        fits = [
            one.limit for one in self.steps.solved if one.shifts == shifts and not (one.tangled or one.rough)
        ]
        end = min((place for place in fits if place > limit), default=len(self._problems))
        limits = tuple(
            place
            for place in range(limit, end)
            if (place in self._wanted.limits or not is_wanted)
            and (self._servable[place] == self._servable[limit]).all()
        )
        tries, reached = self._tries[shifts, limit], self._chances.reached.get(shifts)
        self._tries.update(
            (shifts, place) for place in asked if place == limit or (not is_wanted and place > limit)
        )
        goes_on = not is_wanted or (tries % 2 and self._chances.chance(shifts, limit) >= _LEAST_CHANCE)
        start, borders = (reached.state, reached.borders) if reached and goes_on else ((), None)
        if (
            shifts in self._remembered
            and mean_violation(self._problems[limit], self._remembered[shifts][0]) < _MENDABLE
        ):
            start, borders = self._remembered[shifts]
        share = self._usual * (_MORE_EFFORT if tries else 1)
        if (
            start
            and len(unserved(self._problems[limit], start)) == 0
            and without_forbidden_tasks(self._problems[limit], start) is start
        ):
            return FleetAttempt("improve", limits, (start,), shifts, borders=borders, share=share)
        self._drawings[shifts] += 1
        guide = self._chances.reference
        if sum(shifts) >= MANY_SHIFTS and self._chances.reached:
            # Work cannot spread across a city, so the estimates must be right in each part. Tidy routes tell best.
            guide = [*self._chances.reached.values()][-1].state
        return FleetAttempt("draw", limits, (guide,), shifts, self._drawings[shifts] - 1, share=share)

    def _is_done(self, limit: int) -> bool:
        """Whether the limit has a plan that collects all that it can, and could be adopted."""
        best = self.steps.at(limit)
        return (
            best is not None
            and not (best.rough or (best.tangled and self._prices))
            and self.collects_all(limit)
        )

    def _is_undercut(self, limit: int) -> bool:
        """Whether routes that were never shaped, and are not tangled, fit the limit for less with other trucks."""
        best = self.steps.at(limit)
        return best is not None and any(
            one.rough and one.limit <= limit and one.unserved <= best.unserved and one.cost < best.cost
            and (one.trucks != best.trucks or self._few_tasks)
            for one in self.steps.solved
            if not one.tangled
        )  # fmt: skip

    def _cheapest_step(self, wanted: list[int]) -> int:
        """The shortest wanted limit with the plan of the longest."""
        return next(limit for limit in wanted if self.steps.at(limit) is self.steps.at(wanted[-1]))

    def _trucks(self, shifts: Fleet) -> Fleet:
        return tuple(-(-count // self._problems[0].days) for count in shifts)

    def _add_unshaped(self, solution: Solution, limit: int, *, rough: bool) -> None:
        problem = self._problems[limit]
        solution = with_days(problem, self._graph.places, remeasure_all(problem, solution))
        drawn = next((one.borders for one in reversed(self.steps.solved) if one.borders), None)
        allowed = allowed_borders(self._wishes[0], self._graph, len(solution), drawn)
        tangled = bool(np.greater(self._graph.borders(problem, solution), allowed).any())
        self.steps.add(
            solution, first_fit(self._problems[: limit + 1], solution), tangled=tangled, rough=rough
        )


def run_batches(stairs: Staircase, waves: Iterable[list[FleetAttempt]], budget: Budget, watch: Watch) -> None:
    """Run a staircase's attempts one after the other, until the watch is cancelled."""

    def of_the_whole(done: float, share: float, now: Progress) -> Progress:
        return replace(now, share=min(done + share * (now.share or 0), 1))

    for number, attempt in enumerate(attempt for wave in waves for attempt in wave):
        part, started = (
            watch.within(partial(of_the_whole, 1 - stairs.budget_left, attempt.share)),
            time.perf_counter(),
        )
        outcome = stairs.run(
            attempt, replace(budget.part(attempt.share), seed=budget.seed + 1000 * number), part
        )
        stairs.take(attempt, outcome, budget.seconds and (time.perf_counter() - started) / budget.seconds)
        if watch.cancelled:
            return


def _energy(problem: Problem, solved: FleetPlan) -> float:
    """Roughly, for one cycle."""
    assert problem.prices
    return sum(problem.prices.driving[shift.vehicle] * shift.time for shift in solved.solution)


def _spread_out(items: list[Fleet], count: int) -> list[Fleet]:
    """At most so many, evenly spaced, the last among them."""
    if len(items) <= count:
        return items
    return [items[place] for place in np.linspace(len(items) - 1, 0, count).round().astype(int)[::-1]]
