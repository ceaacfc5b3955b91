"""A scenario with its plan, as one of the choices put to a council."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

from solver.model.plan import Plan
from solver.model.rates import terms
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
