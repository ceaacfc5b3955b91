"""Bring a saved scenario up to today's prices or terms of work, and leave the rest of it as it was saved.

Which input is a price and which a term of work is the `role` in its declaration.
"""

from typing import Any

from solver.model.descriptions import inputs_of
from solver.model.inputs import cost_inputs, variation_inputs
from solver.model.pricing.truck_costs import ENERGIES, TruckCosts
from solver.model.scenario import Landfill, Scenario, Variation, VehicleClass
from solver.model.validation import Settings


def at_shared_prices(saved: Scenario, today: Scenario) -> Scenario:
    """`saved` with today's wages, fuel prices, fees and the like; `saved` itself if none that it uses differs.

    Its fuel, crews, spares and terms of work never change.
    """
    terms = values_with_role(saved.costs, "terms")
    repriced = saved.replace(
        costs=today.costs.replace(**terms),
        variation=todays_variation(saved, today),
        methods=saved.methods.replace(**values_with_role(today.methods, "price")),
        vehicle_classes=[_truck(row, today) for row in saved.vehicle_classes],
        landfills=[_landfill(row, today) for row in saved.landfills],
    )
    return saved if _figures_used(repriced) == _figures_used(saved) else repriced


def on_todays_terms(saved: Scenario, today: Scenario) -> Scenario:
    """`saved` with today's terms of work, crew sizes and spares; `saved` itself if none of them differs.

    Only the user knows whether such a difference is a correction, or the very change that is being weighed.
    """
    terms = values_with_role(today.costs, "terms")
    if saved.days != today.days:  # how often a cycle comes up goes with its number of days
        del terms["cycles_per_week"]
    staffing = {row.name: values_with_role(row.costs, "terms") for row in today.vehicle_classes}
    rows = [
        row.replace(costs=row.costs.replace(**staffing.get(row.name, {}))) for row in saved.vehicle_classes
    ]
    corrected = saved.replace(costs=saved.costs.replace(**terms), vehicle_classes=rows)
    return saved if _figures_used(corrected) == _figures_used(saved) else corrected


def todays_variation(saved: Scenario, today: Scenario) -> Variation:
    """How much days differ, as `saved` is now to be tested.

    Shifts that were sized to be on time are so only for the days that they were sized for, so those days stay.
    """
    if saved.on_time_pct:
        return saved.variation.replace(cover_min=today.variation.cover_min)
    return today.variation


def values_with_role(table: Settings, role: str) -> dict[str, Any]:
    """The table's values that are declared with this role, by key."""
    return {one.key: getattr(table, one.key) for one in inputs_of(type(table)) if one.role == role}


def _truck(saved: VehicleClass, today: Scenario) -> VehicleClass:
    """The truck type with today's prices: first those that hold for any energy, then its own energy's figures."""
    namesake = next((row for row in today.vehicle_classes if row.name == saved.name), None)
    values: dict[str, Any] = {}
    for key in TruckCosts.model_fields.keys() - {
        "energy",
        *ENERGIES,
        *values_with_role(saved.costs, "terms"),
    }:
        # With no type of its name, it takes the wage that all of today's types have, if they have one alike.
        given = {getattr(row.costs, key) for row in ([namesake] if namesake else today.vehicle_classes)}
        if len(given) == 1 and (namesake or None not in given):
            values[key] = given.pop()
    # The price and the fuel use of a truck of another size say nothing of this one.
    if namesake and (namesake.payload_kg, namesake.loader) == (saved.payload_kg, saved.loader):
        energy = saved.costs.runs_on
        figures = getattr(namesake.costs, energy)
        if namesake.costs.runs_on != energy:
            entered = {key: value for key, value in figures if value is not None}
            figures = getattr(saved.costs, energy).replace(**entered)
        values[energy] = figures
    return saved.replace(costs=saved.costs.replace(**values))


def _landfill(saved: Landfill, today: Scenario) -> Landfill:
    """Today's fees of the landfill of that name, or else of the one in that place."""
    same = [row for row in today.landfills if row.name == saved.name]
    same += [row for row in today.landfills if (row.lat, row.lon) == (saved.lat, saved.lon)]
    return saved.replace(**values_with_role(same[0], "price")) if same else saved


def _figures_used(scenario: Scenario) -> list[object]:
    return [item.value for item in (*cost_inputs(scenario), *variation_inputs(scenario))]
