"""Check whether the fleet can do the work. Find the smallest changes that let it, or how much more it could take."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from math import ceil
from typing import Literal, NamedTuple

import numpy as np

from solver.model.errors import Cancelled, InputError
from solver.model.plan import Plan
from solver.model.scenario import Scenario
from solver.model.streets import Streets
from solver.model.text import words
from solver.model.text.clock import DAY_MIN, format_minutes, parse_minutes
from solver.model.units import METRIC
from solver.model.work import Budget, Watch
from solver.search.solution import served, unserved
from solver.studies.executor import Executor
from solver.studies.fitting.bisection import STEP_MIN, Bisection, CollectionGoal, bisect_all
from solver.studies.fitting.trials import SearchRequest, Trials
from solver.studies.kinds import CollectionDays, FleetSize, ShiftLength, Tonnage
from solver.studies.options.option import Option
from solver.studies.options.origin import FixKind

#: How far each fix is followed.
_LONGEST_SHIFT_MIN = 12 * 60
_MOST_MINUTES_MORE = 120
_MOST_MINUTES_EARLIER = 180
_MOST_TRUCKS_MORE = 200
#: The growth that is tried, in per cent.
_GROWTH = (*range(20), *range(20, 100, 5), *range(100, 301, 25))
#: Shares of the budget for the scenario as it is: from nothing, and from a known plan.
_FROM_NOTHING, _FROM_KNOWN = 0.3, 0.1

#: waste: heavier bins at the same stops. homes: more stops too, along the same streets.
Growth = Literal["waste", "homes"]


@dataclass(frozen=True, kw_only=True)
class Fix(Option):
    """One change that by itself makes the work fit: the changed scenario, with the plan that shows it."""

    kind: FixKind
    amount: int  # minutes, trucks or days
    vehicle_class: str  # for trucks
    proven: bool  # a step less cannot be enough; otherwise it was tried, and no plan was found

    @property
    def phrase(self) -> str:
        return _phrase(self.kind, self.amount, self.vehicle_class)


@dataclass(frozen=True, kw_only=True)
class Headroom(Option):
    """Growth that today's trucks can take within today's shift, with the plan that shows it."""

    growth: Growth
    percent: int

    @property
    def phrase(self) -> str:
        what = "waste from the same homes" if self.growth == "waste" else "homes along the same streets"
        return f"{self.percent}% more {what}"


@dataclass(frozen=True, kw_only=True)
class Fit(Option):
    """Whether a scenario's work fits. Its plan serves as much as the fleet can, and `unserved` is what is left."""

    fixes: tuple[Fix, ...] = ()
    headroom: tuple[Headroom, ...] = ()
    finished: bool = True  # if cancelled, a fix may not be the smallest, and more growth may fit

    @property
    def short_kg(self) -> float:
        """What is left for want of time or trucks."""
        return sum(item.kg for item in self.plan.unserved if item.cause in ("fleet", "too_far"))

    @property
    def fits(self) -> bool:
        return not any(item.cause in ("fleet", "too_far") for item in self.plan.unserved)

    def sentences(self, weight: Callable[[float], str] = METRIC.weight) -> list[str]:
        """The findings in plain words. `weight` puts kilograms into the reader's units."""
        plan, barred_kg = self.plan, self.plan.unserved_kg - self.short_kg
        lines = list(self._on_headroom() if self.fits else self._on_fixes(weight))
        if any(item.cause in ("cut_off", "no_class") for item in plan.unserved):
            lines.append(
                f"{'' if self.fits else 'Apart from that, '}{weight(barred_kg)} lies where these trucks "
                "cannot go or may not collect. More time or more of the same trucks will not change that."
            )
        if not self.finished:
            lines.append("The search was stopped early, so these may not be the limits.")
        return lines

    def _on_fixes(self, weight: Callable[[float], str]) -> Iterator[str]:
        total_kg = self.plan.kg + self.plan.unserved_kg
        yield f"The trucks have no time for {weight(self.short_kg)} of {weight(total_kg)}."
        if not self.fixes:
            if self.finished:
                yield "No single change of shift length, start, trucks or days was found to be enough."
            return
        yield f"It fits with {', or '.join(fix.phrase for fix in self.fixes)}."
        for fix in self.fixes:
            if far := [item.kg for item in fix.plan.unserved if item.cause == "too_far"]:
                yield f"With {fix.phrase}, {weight(sum(far))} is still too far to reach in a shift."

    def _on_headroom(self) -> Iterator[str]:
        if not self.plan.shifts:
            yield "There is nothing that the trucks can collect."
            return
        yield f"The work fits, with {words.count(self.plan.trucks, 'truck')}."
        if not self.headroom:
            return
        trucks = words.count(
            sum(row.count or 0 for row in self.headroom[0].scenario.vehicle_classes), "truck"
        )
        if more := [room.phrase for room in self.headroom if room.percent]:
            yield f"With {trucks} there is room for at least {', or '.join(more)}."
        elif self.finished:
            yield f"With {trucks} no room was found for even 1% more waste."


