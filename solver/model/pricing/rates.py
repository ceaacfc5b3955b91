"""A scenario's cost inputs with the defaults filled in, as the rates that a plan is priced with."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from solver.model.descriptions import inputs_of
from solver.model.inputs import is_priced
from solver.model.plan import Step
from solver.model.pricing.defaults import Default, fleet_defaults, truck_defaults
from solver.model.pricing.truck_costs import TruckCosts
from solver.model.scenario import Costs, Scenario, VehicleClass
from solver.model.text.clock import parse_minutes
from solver.model.validation import Settings

WEEKS_PER_YEAR = 52
#: A usual shift, for weighing classes before there are routes: the shares of its working time spent driving
#: and rolling between stops, and the speed when driving. For the rest the truck stands.
_DRIVING_SHARE = 0.25
_ROLLING_SHARE = 0.25
DRIVING_KMH = 30


@dataclass(frozen=True)
class Terms:
    """The currency and the terms of work that hold for the whole fleet."""

    currency: str
    cycles_per_week: float
    contracted_s: int
    crews_paid: str

    @property
    def cycles_per_year(self) -> float:
        return WEEKS_PER_YEAR * self.cycles_per_week


@dataclass(frozen=True)
class Rates:
    """What one vehicle class costs, uses and emits. Energy is in litres, or in kWh if it is electric."""

    purchase_per_year: float
    upkeep_per_year: float
    spare_trucks: float  # whatever the number in use
    spare_share: float  # of the number in use
    crew_per_h: float  # spare staff included
    overtime_per_h: float
    electric: bool
    collecting_per_km: float
    driving_per_km: float
    idling_per_h: float
    energy_price: float
    co2_kg: float  # for a unit of energy

    def energy(self, collecting_km: float, driving_km: float, idling_h: float) -> float:
        return (
            collecting_km * self.collecting_per_km
            + driving_km * self.driving_per_km
            + idling_h * self.idling_per_h
        )


def terms(scenario: Scenario) -> Terms:
    fleet = filled_in(scenario.costs, fleet_defaults(scenario))
    contracted_s = 60 * parse_minutes(fleet["contracted"])
    return Terms(fleet["currency"], fleet["cycles_per_week"], contracted_s, fleet["crews_paid"])


def rates(scenario: Scenario, vehicle: VehicleClass) -> Rates:
    """The rates of a vehicle class. None of the scenario's `cost_inputs` may be missing."""
    fleet = filled_in(scenario.costs, fleet_defaults(scenario))
    own = filled_in(vehicle.costs, truck_defaults(scenario, vehicle))
    electric, wages = own["energy"] == "electric", own["crew"] * own["wage_per_h"]
    return Rates(
        purchase_per_year=own["price"] * _annuity(fleet["interest_pct"] / 100, own["life_years"]),
        upkeep_per_year=own["upkeep_per_year"],
        spare_trucks=own["spare_trucks"] or 0,
        spare_share=fleet["spare_trucks_pct"] / 100 if own["spare_trucks"] is None else 0,
        crew_per_h=wages * (1 + fleet["spare_crew_pct"] / 100),
        overtime_per_h=wages * fleet["overtime_rate"],
        electric=electric,
        collecting_per_km=own["collecting_per_100km"] / 100,
        driving_per_km=own["driving_per_100km"] / 100,
        idling_per_h=own["idling_per_h"],
        energy_price=fleet["electricity_per_kwh" if electric else "diesel_per_l"],
        co2_kg=fleet["co2_kg_per_kwh" if electric else "co2_kg_per_l"],
    )


def energy_used(scenario: Scenario, vehicle: VehicleClass, steps: Sequence[Step]) -> float:
    """The litres, or kWh, that a truck of this class uses on these steps."""
    standing_s = sum(step.standing_s(vehicle.stop_s, vehicle.collect_kmh) for step in steps)
    standing_s += sum(step.seconds for step in steps if step.kind == "unload")
    return rates(scenario, vehicle).energy(
        sum(step.metres for step in steps if step.kind == "collect") / 1000,
        sum(step.metres for step in steps if step.kind != "collect") / 1000,
        standing_s / 3600,
    )


def shift_cost(scenario: Scenario, vehicle: VehicleClass) -> float:
    """What the search weighs a class by: its `shift_cost`, or a full shift with its share of the truck."""
    if vehicle.shift_cost:
        return vehicle.shift_cost
    fleet = (*scenario.vehicle_classes, vehicle.model_copy(update={"count": None}))
    if not is_priced(scenario.model_copy(update={"vehicle_classes": fleet})):
        # Routes can be planned before the prices are in. Only the ratios matter, so any currency will do.
        scenario = scenario.model_copy(update={"costs": _without_prices(scenario.costs)})
        vehicle = vehicle.model_copy(update={"costs": _without_prices(vehicle.costs)})
    rate, agreed = rates(scenario, vehicle), terms(scenario)
    truck = (rate.purchase_per_year + rate.upkeep_per_year) * (1 + rate.spare_share)
    length_s, contracted_s = scenario.planned_limit_s, agreed.contracted_s
    paid_s = min(length_s, contracted_s) if agreed.crews_paid == "by_the_hour" else contracted_s
    crew = (paid_s * rate.crew_per_h + max(length_s - contracted_s, 0) * rate.overtime_per_h) / 3600
    hours = (length_s - scenario.depot_start_s - scenario.depot_end_s - scenario.break_s) / 3600
    rolling_km, driving_km = _ROLLING_SHARE * vehicle.collect_kmh, _DRIVING_SHARE * DRIVING_KMH
    energy = hours * rate.energy(rolling_km, driving_km, 1 - _ROLLING_SHARE - _DRIVING_SHARE)
    # To the search a cost of 0 means that the number of shifts does not matter.
    return max(truck / (scenario.days * agreed.cycles_per_year) + crew + energy * rate.energy_price, 0.01)


def filled_in(given: Settings, defaults: Mapping[str, Default]) -> dict[str, Any]:
    """A table's values by key, each as given or else its default."""
    return {
        key: default.value if getattr(given, key) is None else getattr(given, key)
        for key, default in defaults.items()
    }


def _without_prices(table: Costs | TruckCosts) -> Costs | TruckCosts:
    prices = [one for one in inputs_of(type(table)) if one.is_money or one.key == "currency"]
    return table.replace(**{one.key: one.field_default for one in prices})


def _annuity(interest: float, years: float) -> float:
    """The share of a price that, paid every year, repays it with interest."""
    return interest / (1 - (1 + interest) ** -years) if interest > 1e-9 else 1 / years
