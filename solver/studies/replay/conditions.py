"""The waste and the travel times of one replay of a plan's collection days."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.model.plan import Plan
from solver.model.pricing.defaults import VARIATION
from solver.model.pricing.rates import filled_in
from solver.model.scenario import Scenario
from solver.studies.replay.route_tables import RouteTables


class Conditions(NamedTuple):
    grams: Sequence[float]  # [task of the plan + 1]: the sum over the tasks before it
    stops: Sequence[float]  # the same, with a stop counting for more when its waste is heavier
    standing_s: Sequence[float]  # the same, for time on foot and for streets with a time of their own
    pace: list[list[float]]  # [day][truck], both from 0: the factor on travel times


class ConditionSampler:
    """A street's waste depends on the seed and the replay alone, so a town's plans meet the same days."""

    def __init__(self, scenario: Scenario, plan: Plan, routes: RouteTables, seed: int) -> None:
        self._routes, self._seed, self._days, self._trucks = routes, seed, scenario.days, plan.trucks
        self._percent = filled_in(scenario.variation, VARIATION)
        self._day = np.array(
            [shift.day - 1 for shift in plan.shifts for step in shift.steps if step.kind == "collect"], int
        )

    def as_planned(self) -> Conditions:
        return self._draw(np.ones(len(self._day)), np.ones((self._days, self._trucks)))

    def replay(self, number: int) -> Conditions:
        chance = np.random.default_rng((self._seed, number))
        by_street = chance.standard_normal(self._routes.places)[self._routes.place]
        town_waste, town_travel = chance.standard_normal((self._days, 2)).T
        by_crew = chance.standard_normal((self._trucks, self._days)).T
        waste = self._factor(town_waste, "town_waste_pct")[self._day]
        pace = self._factor(town_travel, "town_travel_pct")[:, None]
        return self._draw(
            waste * self._factor(by_street, "street_waste_pct"),
            pace * self._factor(by_crew, "shift_travel_pct"),
        )

    def _factor(self, normal: np.ndarray, key: str) -> np.ndarray:
        """Log-normal, with a mean of 1 and the standard deviation that `key` gives."""
        variance = math.log1p((self._percent[key] / 100) ** 2)
        return np.exp(math.sqrt(variance) * normal - variance / 2)

    def _draw(self, waste: np.ndarray, pace: np.ndarray) -> Conditions:
        loading = 1 + self._percent["loading_pct"] / 100 * (waste - 1)
        return Conditions(
            _running_sum(self._routes.grams * waste),
            _running_sum(self._routes.stops * loading),
            _running_sum(self._routes.standing_s * loading),
            pace.tolist(),
        )


def _running_sum(values: np.ndarray) -> Sequence[float]:
    """From 0. A view, because a replay reads only a few of the sums, and wants those as plain floats."""
    sums = np.zeros(len(values) + 1)
    np.cumsum(values, out=sums[1:])
    return sums.data.cast("B").cast("d")