def fit(
    scenario: Scenario,
    streets: Streets,
    budget: Budget | None = None,
    watch: Watch | None = None,
    *,
    known: Plan | None = None,
    executor: Executor | None = None,
) -> Fit:
    """Plan the scenario, and search for its smallest fixes or its room to grow.

    The budget is for all the solves. `known` is an earlier plan for the scenario, to start from.
    Cancelling the watch returns what has been verified so far, or raises Cancelled if there is no plan yet.
    """
    trials = Trials(scenario, streets, budget, watch, executor)
    if known:
        trials.add_known(scenario, known)
    trials.search({scenario: SearchRequest("as it is")}, _FROM_KNOWN if scenario in trials else _FROM_NOTHING)
    if scenario not in trials:
        raise Cancelled("Cancelled.")
    fixes = () if Fit(scenario, trials.plan(scenario)).fits else tuple(_fixes(trials, scenario))
    # Routes found for a fix may turn out to fit the scenario as it is.
    so_far = Fit(scenario, trials.plan(scenario))
    fits = so_far.fits and bool(so_far.plan.shifts)
    fixes = () if fits else fixes
    trials.polish({scenario: "as it is", **{fix.scenario: fix.phrase for fix in fixes}})
    headroom = tuple(_headroom(trials, scenario)) if fits and not trials.watch.cancelled else ()
    finished = not trials.watch.cancelled
    fixes = () if Fit(scenario, trials.plan(scenario)).fits else fixes
    fixes = tuple(replace(fix, plan=trials.plan(fix.scenario)) for fix in fixes)
    return Fit(scenario, trials.plan(scenario), fixes=fixes, headroom=headroom, finished=finished)


class _FixRange(NamedTuple):
    """The scenarios that one kind of fix gives, with the amount at which the work would about fit."""

    kind: FixKind
    amounts: dict[Scenario, int]  # rising
    guess: float
    vehicle_class: str = ""


def _fixes(trials: Trials, scenario: Scenario) -> Iterator[Fix]:
    _, transfer, problem = trials.prepared(scenario)
    solution = trials.solution(scenario)
    # While trucks are short, what is too far for any of them is not asked for: another truck could not help.
    short = len(unserved(problem, solution))
    wanted = np.flatnonzero(problem.can_serve.any(axis=0)) if short else np.arange(problem.tasks)
    goal = CollectionGoal(transfer.places_done(wanted))
    done = problem.loads[served(problem, solution)].sum()
    shortfall = problem.loads[wanted].sum() / max(done, 1) - 1
    ranges = [one for one in _fix_ranges(scenario, shortfall) if one.amounts]
    bisections = []
    for kind, amounts, guess, name in ranges:
        series = {one: _phrase(kind, amount, name) for one, amount in amounts.items()}
        first = next((n for n, amount in enumerate(amounts.values()) if amount >= guess), -1)
        bisections.append(Bisection(trials, series, goal, first if done else 0))
    with suppress(Cancelled):
        bisect_all(trials, bisections, scenario)
    for (kind, amounts, _, name), bisection in zip(ranges, bisections, strict=True):
        if (found := bisection.hardest_solved()) is not None:
            fixed, less = bisection.scenarios[found], bisection.scenarios[found - 1] if found else scenario
            proven = not trials.watch.cancelled and goal.is_ruled_out(trials, less)
            yield Fix(
                fixed, trials.plan(fixed), kind=kind, amount=amounts[fixed], vehicle_class=name, proven=proven
            )


