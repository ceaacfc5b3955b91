"""The cost, reserve and stress-test inputs as data, for a page to draw fields from and a report to list."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from solver.model.pricing.defaults import CURRENCY, FEES, VARIATION, Default, fleet_defaults, truck_defaults
from solver.model.pricing.truck_costs import EnergyFigures, TruckCosts
from solver.model.scenario import Scenario
from solver.model.validation import Settings

Kind = Literal["number", "whole", "time", "text", "choice"]


@dataclass(frozen=True)
class Input:
    path: tuple[str | int, ...]  # in the scenario: ("vehicle_classes", 0, "costs", "price")
    group: str  # a heading: "Whole fleet", or the name of a vehicle class or a landfill
    label: str
    unit: str
    kind: Kind
    given: float | str | None
    default: Default
    help: str = ""
    choices: Mapping[str, str] = field(default_factory=dict)  # each value, in words
    energy: str = ""  # that the figure is for, if a truck has one for each

    @property
    def address(self) -> tuple[str | int, ...]:
        """Where an entry goes. Unlike `path`, it goes on meaning this energy's figure when another is chosen."""
        return (*self.path[:-1], self.energy, self.path[-1]) if self.energy else self.path

    @property
    def value(self) -> float | str | None:
        """What is used."""
        return self.default.value if self.given is None else self.given

    @property
    def basis(self) -> Literal["given", "sourced", "assumed", "missing"]:
        return self.default.basis if self.given is None else "given"

    @property
    def problem(self) -> str:
        """What to show at the field; empty if all is well."""
        return f"{self.default.source} Give a figure." if self.basis == "missing" else ""

    @property
    def shown(self) -> str:
        """The value with its unit, or what stands in for it."""
        value = self.value
        if value is None:
            return "not given"
        if isinstance(value, str):
            return self.choices.get(value, value)
        number = f"{value:,.3f}".rstrip("0").removesuffix(".")
        return f"{number}{'' if self.unit.startswith('%') else ' '}{self.unit}".strip()


class _Wording(NamedTuple):
    label: str
    unit: str = ""  # {money} and {energy} are filled in
    help: str = ""
    kind: Kind = "number"
    choices: Mapping[str, str] = {}


_FLEET = {
    "currency": _Wording("Currency", help="EUR, GBP and USD come with default prices.", kind="text"),
    "cycles_per_week": _Wording(
        "Collections a week", help="How often the whole plan is driven: 0.5 for every other week."
    ),
    "contracted": _Wording("Contracted day", help="A shift's time beyond this is overtime.", kind="time"),
    "crews_paid": _Wording(
        "Crews are paid for",
        kind="choice",
        choices={
            "every_day": "A full day on every collection day",
            "per_shift": "A full day for each shift driven",
            "by_the_hour": "The hours worked",
        },
    ),
    "overtime_rate": _Wording("Overtime rate", "times the wage"),
    "spare_crew_pct": _Wording("Spare staff", "%", "Cover for leave and sickness."),
    "spare_trucks_pct": _Wording("Spare trucks", "%", "Cover for repairs, as a share of the trucks in use."),
    "interest_pct": _Wording("Interest", "% a year", "On the money tied up in trucks."),
    "diesel_per_l": _Wording("Diesel price", "{money} a litre"),
    "electricity_per_kwh": _Wording("Electricity price", "{money} a kWh"),
    "co2_kg_per_l": _Wording("CO2 from diesel", "kg a litre"),
    "co2_kg_per_kwh": _Wording("CO2 from electricity", "kg a kWh"),
    "households": _Wording("Households", help="Only used for the cost per household.", kind="whole"),
}
_TRUCK = {
    "energy": _Wording("Runs on", kind="choice", choices={"diesel": "Diesel", "electric": "Electricity"}),
    "price": _Wording("Purchase price", "{money}"),
    "life_years": _Wording("Life", "years"),
    "upkeep_per_year": _Wording("Upkeep", "{money} a year", "Repairs, tyres, insurance and tax."),
    "spare_trucks": _Wording("Spare trucks of this type", help="In place of the fleet's share."),
    "crew": _Wording("Crew size", help="The driver included.", kind="whole"),
    "wage_per_h": _Wording("Wage", "{money} an hour", "What one person costs the employer."),
    "collecting_per_100km": _Wording("Use while collecting", "{energy} per 100 km"),
    "driving_per_100km": _Wording("Use while driving", "{energy} per 100 km"),
    "idling_per_h": _Wording("Use while standing", "{energy} an hour", "At stops and while unloading."),
}
_FEES = {
    "fee_per_t": _Wording("Fee per tonne", "{money}"),
    "fee_per_visit": _Wording("Fee per visit", "{money}"),
}
_USUAL_SWING = "About two days in three are within this of the plan's figure (one standard deviation)."
_VARIATION = {
    "town_waste_pct": _Wording("Swing in the whole town's waste", "%", _USUAL_SWING),
    "street_waste_pct": _Wording("Further swing in one street's waste", "%", _USUAL_SWING),
    "town_travel_pct": _Wording("Swing in the whole town's travel times", "%", _USUAL_SWING),
    "shift_travel_pct": _Wording("Further swing in one crew's travel times", "%", _USUAL_SWING),
    "loading_pct": _Wording(
        "Time at stops that follows the weight", "%", "At 50%, a tenth more waste takes 5% longer to load."
    ),
    "cover_min": _Wording(
        "Extra time when a truck is out", "minutes", "How long past the shift other crews may stay to cover."
    ),
}
_RESERVE = {
    "payload_pct": _Wording("Payload kept in reserve", "%", "Trips are planned this much short of full."),
    "time_min": _Wording(
        "Time kept in reserve", "minutes", "Before the end of the shift, and before the landfill closes."
    ),
}
_ONLY_FOR = {
    "diesel_per_l": "diesel",
    "co2_kg_per_l": "diesel",
    "electricity_per_kwh": "electric",
    "co2_kg_per_kwh": "electric",
}


