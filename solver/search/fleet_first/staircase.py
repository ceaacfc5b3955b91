"""Decide which fleets to solve, and with how much of the budget, for one limit or for a row of them."""

import math
import time
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solver.model.work import Budget, Watch
from solver.search.construct import carry_over
from solver.search.day_zones import with_days
from solver.search.estimate import restricted, task_sums
from solver.search.fleet_first.attempts import Attempt, Outcome, run_attempt
from solver.search.fleet_first.estimates import FEW_TASKS, Estimate, FleetEstimates
from solver.search.fleet_first.steps import Pricing, Solved, Steps, first_fit
from solver.search.mixes import Fleet, excess
from solver.search.problem import Problem
from solver.search.shaping import OVER_DRAWN, allowed_borders, bad_day_level
from solver.search.solution import Solution, fleet, is_feasible, rank, remeasure, unserved
from solver.search.town_graph import Borders, TownGraph
from solver.search.wishes import Wishes

#: Shares of the budget: for the reference, for the first fleets, and for the limits between the wanted ones.
_FOR_THE_REFERENCE, _FOR_THE_FIRST, _FOR_BETWEEN = 0.06, 0.45, 0.25
#: A wave solves at most so many fleets, and a town shows at most so many steps between the wanted limits.
_MOST_AT_ONCE, MOST_STEPS = 10, 6
_MOST_WAVES = 8
#: Shares of a limit: how far above it a fleet's level gives an even chance of a fit, and how unsure that is.
#: Each is for before any fleet is solved, once another is, and once the fleet itself is.
_GAIN, _UNSURE = (-0.003, 0.0, -0.002), (0.012, 0.006, 0.003)
#: The share of its time that a fleet usually gains once a limit is tight.
_PRESSED = 0.007
#: A smaller chance is not worth a solve.
_LEAST_CHANCE = 0.08
#: A fleet is solved if it may cost up to this share more than the best, since its cost is only estimated.
_COST_DOUBT = 0.006
#: A fleet that decides the number of trucks is tried at one limit up to so many times, each with more effort.
_MOST_TRIES, _MORE_EFFORT = 3, 2.0
#: A remembered plan is mended, and not drawn anew, if its mean shift breaks its limits by less than this share.
_MENDABLE = 0.02
#: Iterations for each task: fewer make a solve worthless, and more gain nothing.
_LEAST_A_TASK, _MOST_A_TASK = 8, 400


class Wanted(NamedTuple):
    """Places among a staircase's limits."""

    limits: tuple[int, ...]  # those that need a plan. The others only tell where a step begins.
    baseline: int


