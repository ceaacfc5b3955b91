"""Draw random waste and travel times for each replay of a plan."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.model.plan import Plan
from solver.model.pricing.defaults import VARIATION
from solver.model.pricing.rates import filled_in
from solver.model.scenario import Scenario
from solver.search.costs.varying_days import lognormal
from solver.studies.replay.route_tables import RouteTables


class Conditions(NamedTuple):
    """The waste, stop times and traffic of one replay of all the collection days."""

    grams: Sequence[float]  # [task of the plan + 1]: the sum over the tasks before it
    stops: Sequence[float]  # the same, with a stop counting for more when its waste is heavier
    standing_s: Sequence[float]  # the same, for time on foot and for streets with a time of their own
    pace: list[list[float]]  # [day][truck], both from 0: the factor on travel times


class ConditionSampler:
    """Draws the conditions. A street's waste depends on the seed and replay alone, so all plans meet the same days."""

    def __init__(self, scenario: Scenario, plan: Plan, routes: RouteTables, seed: int) -> None:
        self._routes, self._seed, self._days, self._trucks = routes, seed, scenario.days, plan.trucks
        self._percent = filled_in(scenario.variation, VARIATION)
        days = [shift.day - 1 for shift in plan.shifts for step in shift.steps if step.kind == "collect"]
        self._day_of_task = np.array(days, int)

    def as_planned(self) -> Conditions:
        """The conditions of an average day."""
        return self._conditions(np.ones(len(self._day_of_task)), np.ones((self._days, self._trucks)))

    def sample(self, number: int) -> Conditions:
        rng = np.random.default_rng((self._seed, number))
        by_street = rng.standard_normal(self._routes.places)[self._routes.place]
        town_waste, town_travel = rng.standard_normal((self._days, 2)).T
        by_crew = rng.standard_normal((self._trucks, self._days)).T
        waste = self._factor(town_waste, "town_waste_pct")[self._day_of_task]
        pace = self._factor(town_travel, "town_travel_pct")[:, None]
        waste = waste * self._factor(by_street, "street_waste_pct")
        return self._conditions(waste, pace * self._factor(by_crew, "shift_travel_pct"))

    def _factor(self, normal: np.ndarray, key: str) -> np.ndarray:
        """Log-normal factors, with a mean of 1 and the standard deviation that `key` gives."""
        return lognormal(normal, self._percent[key] / 100)

    def _conditions(self, waste: np.ndarray, pace: np.ndarray) -> Conditions:
        loading = 1 + self._percent["loading_pct"] / 100 * (waste - 1)
        return Conditions(
            _running_sum(self._routes.grams * waste),
            _running_sum(self._routes.stops * loading),
            _running_sum(self._routes.standing_s * loading),
            pace.tolist(),
        )


def _running_sum(values: np.ndarray) -> Sequence[float]:
    """Sums from 0, as a memory view: a replay reads only a few of them, and wants those as plain floats."""
    sums = np.zeros(len(values) + 1)
    np.cumsum(values, out=sums[1:])
    return sums.data.cast("B").cast("d")
