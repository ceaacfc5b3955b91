"""A saved scenario at today's prices. What makes it the scenario that it is stays as it was saved."""

from typing import Any

from solver.model.inputs import cost_inputs, variation_inputs
from solver.model.scenario import Landfill, Scenario, VehicleClass

#: The keys of `costs` that hold whichever option is chosen. The others are terms of work, and part of an option.
_SHARED = (
    *("currency", "overtime_rate", "interest_pct", "diesel_per_l", "electricity_per_kwh"),
    *("co2_kg_per_l", "co2_kg_per_kwh", "households"),
)


def at_shared_prices(saved: Scenario, today: Scenario) -> Scenario:
    """`saved` with today's wages, fuel prices, fees and the like; `saved` itself if none that it uses differs.

    Its fuel, crews, spares and terms of work never change.
    """
    # Shifts that were sized for days that differ so much are on time only for such days.
    sized_for = saved.variation.replace(cover_min=today.variation.cover_min)
    repriced = saved.replace(
        costs=saved.costs.replace(**{key: getattr(today.costs, key) for key in _SHARED}),
        variation=sized_for if saved.on_time_pct else today.variation,
        methods=saved.methods.replace(household_cost=today.methods.household_cost),
        vehicle_classes=[_truck(row, today) for row in saved.vehicle_classes],
        landfills=[_landfill(row, today) for row in saved.landfills],
    )
    return saved if _figures_used(repriced) == _figures_used(saved) else repriced


def on_todays_terms(saved: Scenario, today: Scenario) -> Scenario:
    """`saved` with today's terms of work, crew sizes and spares; `saved` itself if none of them differs.

    Only the user knows whether such a difference is a correction, or the very change that is being weighed.
    """
    terms = {key: value for key, value in today.costs if key not in _SHARED}
    if saved.days != today.days:  # how often a round comes up goes with its number of days
        del terms["cycles_per_week"]
    staffing = {
        row.name: {"crew": row.costs.crew, "spare_trucks": row.costs.spare_trucks}
        for row in today.vehicle_classes
    }
    corrected = saved.replace(
        costs=saved.costs.replace(**terms),
        vehicle_classes=[
            row.replace(costs=row.costs.replace(**staffing.get(row.name, {})))
            for row in saved.vehicle_classes
        ],
    )
    return saved if _figures_used(corrected) == _figures_used(saved) else corrected


def _truck(saved: VehicleClass, today: Scenario) -> VehicleClass:
    namesake = next((row for row in today.vehicle_classes if row.name == saved.name), None)
    values: dict[str, Any] = {}
    # With no type of its name, the crew is paid what all of today's crews are, if they are paid alike.
    wages = {row.costs.wage_per_h for row in ([namesake] if namesake else today.vehicle_classes)}
    if len(wages) == 1 and (namesake or None not in wages):
        values["wage_per_h"] = wages.pop()
    # The price and the fuel use of a truck of another size say nothing of this one.
    if namesake and (namesake.payload_kg, namesake.loader) == (saved.payload_kg, saved.loader):
        energy = saved.costs.runs_on
        figures = getattr(namesake.costs, energy)
        if namesake.costs.runs_on != energy:
            given = {key: value for key, value in figures if value is not None}
            figures = getattr(saved.costs, energy).replace(**given)
        values[energy] = figures
    return saved.replace(costs=saved.costs.replace(**values))


def _landfill(saved: Landfill, today: Scenario) -> Landfill:
    """Today's fees of the landfill of that name, or else of the one in that place."""
    same = [row for row in today.landfills if row.name == saved.name]
    same += [row for row in today.landfills if (row.lat, row.lon) == (saved.lat, saved.lon)]
    return saved.replace(fee_per_t=same[0].fee_per_t, fee_per_visit=same[0].fee_per_visit) if same else saved


def _figures_used(scenario: Scenario) -> list[object]:
    return [item.value for item in (*cost_inputs(scenario), *variation_inputs(scenario))]
