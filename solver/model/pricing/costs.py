"""Work out a plan's yearly cost and emissions, as docs/costs.md describes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from solver.model.errors import InputError
from solver.model.inputs import check_prices
from solver.model.plan import Plan, Shift
from solver.model.pricing.rates import Terms, energy_used, rates, terms
from solver.model.scenario import Scenario, VehicleClass

#: Each component of the cost, in words.
COMPONENTS = {
    "purchase": "Buying trucks",
    "upkeep": "Upkeep",
    "spares": "Spare trucks",
    "wages": "Wages",
    "overtime": "Overtime",
    "energy": "Fuel and electricity",
    "tonne_fees": "Landfill fees by weight",
    "visit_fees": "Landfill fees by visit",
}
_FULL_TIME_DAYS = 4


@dataclass(frozen=True)
class ClassCost:
    """One vehicle class's part of a year."""

    name: str
    trucks: int
    components: dict[str, float]  # by key of COMPONENTS
    overtime_h_per_week: float  # of crews, not of persons
    litres: float
    kwh: float
    co2_t: float

    @property
    def total(self) -> float:
        return sum(self.components.values())


@dataclass(frozen=True)
class YearlyCost:
    """A year's cost of the waste that is collected. Unless `unserved_t` is 0, that is not the whole town's."""

    currency: str
    classes: tuple[ClassCost, ...]  # those in use
    cycles_per_week: float
    tonnes: float
    unserved_t: float
    households: float  # those that are served
    notes: tuple[str, ...]

    @property
    def components(self) -> dict[str, float]:
        return {key: sum(part.components[key] for part in self.classes) for key in COMPONENTS}

    @property
    def total(self) -> float:
        return sum(part.total for part in self.classes)

    @property
    def per_tonne(self) -> float | None:
        return self.total / self.tonnes if self.tonnes else None

    @property
    def per_household(self) -> float | None:
        return self.total / self.households if self.households else None

    @property
    def co2_t(self) -> float:
        return sum(part.co2_t for part in self.classes)

    @property
    def litres(self) -> float:
        return sum(part.litres for part in self.classes)

    @property
    def kwh(self) -> float:
        return sum(part.kwh for part in self.classes)

    @property
    def overtime_h_per_week(self) -> float:
        return sum(part.overtime_h_per_week for part in self.classes)


def yearly_cost(scenario: Scenario, plan: Plan) -> YearlyCost:
    """The plan at the scenario's prices. An InputError names every price that is missing."""
    check_prices(scenario)
    fleet = {vehicle.name: vehicle for vehicle in scenario.vehicle_classes if vehicle.count != 0}
    if unknown := next((one.vehicle_class for one in plan.shifts if one.vehicle_class not in fleet), None):
        raise InputError(f'The plan uses a "{unknown}", and the scenario has none. Plan the routes again.')
    agreed = terms(scenario)
    classes = tuple(
        _class_cost(scenario, agreed, vehicle, shifts)
        for vehicle in fleet.values()
        if (shifts := [shift for shift in plan.shifts if shift.vehicle_class == vehicle.name])
    )
    return YearlyCost(
        currency=agreed.currency,
        classes=classes,
        cycles_per_week=agreed.cycles_per_week,
        tonnes=plan.kg / 1000 * agreed.cycles_per_year,
        unserved_t=plan.unserved_kg / 1000 * agreed.cycles_per_year,
        households=_households(scenario, plan),
        notes=tuple(_notes(scenario, plan, agreed, classes)),
    )


def uses_own_shift_costs(scenario: Scenario) -> bool:
    """Whether the user weighs several vehicle classes by a `shift_cost` of their own, in place of the prices."""
    available = [row for row in scenario.vehicle_classes if row.count != 0]
    return len(available) > 1 and any(row.shift_cost for row in available)


def _class_cost(
    scenario: Scenario, agreed: Terms, vehicle: VehicleClass, shifts: Sequence[Shift]
) -> ClassCost:
    rate, cycles = rates(scenario, vehicle), agreed.cycles_per_year
    trucks = len({shift.truck for shift in shifts})
    lengths = [shift.seconds for shift in shifts]
    overtime_h = sum(max(seconds - agreed.contracted_s, 0) for seconds in lengths) / 3600
    paid_s = {
        "every_day": trucks * scenario.days * agreed.contracted_s,
        "per_shift": len(shifts) * agreed.contracted_s,
        "by_the_hour": sum(min(seconds, agreed.contracted_s) for seconds in lengths),
    }[agreed.crews_paid]

    steps = [step for shift in shifts for step in shift.steps]
    unloads = [step for step in steps if step.kind == "unload"]
    energy = cycles * energy_used(scenario, vehicle, steps)
    landfills = {landfill.name: landfill for landfill in scenario.landfills}
    if landfills and (unknown := next((step.name for step in unloads if step.name not in landfills), None)):
        raise InputError(f'The plan unloads at "{unknown}", which the scenario lacks. Plan the routes again.')
    visits = [(landfills[step.name], step.kg / 1000) for step in unloads if landfills]

    spares = rate.spare_trucks + rate.spare_share * trucks
    components = {
        "purchase": trucks * rate.purchase_per_year,
        "upkeep": trucks * rate.upkeep_per_year,
        "spares": spares * (rate.purchase_per_year + rate.upkeep_per_year),
        "wages": cycles * paid_s / 3600 * rate.crew_per_h,
        "overtime": cycles * overtime_h * rate.overtime_per_h,
        "energy": energy * rate.energy_price,
        "tonne_fees": cycles * sum((landfill.fee_per_t or 0) * tonnes for landfill, tonnes in visits),
        "visit_fees": cycles * sum(landfill.fee_per_visit or 0 for landfill, _ in visits),
    }
    return ClassCost(
        name=vehicle.name,
        trucks=trucks,
        components=components,
        overtime_h_per_week=overtime_h * agreed.cycles_per_week,
        litres=0 if rate.electric else energy,
        kwh=energy if rate.electric else 0,
        co2_t=energy * rate.co2_kg / 1000,
    )


def _households(scenario: Scenario, plan: Plan) -> float:
    if scenario.costs.households is None:
        return sum(step.stops for shift in plan.shifts for step in shift.steps if step.serves_homes)
    return scenario.costs.households * plan.kg / (plan.kg + plan.unserved_kg) if plan.kg else 0


def _notes(scenario: Scenario, plan: Plan, agreed: Terms, classes: Sequence[ClassCost]) -> Iterator[str]:
    if plan.unserved_kg:
        yield "The cost of dealing with the waste left uncollected is not counted."
    if (days := scenario.days * agreed.cycles_per_week) < _FULL_TIME_DAYS:
        yield (
            f"Trucks are charged for the whole year, though they work {days:.3g} of the 7 days in a week. "
            "If the plan is driven more often, raise the collections a week."
        )
    if all(site.fee_per_t is None and site.fee_per_visit is None for site in scenario.landfills):
        yield "No landfill fee is given, so none is counted."
    used = {part.name: part.trucks for part in classes}
    if idle := sum(max((row.count or 0) - used.get(row.name, 0), 0) for row in scenario.vehicle_classes):
        yield f"Only trucks in use and spares are charged, which leaves out {idle} of those available."
    if scenario.costs.households is None:
        yield "The number of households is estimated from the map."
    if uses_own_shift_costs(scenario):
        yield "The mix of trucks was chosen by the cost of one shift that you gave, not by these costs."
