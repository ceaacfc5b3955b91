"""A scenario with its plan, price and stress test: what every screen, file and study takes its figures from."""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property

from solver.model import objective
from solver.model.cost_bound import lower_bound_cost
from solver.model.plan import Plan, Shift, Step
from solver.model.rates import rates, terms
from solver.model.scenario import Scenario
from solver.model.streets import Streets
from solver.studies.choice import Candidate
from solver.studies.costs import COMPONENTS, YearlyCost, yearly_cost
from solver.studies.kinds import Value
from solver.studies.stress import StressTest

#: Each component of the expected cost, in words.
EXPECTED_COMPONENTS = COMPONENTS | {"variation": "Heavy and slow days"}
#: Two amounts of waste that differ by a smaller share than this differ by rounding alone.
_ROUNDING = 1e-6
#: Stands for the map of an option whose caller keeps the map.
NO_STREETS = Streets(())


@dataclass(frozen=True, eq=False)
class Option:
    """Each figure is worked out once, when it is first asked for. Options are compared by identity."""

    scenario: Scenario
    plan: Plan
    name: str = ""  # as it should read in a sentence; if empty, the shift length or the scenario's name
    stress: StressTest | None = None
    _: KW_ONLY
    values: tuple[Value, ...] = ()  # as a point of a sweep, one for each axis
    streets: Streets = field(default=NO_STREETS, repr=False)  # the map that it was planned on

    @property
    def shift_min(self) -> int:
        return self.scenario.shift_min

    @cached_property
    def cost(self) -> YearlyCost:
        """Of a year of average days."""
        return yearly_cost(self.scenario, self.plan)

    @cached_property
    def expected_cost(self) -> float:
        """A year with the stress test's heavy and slow days; with no test, a year of average days."""
        if not self.stress:
            return self.cost.total
        return objective.expected_cost(self.scenario, self.plan, self.stress.shifts)

    @cached_property
    def cost_of_variation(self) -> dict[str, float]:
        """What heavy and slow days add in `overtime` and `extra_trips`. Empty without the test."""
        return (
            objective.cost_of_variation(self.scenario, self.plan, self.stress.shifts) if self.stress else {}
        )

    @property
    def expected_components(self) -> dict[str, float]:
        """By key of EXPECTED_COMPONENTS. They add up to the expected cost."""
        return self.cost.components | {"variation": self.expected_cost - self.cost.total}

    @property
    def expected_per_tonne(self) -> float | None:
        return self.expected_cost / self.cost.tonnes if self.cost.tonnes else None

    @property
    def expected_per_household(self) -> float | None:
        return self.expected_cost / self.cost.households if self.cost.households else None

    @cached_property
    def lower_bound_cost(self) -> float:
        """No plan for this scenario and waste costs less in a year."""
        # A sample of days can be lighter than average, and a crew that finds the landfill shut stops early.
        return min(self.expected_cost, lower_bound_cost(self.scenario, self.plan))

    @property
    def overtime_h_per_week(self) -> float:
        """The crews' hours that the expected cost pays for."""
        if not self.stress:
            return self.cost.overtime_h_per_week
        return sum(risk.overtime_s for risk in self.stress.shifts) / 3600 * self.cost.cycles_per_week

    @cached_property
    def fleet(self) -> Hashable:
        """The trucks of each class, and its shifts too unless crews are paid every day."""
        trucks = Counter({shift.truck: shift.vehicle_class for shift in self.plan.shifts}.values())
        if terms(self.scenario).crews_paid == "every_day":
            return frozenset(trucks.items())
        shifts = Counter(shift.vehicle_class for shift in self.plan.shifts)
        return frozenset((name, number, shifts[name]) for name, number in trucks.items())

    def candidate(self, *, is_baseline: bool = False) -> Candidate:
        """Its figures for `choice.choose`."""
        late = self.stress.late if self.stress else 0.0
        return Candidate(self.fleet, self.scenario.shift_min, self.expected_cost, late, is_baseline)

    @cached_property
    def untested(self) -> "Option":
        return replace(self, stress=None) if self.stress else self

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
    def unserved_kg_per_week(self) -> float:
        return self.unserved_share * self.waste_kg_per_week

    @property
    def is_tangled(self) -> bool:
        return any(note.startswith(objective.TANGLED) for note in self.plan.notes)

    @property
    def short_of_trucks(self) -> bool:
        return any(item.cause == "fleet" for item in self.plan.unserved)

    def has_the_routes_of(self, other: "Option") -> bool:
        """Wherever the breaks fall."""
        mine, theirs = self.plan.shifts, other.plan.shifts
        return len(mine) == len(theirs) and all(
            _route(one) == _route(twin) for one, twin in zip(mine, theirs, strict=True)
        )

    def repeats(self, other: "Option") -> bool:
        """Whether it has the same routes, and an average day costs the same."""
        return abs(self.cost.total - other.cost.total) < 1 and self.has_the_routes_of(other)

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


def comparable(options: Sequence[Option]) -> list[Option]:
    """Without their stress tests unless all have one, so that no expected cost is set against an average day's."""
    return list(options) if all(one.stress for one in options) else [one.untested for one in options]


def _route(shift: Shift) -> tuple[int, str, list[Step]]:
    return shift.day, shift.vehicle_class, [step for step in shift.steps if step.kind != "break"]
