"""The value that each cost and stress-test input takes when it is left out, and where it comes from."""

import math
from itertools import pairwise
from typing import Literal, NamedTuple

from solver.model.descriptions import inputs_of
from solver.model.pricing.truck_costs import TruckCosts
from solver.model.scenario import CURRENCY, Costs, Scenario, VehicleClass
from solver.model.validation import Settings


class Default(NamedTuple):
    """The value of an input that is left out, with how far it can be trusted and why."""

    value: float | str | None
    #: missing: there is no default, so the input must be given.
    basis: Literal["sourced", "assumed", "missing"]
    source: str


class _Prices(NamedTuple):
    truck: float  # a 10 t rear loader
    upkeep: float
    wage: float
    diesel: float
    electricity: float


_PRICES = {
    "EUR": _Prices(250_000, 30_000, 30, 1.6, 0.2),
    "GBP": _Prices(215_000, 26_000, 22, 1.4, 0.25),
    "USD": _Prices(300_000, 40_000, 34, 1.0, 0.13),
}
_SWOLFPY = "SwolfPy's input data for household collection in the United States."
#: Payload (kg), and the figure for such a truck as a share of a full-size one's.
_PRICE_BY_PAYLOAD = ((800, 0.4), (9_000, 1.0), (11_000, 1.0), (25_000, 1.5))
_RUNNING_BY_PAYLOAD = ((800, 0.25), (2_500, 0.45), (9_000, 1.0), (11_000, 1.0), (25_000, 1.5))
#: Prices as multiples of a diesel rear loader's.
_SIDE_LOADER_PRICE = 4 / 3
_ELECTRIC_PRICE = 1.8
_KWH_PER_LITRE = 3

VARIATION = {
    "town_waste_pct": Default(10, "assumed", "No published figure was found. Use your weighbridge records."),
    "street_waste_pct": Default(30, "assumed", "No published figure was found."),
    "town_travel_pct": Default(10, "assumed", "For weather and traffic. No published figure was found."),
    "shift_travel_pct": Default(10, "assumed", "For local hold-ups. No published figure was found."),
    "loading_pct": Default(50, "assumed", "More waste means more bags and bins, but the same walk."),
    "cover_min": Default(120, "assumed", "Check it against your contracts and working-time rules."),
}
FEES = dict.fromkeys(
    ("fee_per_t", "fee_per_visit"),
    Default(0, "assumed", "Fees differ too widely to guess, so none is counted."),
)


def fleet_defaults(scenario: Scenario) -> dict[str, Default]:
    """The default for each key of the scenario's `costs`."""
    weeks = math.ceil(scenario.days / 7)
    prices = _PRICES.get(scenario.currency, _PRICES[CURRENCY])
    defaults = {
        "currency": Default(CURRENCY, "assumed", "Amounts are never converted."),
        "cycles_per_week": Default(
            1 / weeks, "assumed", "Every street once " + ("a week." if weeks == 1 else f"in {weeks} weeks.")
        ),
        "contracted": Default("7:30", "assumed", "A week of 37.5 hours, breaks included."),
        "crews_paid": Default("every_day", "assumed", "Crews are permanent staff."),
        "overtime_rate": Default(1.5, "assumed", "Time and a half."),
        "spare_crew_pct": Default(10, "sourced", _SWOLFPY),
        "spare_trucks_pct": Default(10, "sourced", _SWOLFPY),
        "interest_pct": Default(3.5, "sourced", _SWOLFPY),
        "diesel_per_l": Default(prices.diesel, "assumed", "A round figure."),
        "electricity_per_kwh": Default(prices.electricity, "assumed", "A round figure."),
        "co2_kg_per_l": Default(
            2.68, "sourced", "At the tailpipe, between the US EPA's 2.69 and the UK's 2.66."
        ),
        "co2_kg_per_kwh": Default(0.25, "assumed", "At the power station. Grids differ tenfold."),
        "households": Default(None, "assumed", "The homes that the plan collects, estimated from the map."),
    }
    return _in_currency(defaults, scenario.currency, Costs)


def truck_defaults(scenario: Scenario, vehicle: VehicleClass) -> dict[str, Default]:
    """The default for each key of a vehicle class's `costs`, scaled from the sources' full-size diesel truck."""
    prices = _PRICES.get(scenario.currency, _PRICES[CURRENCY])
    side, electric = vehicle.loader == "side", vehicle.costs.energy == "electric"
    size = _interpolate(_RUNNING_BY_PAYLOAD, vehicle.payload_kg)
    as_sourced = size == 1 and not electric

    def fuel(litres: float) -> Default:
        if as_sourced:
            return Default(litres, "sourced", _SWOLFPY)
        amount, source = litres * size, f"A full-size diesel truck's {litres:g} litres, scaled by payload"
        if electric:
            amount, source = amount * _KWH_PER_LITRE, f"{source}, at {_KWH_PER_LITRE} kWh a litre"
        return Default(round(amount, 1), "assumed", f"{source}.")

    price = prices.truck * _interpolate(_PRICE_BY_PAYLOAD, vehicle.payload_kg)
    price = round(price * (_SIDE_LOADER_PRICE if side else 1) * (_ELECTRIC_PRICE if electric else 1), -3)
    upkeep = Default(round(prices.upkeep * size, -2), "assumed", "A round figure, scaled by payload.")
    wage = Default(prices.wage, "assumed", "A round figure, employer's charges included.")
    if scenario.currency == "USD":
        wage = Default(prices.wage, "sourced", "The US wage of 2023, USD 22.99, plus 46% for benefits.")
        upkeep = Default(prices.upkeep, "sourced", _SWOLFPY) if as_sourced else upkeep
    defaults = {
        "energy": Default("diesel", "assumed", "As most trucks are."),
        "price": Default(price, "assumed", "A round figure for a truck of this payload and kind."),
        "life_years": Default(10, "sourced", _SWOLFPY),
        "upkeep_per_year": upkeep,
        "spare_trucks": Default(None, "assumed", "The fleet's share of spare trucks."),
        "crew": _crew(vehicle),
        "wage_per_h": wage,
        "collecting_per_100km": fuel(100),
        "driving_per_100km": fuel(47),
        "idling_per_h": fuel(3.8),
    }
    return _in_currency(defaults, scenario.currency, TruckCosts)


def _crew(vehicle: VehicleClass) -> Default:
    if vehicle.loader == "side":
        return Default(1, "sourced", _SWOLFPY)
    if vehicle.payload_kg > 3_000:
        return Default(3, "assumed", "A driver and two loaders.")
    return Default(2, "assumed", "A driver and a loader.")


def _in_currency(defaults: dict[str, Default], currency: str, table: type[Settings]) -> dict[str, Default]:
    """An amount of euros shown as yen would be a wrong number, so other currencies have no defaults."""
    if currency in _PRICES:
        return defaults
    amounts = [one.key for one in inputs_of(table) if one.is_money and one.key in defaults]
    return defaults | dict.fromkeys(amounts, Default(None, "missing", f"There is no default in {currency}."))


def _interpolate(points: tuple[tuple[float, float], ...], at: float) -> float:
    at = min(max(at, points[0][0]), points[-1][0])
    (left, low), (right, high) = next(pair for pair in pairwise(points) if at <= pair[1][0])
    return low + (high - low) * (at - left) / (right - left)