def cost_inputs(scenario: Scenario, *, unused: bool = False) -> list[Input]:
    """The fleet's, each vehicle class's and each landfill's.

    Those of a class with no trucks, or of an energy that no class uses, are listed only with `unused`.
    """
    money = scenario.costs.currency or CURRENCY
    classes = [pair for pair in enumerate(scenario.vehicle_classes) if unused or pair[1].count != 0]
    energies = {vehicle.costs.runs_on for _, vehicle in classes}
    fleet = {
        key: wording
        for key, wording in _FLEET.items()
        if unused or key not in _ONLY_FOR or _ONLY_FOR[key] in energies
    }
    inputs = [
        *_table(("costs",), "Whole fleet", scenario.costs, fleet, fleet_defaults(scenario), money=money)
    ]
    for index, vehicle in classes:
        inputs += _table(
            ("vehicle_classes", index, "costs"),
            vehicle.name,
            vehicle.costs,
            _TRUCK,
            truck_defaults(scenario, vehicle),
            money=money,
            energy="kWh" if vehicle.costs.energy == "electric" else "litres",
        )
    for index, landfill in enumerate(scenario.landfills):
        inputs += _table(("landfills", index), landfill.name, landfill, _FEES, FEES, money=money)
    return inputs


def variation_inputs(scenario: Scenario) -> list[Input]:
    return [*_table(("variation",), "Stress test", scenario.variation, _VARIATION, VARIATION)]


def reserve_inputs(scenario: Scenario) -> list[Input]:
    none = dict.fromkeys(_RESERVE, Default(0, "assumed", "No reserve."))
    return [*_table(("reserve",), "Reserve", scenario.reserve, _RESERVE, none)]


def _table(
    path: tuple[str | int, ...],
    group: str,
    given: Settings,
    wordings: Mapping[str, _Wording],
    defaults: Mapping[str, Default],
    **units: str,
) -> Iterator[Input]:
    for key, (label, unit, hint, kind, choices) in wordings.items():
        yield Input(
            (*path, key),
            group,
            label,
            unit.format(**units),
            kind,
            getattr(given, key),
            defaults[key],
            hint,
            choices,
            given.runs_on if isinstance(given, TruckCosts) and key in EnergyFigures.model_fields else "",
        )
