"""Cache a plan's stress tests and `fit` results, shared by all copies of its `Option`."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from solver.model.pricing.rates import terms
from solver.model.scenario import Scenario, Variation
from solver.studies.stress import StressTest

if TYPE_CHECKING:
    from solver.studies.fit import Fit
    from solver.studies.options.option import Option

#: All that a plan's stress test depends on besides the set-up: with the contracted seconds and the cycles a week.
StressSettings = tuple[Variation, int, float]


@dataclass(eq=False)
class Workings:
    """Results worked out for one plan. They are no entries of the user's: they come in late, and are not undone."""

    scenario: Scenario  # that the plan was made for, with the prices of that time
    tests: dict[StressSettings, StressTest] = field(default_factory=dict)
    #: The tests that have been started. One that was stopped, or failed, is not started again unasked.
    started: set[StressSettings] = field(default_factory=set)
    fit: "Fit | None" = None  # its smallest fixes, or its room to grow
    versions: list["Option"] = field(default_factory=list)  # those that were made last, the newest first


def stress_settings(scenario: Scenario) -> StressSettings:
    agreed = terms(scenario)
    return scenario.variation, agreed.contracted_s, agreed.cycles_per_week
