"""A scenario with its plan, as one of the choices put to a council."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

from solver.model.plan import Plan
from solver.model.rates import rates, terms
from solver.model.scenario import Scenario
from solver.studies.costs import YearlyCost, yearly_cost
from solver.studies.noise import Noise, noise
from solver.studies.stress import StressTest

#: Two amounts of waste that differ by a smaller share than this differ by rounding alone.
_ROUNDING = 1e-6


@dataclass(frozen=True, eq=False)
class Option:
    scenario: Scenario
    plan: Plan
    name: str = ""  # as it should read in a sentence; if empty, the shift length or the scenario's name
    stress: StressTest | None = None

    @cached_property
    def cost(self) -> YearlyCost:
        return yearly_cost(self.scenario, self.plan)

    @cached_property
    def noise(self) -> Noise:
        return noise(self.scenario, self.plan, self.cost)

    @cached_property
    def further_overtime(self) -> float | None:
        """A year's overtime pay over the stress test's days, less that in `cost`. None without the test."""
        if not self.stress:
            return None
        fleet = [row for row in self.scenario.vehicle_classes if row.count != 0]
        planned = self.cost.components["overtime"]
        per_s = {row.name: rates(self.scenario, row).overtime_per_h / 3600 for row in fleet}
        per_cycle = sum(risk.overtime_s * per_s[risk.vehicle_class] for risk in self.stress.shifts)
        return per_cycle * terms(self.scenario).cycles_per_year - planned

    @cached_property
    def waste_kg_per_week(self) -> float:
        """Collected or not."""
        return (self.plan.kg + self.plan.unserved_kg) * terms(self.scenario).cycles_per_week

    @cached_property
    def unserved_share(self) -> float:
        return (
            self.plan.unserved_kg / (self.plan.kg + self.plan.unserved_kg) if self.plan.unserved_kg else 0.0
        )

    @property
    def short_of_trucks(self) -> bool:
        return any(item.cause == "fleet" for item in self.plan.unserved)

    def has_the_waste_of(self, other: "Option") -> bool:
        return (
            abs(self.waste_kg_per_week - other.waste_kg_per_week) <= 100 * _ROUNDING * other.waste_kg_per_week
        )

    def leaves_more_than(self, other: "Option") -> bool:
        """By share, so that the same cut-off streets with more waste on them are not more."""
        if self.unserved_share <= other.unserved_share + _ROUNDING:
            return False
        mine, theirs = (
            Counter((item.street, item.kerb, item.junction) for item in option.plan.unserved)
            for option in (self, other)
        )
        return self.has_the_waste_of(other) or self.short_of_trucks or bool(mine - theirs)
