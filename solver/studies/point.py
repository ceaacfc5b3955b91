"""One scenario of a study with its checked plan."""

from dataclasses import dataclass

from solver.model.plan import Plan
from solver.model.scenario import Scenario
from solver.studies.kinds import Value


@dataclass(frozen=True)
class SweepPoint:
    scenario: Scenario
    plan: Plan
    values: tuple[Value, ...] = ()  # one for each axis of its sweep

    @property
    def shift_min(self) -> int:
        return self.scenario.shift_min