class Staircase:
    """Iterate over `waves`, run each wave's attempts, and `take` each outcome before asking for the next wave."""

    def __init__(
        self,
        problems: Sequence[Problem],
        wanted: Wanted,
        wishes: Sequence[Wishes],
        graph: TownGraph,
        pricing: Pricing,
        iterations: float,
    ) -> None:
        """`problems` differ in their limits alone, which rise. `iterations` is about what the budget buys."""
        self._problems, self._wanted, self._graph = problems, wanted, graph
        self._wishes, self._wishes_at = wishes[0], wishes
        self.steps = Steps(problems, pricing)
        #: The share of the budget that is not spent yet, and the wanted limits whose first solve is still to come.
        self.left, self.waiting = 1.0, set(wanted.limits)
        tasks = problems[0].tasks
        self._least = min(_LEAST_A_TASK * tasks / iterations, _FOR_THE_FIRST / 2)
        self._most = (_MOST_A_TASK * tasks + 2000) / iterations
        self._usual = _FOR_THE_FIRST
        self._servable = [problem.can_serve.any(axis=0) for problem in problems]
        self._reference: Solution = ()
        self._estimates: dict[bytes, FleetEstimates] = {}
        self._options: dict[int, list[Estimate]] = {}
        self._tries = Counter[tuple[Fleet, int]]()
        self._drawings = Counter[Fleet]()
        #: By fleet: the least level that a solve has reached, and that over the estimate's; and its state.
        self._levels: dict[Fleet, tuple[float, float]] = {}
        self._closest: dict[Fleet, Solution] = {}
        self._earlier: dict[Fleet, tuple[Solution, Borders]] = {}
        self._most_tries = _MOST_TRIES
        self._asked_by: dict[tuple[Fleet, tuple[int, ...]], list[int]] = {}

    def offer(self, solution: Solution, *, rough: bool) -> None:
        """Take in routes from elsewhere, if they fit any of the limits. `rough` ones were never shaped."""
        longest = self._problems[-1].for_old_routes()
        if solution and all(remeasure(longest, shift).feasible for shift in solution):
            problems = [problem.for_old_routes() for problem in self._problems]
            self._add_unshaped(solution, first_fit(problems, carry_over(longest, solution)), rough=rough)

    def remember(self, solutions: Sequence[Solution]) -> None:
        """Plans that could be adopted under other assumptions, and may no longer fit. The last is the reference."""
        problem = self._problems[-1]
        for solution in filter(None, (restricted(problem, one) for one in solutions)):
            self._reference = measured = carry_over(problem, solution)
            borders = Borders(
                *(share / OVER_DRAWN + 1e-3 for share in self._graph.borders(problem, measured))
            )
            self._earlier[tuple(fleet(problem, measured))] = measured, borders
            if is_feasible(measured):
                self.steps.add(measured, first_fit(self._problems, measured), tangled=False)
        for shifts, (solution, _) in self._earlier.items():
            self._note_level(shifts, solution, len(self._problems) - 1)

    def rechecks(self) -> Iterator[list[Attempt]]:
        """In place of `waves`, after `remember`: only fleets whose place is in doubt are solved, and only once."""
        self._most_tries, self._usual = 1, max(_FOR_THE_FIRST, self._least)
        for number in range(_MOST_WAVES if self._reference else 0):
            if not (fleets := self._worth_solving(list(self._wanted.limits))) or self.left < self._least:
                return
            yield self._wave(fleets, self.left, first=not number)

    def may_fit(self, shifts: Fleet, limit: int) -> bool:
        """Whether that fleet fits that limit, or a solve would be worth its time."""
        known = any(one.shifts == shifts and one.limit <= limit for one in self.steps.solved)
        return known or (
            bool(self._reference)
            and self._chance(self._estimates_for(limit).of(shifts), limit) >= _LEAST_CHANCE
        )

    def waves(self, starts: Sequence[Solution] = ()) -> Iterator[list[Attempt]]:
        """`starts` are solutions for the first search to begin from. They may break limits."""
        wanted = [limit for limit in self._wanted.limits if self._servable[limit].any()]
        for limit in sorted({*self._wanted.limits} - {*wanted}):
            self.steps.add((), limit, tangled=False)
            self.waiting.discard(limit)
        if not wanted:
            return
        between = len(self._problems) > len(self._wanted.limits)
        kept_back = _FOR_BETWEEN * between
        if self._problems[0].prices:
            yield from self._for_least_cost(wanted, tuple(starts), kept_back)
        else:
            yield from self._for_fewest_shifts(wanted, tuple(starts), 1 - kept_back)
        if between and self._reference:
            yield from self._between()
        if self._problems[0].prices and (wave := self._polishing(wanted)):
            yield wave

    def run(self, attempt: Attempt, budget: Budget, watch: Watch) -> Outcome:
        """On this thread. `budget` is the attempt's own."""
        problems = [self._problems[limit] for limit in attempt.limits]
        return run_attempt(attempt, problems, self._wishes_at[attempt.limits[0]], self._graph, budget, watch)

    def take(self, attempt: Attempt, outcome: Outcome, spent: float | None = None) -> None:
        """`spent` is the share of the whole budget that it took, if that is measured on the clock."""
        self.left = max(self.left - (attempt.share * outcome.used if spent is None else spent), 0)
        first = attempt.limits[0]
        shortest = rank(self._problems[first], outcome.shortest).time if outcome.shortest else None
        shaping = self._wishes.shape_anything or self._problems[0].prices
        if outcome.shortest and shaping:
            self._add_unshaped(outcome.shortest, first, rough=True)
        if attempt.kind == "reference" or not self._reference:
            self._reference = outcome.shortest
        for solution, place, tangled in outcome.found:
            limit = first_fit(self._problems[: attempt.limits[place] + 1], solution)
            self.steps.add(
                solution,
                limit,
                tangled=tangled,
                borders=outcome.borders,
                shortest=shortest if shaping else None,
            )
        if attempt.shifts and outcome.last:
            self._note_level(attempt.shifts, outcome.last, first, outcome.pressed)
        asked = (
            attempt.limits
            if attempt.kind == "fewest"
            else self._asked_by.get((attempt.shifts, attempt.limits), [])
        )
        self.waiting -= {limit for limit in asked if attempt.kind == "fewest" or self._is_done(limit)}

    def _note_level(self, shifts: Fleet, state: Solution, limit: int, pressed: bool = False) -> None:
        """Routes that were not `pressed` for a tight limit can still be made shorter."""
        if (level := bad_day_level(state) * (1 if pressed else 1 - _PRESSED)) < self._levels.get(
            shifts, (math.inf,)
        )[0]:
            self._levels[shifts] = level, level / self._estimates_for(limit).of(shifts).level
            self._closest[shifts] = state

    def _for_fewest_shifts(
        self, limits: list[int], starts: tuple[Solution, ...], share: float
    ) -> Iterator[list[Attempt]]:
        """The shortest limit first, then the others from its routes, which fit them all."""
        for wave in filter(None, (limits[:1], limits[1:])):
            known = [self.steps.at(limit) for limit in wave]
            yield [
                Attempt(
                    "fewest", (limit,), (*starts, *([one.solution] if one else [])), share=share / len(limits)
                )
                for limit, one in zip(wave, known, strict=True)
            ]

    def _for_least_cost(
        self, wanted: list[int], starts: tuple[Solution, ...], kept_back: float
    ) -> Iterator[list[Attempt]]:
        fullest = [limit for limit in wanted if (self._servable[limit] == self._servable[wanted[-1]]).all()]
        own = min(fullest, key=lambda limit: abs(limit - self._wanted.baseline))
        share = _FOR_THE_REFERENCE * (2 if len(wanted) == 1 else 1)
        yield [Attempt("reference", (own,), starts, share=min(share, self._most))]
        searched: set[int] = set()
        for number in range(_MOST_WAVES if self._reference else 0):
            fleets = self._worth_solving(wanted)
            if not number:
                self._usual = max(_FOR_THE_FIRST / max(len(fleets), 1), self._least)
                # Two solves show how far off the estimates are, before the other fleets are chosen by them.
                order = sorted(fleets, key=lambda shifts: (own not in fleets[shifts], -fleets[shifts][0]))
                fleets = {shifts: fleets[shifts] for shifts in (order[:2] if len(order) > 3 else order)}
            elif number == 2 or not fleets:
                fleets = self._smallest_fleet(wanted[-1]) | fleets
            if not fleets or (number and self.left - kept_back < self._least):
                break
            yield self._wave(fleets, self.left - kept_back, first=not number)
        # Where no fleet was found to do all the work, or the reference needs fewer trucks, search the old way.
        if doubtful := [limit for limit in wanted if not self._is_done(limit) or self._is_undercut(limit)]:
            searched.update(doubtful)
            yield from self._for_fewest_shifts(doubtful, starts, max(0.7 * (self.left - kept_back), 0.2))
        for limit in {self._wanted.baseline, self._cheapest_step(wanted)} - searched:
            miss = self._near_miss(limit) if limit in wanted else None
            if miss and self._wishes.tidiness and self.left - kept_back >= self._usual:
                yield [Attempt("fewest", (limit,), (miss,), share=min(self._usual, self._most))]
        self.waiting.clear()

    def _between(self) -> Iterator[list[Attempt]]:
        """Bring each step down to the shortest limit that it can fit, and find steps that no wanted limit has."""
        last = len(self._problems) - 1
        limits = [n for n in range(1, last) if (self._servable[n] == self._servable[last]).all()]
        limits = [limit for limit in limits if limit not in self._wanted.limits]
        for _ in range(_MOST_WAVES):
            steps = {best.trucks for limit in range(last + 1) if (best := self.steps.at(limit))}
            fleets = self._worth_solving(limits)
            new = [shifts for shifts in fleets if self._trucks(shifts) not in steps]
            room = max(MOST_STEPS + 1 - len(steps), 0)
            for shifts in {*new} - {*_spread_out(new, room)}:
                del fleets[shifts]
            if not fleets or (self.left < self._least and self._problems[0].tasks > FEW_TASKS):
                return
            yield self._wave(fleets, max(self.left, self._least), first=False)

    def _polishing(self, wanted: list[int]) -> list[Attempt]:
        """What is left goes to the baseline's plan and to the cheapest."""
        limits = [limit for limit in (self._wanted.baseline, self._cheapest_step(wanted)) if limit in wanted]
        plans = list(
            dict.fromkeys(best for limit in limits if (best := self.steps.at(limit)) and best.solution)
        )
        plans = [best for best in plans if not len(unserved(self._problems[best.limit], best.solution))]
        if not plans or self.left < self._least:
            return []
        share = min(self.left / len(plans), self._most)
        return [
            Attempt("improve", (best.limit,), (best.solution,), borders=best.borders, share=share)
            for best in plans
        ]

    def _worth_solving(self, limits: list[int]) -> dict[Fleet, list[int]]:
        """For each limit the fleet that is likeliest to save most, with the limits that ask for it."""
        fleets: dict[Fleet, list[int]] = {}
        for limit in limits:
            best = self.steps.at(limit) if self._is_done(limit) else None
            options = [(one, self._chance(one, limit)) for one in self._options_at(limit)]
            options = [
                (one, chance)
                for one, chance in options
                if chance >= _LEAST_CHANCE and self._may_try(one, limit, best)
            ]
            if best:
                bar = self._estimates_for(limit).of(best.shifts).cost
                bar *= 1 + (_COST_DOUBT + 2 / self._problems[0].tasks) * bool(self._problems[0].prices)
            else:
                safest = max((chance for _, chance in options), default=0)
                bar = (
                    1.05 * min((one.cost for one, chance in options if chance >= 0.9 * safest), default=0)
                    + 1e-9
                )
            gains = [(chance * (bar - one.cost), one.shifts) for one, chance in options]
            if gains and (most := max(gains))[0] > 0:
                fleets.setdefault(most[1], []).append(limit)
        return fleets

    def _smallest_fleet(self, limit: int) -> dict[Fleet, list[int]]:
        """In a sweep, a truck fewer than the cheapest plan has is solved too, so as to say what it would cost."""
        best = self.steps.at(limit)
        if len(self._wanted.limits) == 1 or not best or self.steps.with_fewer_trucks(limit):
            return {}
        fewer = [
            one
            for one in self._options_at(limit)
            if sum(self._trucks(one.shifts)) < sum(best.trucks) and self._chance(one, limit) > 0.5
        ]
        one = min(fewer, key=lambda one: one.cost, default=None)
        return {one.shifts: [limit]} if one and not self._drawings[one.shifts] else {}

    def _may_try(self, option: Estimate, limit: int, best: Solved | None) -> bool:
        """Not a fleet that has a plan for the limit. One that failed there, only if it would change the trucks."""
        shifts, prices = option.shifts, self._problems[0].prices
        alike = (
            self._trucks
            if prices and prices.paid_every_day and self._problems[0].tasks > FEW_TASKS
            else tuple
        )
        solved = (one for one in self.steps.solved if one.limit <= limit and not (one.tangled or one.rough))
        if any(
            alike(one.shifts) == alike(shifts) and one.unserved == (best and best.unserved) for one in solved
        ):
            return False
        deciding = limit in self._wanted.limits and (not best or self._trucks(shifts) != best.trucks)
        return self._tries[shifts, limit] < (self._most_tries if deciding else 1)

    def _wave(self, fleets: dict[Fleet, list[int]], left: float, *, first: bool) -> list[Attempt]:
        # The baseline's fleet and the one for the longest limit are kept if the budget is short.
        order = sorted(fleets, key=lambda shifts: fleets[shifts][0])
        room = int(np.clip(left * (_FOR_THE_FIRST + 0.25) / self._least, 1, _MOST_AT_ONCE))
        baseline = [shifts for shifts in order if self._wanted.baseline in fleets[shifts]]
        kept = dict.fromkeys([*baseline, *_spread_out(order, room - len(baseline) * (len(order) > room))])
        attempts = []
        for shifts in kept:
            asked = fleets[shifts]
            # Between the wanted limits, a fleet starts from where it is likely to fit.
            limit = asked[0]
            if limit not in self._wanted.limits:
                estimate = self._estimates_for(limit).of(shifts)
                limit = next((one for one in asked if self._chance(estimate, one) > 0.3), asked[-1])
            limits = tuple(n for n in range(limit, len(self._problems)) if self._serves_alike(n, limit))
            tries = self._tries[shifts, limit]
            attempt = Attempt("draw", limits, (self._reference,), shifts, self._drawings[shifts])
            own = [
                one for one in self.steps.solved if one.shifts == shifts and not (one.tangled or one.rough)
            ]
            own = [one for one in own if one.limit > limit and self._serves_alike(one.limit, limit)]
            if own and (tries == 1 or limit not in self._wanted.limits):
                start = min(own, key=lambda one: one.limit)
                limits = tuple(n for n in limits if n < start.limit)
                attempt = Attempt("improve", limits, (start.solution,), shifts, borders=start.borders)
            elif (
                shifts in self._earlier
                and excess(self._problems[limit], self._earlier[shifts][0]) < _MENDABLE
            ):
                earlier, borders = self._earlier[shifts]
                attempt = Attempt("improve", limits, (earlier,), shifts, borders=borders)
            self._drawings[shifts] += attempt.kind == "draw"
            self._tries.update(
                (shifts, n)
                for n in asked
                if n == limit or (n not in self._wanted.limits and n > limit and not own)
            )
            self._asked_by[shifts, limits] = asked
            attempts.append(attempt._replace(share=self._usual * (_MORE_EFFORT if tries else 1)))
        scale = min(left * (1 if first else 0.7) / sum(one.share for one in attempts), 1)
        return [one._replace(share=min(max(scale * one.share, self._least), self._most)) for one in attempts]

    def _serves_alike(self, limit: int, other: int) -> bool:
        """Whether it collects the same, and is wanted or follows one that is not."""
        fine = limit in self._wanted.limits or other not in self._wanted.limits
        return fine and bool((self._servable[limit] == self._servable[other]).all())

    def _chance(self, option: Estimate, limit: int) -> float:
        """That the fleet can be made to fit the limit."""
        known = 2 if option.shifts in self._levels else int(bool(self._levels))
        level = (
            self._levels[option.shifts][0] if known == 2 else option.level * self._correction(option.shifts)
        )
        unsure = _UNSURE[known] + 1.5 / self._problems[0].tasks
        room = 1 + _GAIN[known] - level / max(self._problems[limit].longest_shift, 1)
        return 1 / (1 + math.exp(np.clip(-1.7 * room / unsure, -30, 30)))

    def _correction(self, shifts: Fleet) -> float:
        """By what factor the estimate of the level was off, for the nearest fleet that is solved."""
        solved = [other for other, (_, factor) in self._levels.items() if 0.8 < factor < 1.25]
        nearest = min(solved, key=lambda other: np.abs(np.subtract(other, shifts)).sum(), default=None)
        return self._levels[nearest][1] if nearest and self._problems[0].tasks > FEW_TASKS else 1

    def _near_miss(self, limit: int) -> Solution | None:
        """The state of a cheaper fleet with fewer trucks that nearly fitted. With tangled territories it might."""
        best, longest = self.steps.at(limit), self._problems[limit].longest_shift
        if best is None or self.steps.with_fewer_trucks(limit):
            return None
        estimates = self._estimates_for(limit)
        near = [
            shifts
            for shifts, (level, _) in self._levels.items()
            if sum(self._trucks(shifts)) < sum(best.trucks)
            and level < 1.025 * longest
            and estimates.of(shifts).cost < estimates.of(best.shifts).cost
        ]
        return self._closest[min(near, key=self._levels.__getitem__)] if near else None

    def _is_done(self, limit: int) -> bool:
        """Whether the limit has a plan that collects all that it can, and could be adopted."""
        best = self.steps.at(limit)
        return (
            best is not None
            and not (best.rough or (best.tangled and self._problems[0].prices))
            and self.collects_all(limit)
        )

    def collects_all(self, limit: int) -> bool:
        """Whether the limit's plan leaves nothing for want of a truck."""
        best = self.steps.at(limit)
        return best is not None and best.rank.unserved_tasks == (~self._servable[limit]).sum()

    def _is_undercut(self, limit: int) -> bool:
        """Whether routes that were never shaped fit the limit for clearly less."""
        best = self.steps.at(limit)
        return best is not None and any(
            one.rough and one.limit <= limit and one.unserved <= best.unserved and one.cost < best.cost
            and (one.trucks != best.trucks or self._problems[0].tasks <= FEW_TASKS)
            for one in self.steps.solved
        )  # fmt: skip

    def _cheapest_step(self, wanted: list[int]) -> int:
        """The shortest wanted limit with the plan of the longest."""
        return next(limit for limit in wanted if self.steps.at(limit) is self.steps.at(wanted[-1]))

    def _trucks(self, shifts: Fleet) -> Fleet:
        return tuple(-(-count // self._problems[0].days) for count in shifts)

    def _estimates_for(self, limit: int) -> FleetEstimates:
        if (key := self._servable[limit].tobytes()) not in self._estimates:
            problem = next(
                p
                for p, own in zip(self._problems[::-1], self._servable[::-1], strict=True)
                if own.tobytes() == key
            )
            reference = restricted(problem, self._reference)
            self._estimates[key] = FleetEstimates(
                problem, task_sums(problem, self._graph, reference), reference
            )
        return self._estimates[key]

    def _options_at(self, limit: int) -> list[Estimate]:
        if limit not in self._options:
            problem = self._problems[limit]
            options = self._estimates_for(limit).around(problem.longest_shift)
            able = [problem.can_serve[np.flatnonzero(one.shifts)].any(axis=0) for one in options]
            self._options[limit] = [
                one for one, own in zip(options, able, strict=True) if (own == self._servable[limit]).all()
            ]
        return self._options[limit]

    def _add_unshaped(self, solution: Solution, limit: int, *, rough: bool) -> None:
        problem = self._problems[limit]
        solution = with_days(problem, self._graph.places, carry_over(problem, solution))
        drawn = next((one.borders for one in reversed(self.steps.solved) if one.borders), None)
        allowed = allowed_borders(self._wishes, self._graph, len(solution), drawn)
        tangled = bool(np.greater(self._graph.borders(problem, solution), allowed).any())
        self.steps.add(
            solution, first_fit(self._problems[: limit + 1], solution), tangled=tangled, rough=rough
        )


def run_waves(stairs: Staircase, waves: Iterable[list[Attempt]], budget: Budget, watch: Watch) -> None:
    """Run all of a staircase's attempts, one after the other, until the watch is cancelled."""
    attempts = (attempt for wave in waves for attempt in wave)
    for number, attempt in enumerate(attempts):
        done, started = 1 - stairs.left, time.perf_counter()
        part = watch.within(
            lambda now, done=done, share=attempt.share: replace(
                now, share=min(done + share * (now.share or 0), 1)
            )  # type: ignore[misc]
        )
        outcome = stairs.run(
            attempt, replace(budget.part(attempt.share), seed=budget.seed + 1000 * number), part
        )
        stairs.take(attempt, outcome, budget.seconds and (time.perf_counter() - started) / budget.seconds)
        if watch.cancelled:
            return


def _spread_out(items: list[Fleet], count: int) -> list[Fleet]:
    """At most so many, evenly spaced, the last among them."""
    if len(items) <= count:
        return items
    return [items[place] for place in np.linspace(len(items) - 1, 0, count).round().astype(int)[::-1]]
