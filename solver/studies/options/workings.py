"""What has been worked out for one plan. Every version of its option shares this, so nothing is done twice."""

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
    """These are findings and not entries, so they are filled in as they come and are never undone."""

    scenario: Scenario  # that the plan was made for, with the prices of that time
    tests: dict[StressSettings, StressTest] = field(default_factory=dict)
    #: The tests that have been started. One that was stopped, or failed, is not started again unasked.
    started: set[StressSettings] = field(default_factory=set)
    fit: "Fit | None" = None  # its smallest fixes, or its room to grow
    versions: list["Option"] = field(default_factory=list)  # those that were made last, the newest first


def stress_settings(scenario: Scenario) -> StressSettings:
    agreed = terms(scenario)
    return scenario.variation, agreed.contracted_s, agreed.cycles_per_week