def _fix_ranges(scenario: Scenario, shortfall: float) -> Iterator[_FixRange]:
    """Each kind of fix that applies. `shortfall` is the work left, as a share of the work done."""
    now, days = scenario.shift_min, scenario.days
    longest = min(max(_LONGEST_SHIFT_MIN, now + _MOST_MINUTES_MORE), DAY_MIN)
    minutes_more = range(STEP_MIN, longest - now + 1, STEP_MIN)
    longer = _valid(minutes_more, lambda more: ShiftLength(scenario).apply(scenario, now + more))
    worth_trying = {one: longer[one] for one in _gaining_time([scenario, *longer])[1:]}
    yield _FixRange("shift", worth_trying, shortfall * now)

    trucks = sum(count or 0 for count in FleetSize(scenario).current)
    for number, row in enumerate(scenario.vehicle_classes):
        if row.count is not None:
            larger = _valid(range(1, _MOST_TRUCKS_MORE + 1), partial(_with_more_trucks, scenario, number))
            yield _FixRange("trucks", larger, shortfall * trucks, row.name)
    if trucks:
        free_days = range(1, 7 * ceil(days / 7) - days + 1)
        more_days = _valid(free_days, lambda more: CollectionDays(scenario).apply(scenario, days + more))
        yield _FixRange("days", more_days, shortfall * days)

    closings = [after for site in scenario.landfills if (after := scenario.closes_after_s(site)) is not None]
    if closings and min(closings) < scenario.limit_s:
        start = parse_minutes(scenario.start)
        most = min(_MOST_MINUTES_EARLIER, DAY_MIN - 1 - max(closings) // 60)
        minutes = range(STEP_MIN, most + 1, STEP_MIN)
        earlier = _valid(minutes, lambda by: scenario.replace(start=format_minutes((start - by) % DAY_MIN)))
        yield _FixRange("start", earlier, shortfall * min(closings) / 60)


def _with_more_trucks(scenario: Scenario, class_number: int, more: int) -> Scenario:
    counts = list(FleetSize(scenario).current)
    counts[class_number] = (counts[class_number] or 0) + more
    return FleetSize(scenario).apply(scenario, tuple(counts))


def _headroom(trials: Trials, scenario: Scenario) -> Iterator[Headroom]:
    plan = trials.plan(scenario)
    _, transfer, problem = trials.prepared(scenario)
    goal = CollectionGoal(transfer.places_done(served(problem, trials.solution(scenario))))
    today = FleetSize(scenario).apply(scenario, FleetSize(scenario).in_use(plan))

    def heavier(percent: int) -> Scenario:
        return Tonnage(today).apply(today, 100 + percent)

    def denser(percent: int) -> Scenario:
        """More homes take the time of more stops, which is the same as longer ones."""
        rows = [row.replace(stop_s=row.stop_s * (1 + percent / 100)) for row in today.vehicle_classes]
        return heavier(percent).replace(vehicle_classes=rows)

    growths: dict[Growth, dict[Scenario, int]] = {
        "waste": _valid(reversed(_GROWTH), heavier),
        "homes": _valid(reversed(_GROWTH), denser),
    }
    bisections = []
    for growth, series in growths.items():
        labels = {one: f"{percent}% more {growth}" for one, percent in series.items()}
        bisections.append(Bisection(trials, labels, goal, one_planner=False))
    with suppress(Cancelled):
        trials.offer(today, tuple(shift for shift in trials.transferred(scenario, today) if shift.feasible))
        bisect_all(trials, bisections, scenario)
    for (growth, series), bisection in zip(growths.items(), bisections, strict=True):
        if (found := bisection.hardest_solved()) is not None:
            grown = bisection.scenarios[found]
            yield Headroom(grown, trials.plan(grown), growth=growth, percent=series[grown])


def _gaining_time(scenarios: list[Scenario]) -> list[Scenario]:
    """Of rising shift lengths, those with more time to work than the one before: a break can take all of a gain."""
    by_work: dict[int, Scenario] = {}
    for one in scenarios:
        by_work.setdefault(one.break_steps.longest_work(one.planned_limit_s), one)
    return list(by_work.values())


def _valid(amounts: Iterable[int], change: Callable[[int], Scenario]) -> dict[Scenario, int]:
    """Each scenario that `change` makes of an amount, with that amount. Those that it refuses are left out."""
    valid = {}
    for amount in amounts:
        with suppress(InputError):
            valid[change(amount)] = amount
    return valid


def _phrase(kind: FixKind, amount: int, vehicle_class: str) -> str:
    number, _, _ = words.count(amount, "truck").partition(" ")  # in words if it is small: "three"
    time = f"{amount} minutes" if amount < 120 else words.duration(amount)
    if kind == "trucks":
        plural = "s" if vehicle_class.lower().endswith(("truck", "loader", "vehicle", " van")) else " trucks"
        return f"{number} more {vehicle_class}{plural if amount > 1 else ''}"
    if kind == "days":
        return f"{number} more collection day{'s' if amount > 1 else ''}"
    return f"{time} more" if kind == "shift" else f"a start {time} earlier"
