"""`Option`: a scenario with its plan, price and stress test. Every screen, file and study takes figures from it."""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property

from solver.model.plan import Plan, Shift
from solver.model.plan_details.figures import PlanFigures, plan_figures
from solver.model.pricing import objective
from solver.model.pricing.cost_bound import lower_bound_cost
from solver.model.pricing.rates import rates, terms
from solver.model.scenario import Scenario
from solver.model.streets import Streets
from solver.routing.tidiness import tidiness
from solver.studies.choice import Candidate
from solver.studies.costs import COMPONENTS, YearlyCost, yearly_cost
from solver.studies.kinds import Value
from solver.studies.options.origin import Origin
from solver.studies.options.workings import Workings, stress_settings
from solver.studies.stress import StressTest

#: Each component of the expected cost, in words.
EXPECTED_COMPONENTS = COMPONENTS | {"variation": "Heavy and slow days"}
#: Two amounts of waste that differ by a smaller share than this differ by rounding alone.
_ROUNDING = 1e-6
#: Stands for the map of an option whose caller keeps the map.
NO_STREETS = Streets(())
_MOST_VERSIONS = 8


@dataclass(frozen=True, eq=False)
class Option:
    """A scenario with its plan. Each figure is worked out once, when it is first asked for.

    Options are compared by identity. Only the points of a sweep, as it is run or read, are equal if they hold
    the same values, scenario and plan.

    The same plan at other prices, under another name, or with a stress test that came later is a `version`.
    """

    scenario: Scenario
    plan: Plan
    name: str = ""  # as it should read in a sentence; if empty, the shift length or the scenario's name
    stress: StressTest | None = None
    _: KW_ONLY
    values: tuple[Value, ...] = ()  # as a point of a sweep, one for each axis
    #: The map that it was planned on. Maps are compared by identity, so a subclass's `==` must leave it out.
    streets: Streets = field(default=NO_STREETS, repr=False, compare=False)
    origin: Origin = field(default_factory=Origin, repr=False)

    def __eq__(self, other: object) -> bool:
        if self is other:
            return True
        if not (isinstance(other, Option) and self._is_plain_point and other._is_plain_point):
            return False
        return (self.values, self.scenario, self.plan) == (other.values, other.scenario, other.plan)

    def __hash__(self) -> int:
        return hash(self.values) if self._is_plain_point else id(self)

    @property
    def _is_plain_point(self) -> bool:
        """Whether it is a sweep's point that has been given no name, stress test or map since."""
        return bool(self.values) and not (self.name or self.stress or self.streets.streets)

    @property
    def shift_min(self) -> int:
        return self.scenario.shift_min

    @cached_property
    def workings(self) -> Workings:
        """The results that all versions of this option share. `dataclasses.replace` makes one with its own."""
        tests = {stress_settings(self.scenario): self.stress} if self.stress else {}
        return Workings(self.scenario, tests, versions=[self])

    def version(self, scenario: Scenario | None = None, name: str | None = None) -> "Option":
        """The same plan with the stress test that is known by now. Asking again gives the same object.

        `scenario` may differ from its own only in what a plan need not obey, such as prices.
        """
        scenario, name = scenario or self.scenario, self.name if name is None else name
        shared = self.workings
        stress = shared.tests.get(stress_settings(scenario))
        for known in shared.versions:
            if known.name == name and known.stress is stress and known.scenario == scenario:
                return known
        made = replace(self, scenario=scenario, name=name, stress=stress)
        vars(made)["workings"] = shared
        shared.versions = [made, *shared.versions][:_MOST_VERSIONS]
        return made

    @property
    def as_planned(self) -> "Option":
        """The version with no name, at the prices that it was planned with."""
        return self.version(self.workings.scenario, "")

    def is_version_of(self, other: "Option | None") -> bool:
        return other is not None and self.workings is other.workings

    def with_origin(self, origin: Origin) -> "Option":
        """The same plan as it was planned, with another origin. The two share their stress tests."""
        made = replace(self.as_planned, origin=origin, values=())
        vars(made)["workings"] = replace(self.workings, versions=[made])
        return made

    @cached_property
    def figures(self) -> PlanFigures:
        """The figures of each trip and shift."""
        return plan_figures(self.plan)

    @cached_property
    def tidiness(self) -> float | None:
        """The share that docs/crews.md defines. The option must have its `streets`."""
        return tidiness(self.plan, self.streets)

    @cached_property
    def cost(self) -> YearlyCost:
        """The cost of a year of average days."""
        for known in self.workings.versions:
            if "cost" in vars(known) and known.scenario == self.scenario:
                return known.cost
        return yearly_cost(self.scenario, self.plan)

    @cached_property
    def expected_cost(self) -> float:
        """The cost of a year with the stress test's heavy and slow days; with no test, of average days."""
        if not self.stress:
            return self.cost.total
        return objective.expected_cost(self.scenario, self.plan, self.stress.shifts)

    @cached_property
    def cost_of_variation(self) -> dict[str, float]:
        """What heavy and slow days add in `overtime` and `extra_trips`. Empty without the test."""
        if not self.stress:
            return {}
        return objective.cost_of_variation(self.scenario, self.plan, self.stress.shifts)

    @property
    def expected_components(self) -> dict[str, float]:
        """The parts of the expected cost, by the keys of EXPECTED_COMPONENTS."""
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
        trucks = self.plan.trucks_by_class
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
        """All the waste, collected or not."""
        return (self.plan.kg + self.plan.unserved_kg) * terms(self.scenario).cycles_per_week

    @cached_property
    def unserved_share(self) -> float:
        left = self.plan.unserved_kg
        return left / (self.plan.kg + left) if left else 0.0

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
        """Whether the two drive the same routes, wherever their breaks fall."""
        mine, theirs = self.plan.shifts, other.plan.shifts
        return len(mine) == len(theirs) and all(map(_is_same_route, mine, theirs))

    def is_the_same_as(self, other: "Option") -> bool:
        """Whether it has the same scenario, prices included, and the same shifts."""
        return self.scenario == other.scenario and self.plan.shifts == other.plan.shifts

    def repeats(self, other: "Option") -> bool:
        """Whether it has the same routes, and an average day costs the same."""
        return abs(self.cost.total - other.cost.total) < 1 and self.has_the_routes_of(other)

    def has_the_waste_of(self, other: "Option") -> bool:
        return (
            abs(self.waste_kg_per_week - other.waste_kg_per_week) <= 100 * _ROUNDING * other.waste_kg_per_week
        )

    def leaves_more_than(self, other: "Option") -> bool:
        """Whether it leaves a greater share unserved. More waste on the same cut-off streets does not count."""
        if self.unserved_share <= other.unserved_share + _ROUNDING:
            return False
        mine, theirs = (
            Counter((item.street, item.kerb, item.junction) for item in option.plan.unserved)
            for option in (self, other)
        )
        return self.has_the_waste_of(other) or self.short_of_trucks or bool(mine - theirs)


def comparable(options: Sequence[Option]) -> list[Option]:
    """Drop the stress tests unless all have one, so that no expected cost is set against an average day's."""
    return list(options) if all(one.stress for one in options) else [one.untested for one in options]


def _is_same_route(one: Shift, other: Shift) -> bool:
    mine, theirs = ([step for step in shift.steps if step.kind != "break"] for shift in (one, other))
    return (one.day, one.vehicle_class, mine) == (other.day, other.vehicle_class, theirs)
