"""Simulate the whole fleet through the collection days, with every truck and with one out."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from solver.model.plan import Plan
from solver.model.pricing.defaults import VARIATION
from solver.model.pricing.rates import filled_in, terms
from solver.model.scenario import Scenario
from solver.model.streets import Streets
from solver.model.work import Watch
from solver.studies.replay.conditions import Conditions, ConditionSampler
from solver.studies.replay.cover import Cover, covers
from solver.studies.replay.crew import CrewOutcome, FixedTimes, grams_in, replay_shift
from solver.studies.replay.route_tables import RouteTables


class Tally(NamedTuple):
    """The outcome of one shift, or of all of a day's shifts together."""

    longest_s: int
    overtime_s: int
    extra_trips: int
    missed_closings: int
    overnight_kg: float
    left_kg: float


TALLY = np.dtype([(name, float) for name in Tally._fields])


class FleetReplay:
    """Replays one plan under one or more shift limits. The limit changes only how a missing truck is covered."""

    def __init__(
        self, scenarios: Sequence[Scenario], streets: Streets, plan: Plan, seed: int, watch: Watch
    ) -> None:
        scenario = scenarios[0]
        routes = RouteTables(scenario, streets, plan)
        self._shifts, self._planned, self._times = plan.shifts, routes.planned, FixedTimes(routes.town)
        self._contracted_s = terms(scenario).contracted_s
        self._sampler = ConditionSampler(scenario, plan, routes, seed)
        self._average = self._sampler.as_planned()
        #: By day and then by truck: the number of the shift.
        self._shift_numbers = {day: dict[int, int]() for day in sorted({one.day for one in plan.shifts})}
        for number, shift in enumerate(plan.shifts):
            self._shift_numbers[shift.day][shift.truck] = number
        #: By truck: the load on it overnight.
        self._kept_g: dict[int, float] = {}

        cover_s = round(60 * filled_in(scenario.variation, VARIATION)["cover_min"])
        deadlines_s = [one.limit_s + cover_s for one in scenarios]
        #: [shift][limit]
        self._covers: list[list[Cover]] = []
        for number in range(len(plan.shifts)):
            watch.raise_if_cancelled()
            self._covers.append(covers(routes, self._times, plan, number, self._average, deadlines_s))

    def replay(self, number: int) -> tuple[list[Tally], list[Tally], list[list[Tally]]]:
        """Tallies by shift, by day, and by day and limit with a truck out. Overnight loads pass on to the next call."""
        conditions = self._sampler.sample(number)
        by_shift, by_day, truck_out = {}, [], []
        for day, shifts in self._shift_numbers.items():
            outcomes = self._day(day, conditions, self._kept_g)
            missing = [*shifts.values()][number % len(shifts)]
            tallies: dict[int, Tally] = {}  # limits often share a cover, which is then replayed once
            for cover in self._covers[missing]:
                if id(cover) not in tallies:
                    tallies[id(cover)] = self._without(missing, cover, outcomes, conditions, self._kept_g)
            truck_out.append([tallies[id(cover)] for cover in self._covers[missing]])
            by_day.append(self._tally(outcomes.values()))
            for truck, outcome in outcomes.items():
                by_shift[shifts[truck]] = self._tally([outcome])
                self._kept_g[truck] = outcome.kept_g
        return [by_shift[shift] for shift in range(len(by_shift))], by_day, truck_out

    def breakdowns(self, limit: int) -> Iterator[tuple[tuple[int, ...], Tally]]:
        """For each shift: who covers for it under that limit, and how its day goes if all else is as planned."""
        days = {day: self._day(day, self._average, {}) for day in self._shift_numbers}
        for missing, shift in enumerate(self._shifts):
            cover = self._covers[missing][limit]
            tally = self._without(missing, cover, days[shift.day], self._average, {})
            yield tuple(sorted(cover.trips)), tally

    def _day(self, day: int, conditions: Conditions, kept_g: dict[int, float]) -> dict[int, CrewOutcome]:
        """By truck: how its planned shift goes."""
        outcomes = {}
        for truck, shift in self._shift_numbers[day].items():
            trips, pace = self._planned[shift], conditions.pace[day - 1][truck - 1]
            outcomes[truck] = replay_shift(self._times, trips, conditions, pace, kept_g.get(truck, 0))
        return outcomes

    def _without(
        self,
        missing_shift: int,
        cover: Cover,
        outcomes: dict[int, CrewOutcome],
        conditions: Conditions,
        kept_g: dict[int, float],
    ) -> Tally:
        """A day with one shift's truck out. The crews that do not help keep their `outcomes`."""
        missing = self._shifts[missing_shift]
        others = {truck: outcome for truck, outcome in outcomes.items() if truck != missing.truck}
        for truck, trips in cover.trips.items():
            pace = conditions.pace[missing.day - 1][truck - 1]
            others[truck] = replay_shift(self._times, trips, conditions, pace, kept_g.get(truck, 0))
        return self._tally(others.values(), grams_in(cover.left, conditions))

    def _tally(self, outcomes: Iterable[CrewOutcome], left_g: float = 0.0) -> Tally:
        longest_s = overtime_s = extra_trips = missed = 0
        kept_g = 0.0
        for outcome in outcomes:
            longest_s = max(longest_s, outcome.seconds)
            overtime_s += max(outcome.seconds - self._contracted_s, 0)
            extra_trips += outcome.extra_trips
            missed += outcome.missed_closing
            kept_g += outcome.kept_g
            left_g += outcome.left_g
        return Tally(longest_s, overtime_s, extra_trips, missed, kept_g / 1000, left_g / 1000)
