"""The whole fleet through one replay of the collection days: with every truck, and with one out."""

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
    """Of one shift, or of all of a day's."""

    longest_s: int
    overtime_s: int
    extra_trips: int
    missed_closings: int
    overnight_kg: float
    left_kg: float


TALLY = np.dtype([(name, float) for name in Tally._fields])


class FleetReplay:
    """One plan's shifts under one or more limits. The limit changes nothing but how a missing truck is covered."""

    def __init__(
        self, scenarios: Sequence[Scenario], streets: Streets, plan: Plan, seed: int, watch: Watch
    ) -> None:
        scenario = scenarios[0]
        routes = RouteTables(scenario, streets, plan)
        self._shifts, self._planned, self._rules = plan.shifts, routes.planned, FixedTimes(routes.town)
        self._contracted_s = terms(scenario).contracted_s
        self._draws = ConditionSampler(scenario, plan, routes, seed)
        self._usual = self._draws.as_planned()
        #: By day and then by truck: the number of the shift.
        self._rota: dict[int, dict[int, int]] = {day: {} for day in sorted({s.day for s in plan.shifts})}
        for number, shift in enumerate(plan.shifts):
            self._rota[shift.day][shift.truck] = number
        #: By truck: the load on it overnight.
        self._kept_g: dict[int, float] = {}

        cover_s = round(60 * filled_in(scenario.variation, VARIATION)["cover_min"])
        deadlines_s = [one.limit_s + cover_s for one in scenarios]
        #: [shift][limit]
        self._covers: list[list[Cover]] = []
        for number in range(len(plan.shifts)):
            watch.raise_if_cancelled()
            self._covers.append(covers(routes, self._rules, plan, number, self._usual, deadlines_s))

    def replay(self, number: int) -> tuple[list[Tally], list[Tally], list[list[Tally]]]:
        """By shift, by day, and by day and limit with a truck out. Loads kept overnight pass on to the next call."""
        draw = self._draws.replay(number)
        by_shift, by_day, one_short = {}, [], []
        for day, shifts in self._rota.items():
            outcomes = self._day(day, draw, self._kept_g)
            out = [*shifts.values()][number % len(shifts)]
            tallies: dict[int, Tally] = {}
            for shared in self._covers[out]:
                if id(shared) not in tallies:
                    tallies[id(shared)] = self._without(out, shared, outcomes, draw, self._kept_g)
            one_short.append([tallies[id(shared)] for shared in self._covers[out]])
            by_day.append(self._tally(outcomes.values()))
            for truck, outcome in outcomes.items():
                by_shift[shifts[truck]] = self._tally([outcome])
                self._kept_g[truck] = outcome.kept_g
        return [by_shift[shift] for shift in range(len(by_shift))], by_day, one_short

    def breakdowns(self, limit: int) -> Iterator[tuple[tuple[int, ...], Tally]]:
        """For each shift: who covers for it under that limit, and how its day goes if all else is as planned."""
        days = {day: self._day(day, self._usual, {}) for day in self._rota}
        for out, shift in enumerate(self._shifts):
            shared = self._covers[out][limit]
            yield tuple(sorted(shared.trips)), self._without(out, shared, days[shift.day], self._usual, {})

    def _day(self, day: int, draw: Conditions, kept_g: dict[int, float]) -> dict[int, CrewOutcome]:
        return {
            truck: replay_shift(
                self._rules, self._planned[shift], draw, draw.pace[day - 1][truck - 1], kept_g.get(truck, 0)
            )
            for truck, shift in self._rota[day].items()
        }

    def _without(
        self,
        out: int,
        shared: Cover,
        outcomes: dict[int, CrewOutcome],
        draw: Conditions,
        kept_g: dict[int, float],
    ) -> Tally:
        missing = self._shifts[out]
        others = {truck: outcome for truck, outcome in outcomes.items() if truck != missing.truck}
        for truck, trips in shared.trips.items():
            pace = draw.pace[missing.day - 1][truck - 1]
            others[truck] = replay_shift(self._rules, trips, draw, pace, kept_g.get(truck, 0))
        return self._tally(others.values(), grams_in(shared.left, draw))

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
