"""Separate a scenario's constraints from its prices and stress-test inputs, which never make a plan out of date."""

from collections.abc import Collection
from dataclasses import replace
from functools import cache
from typing import Any

from solver.model.descriptions import describe
from solver.model.inputs import variation_inputs
from solver.model.pricing.objective import aims_at_cost
from solver.model.pricing.rates import rates, terms
from solver.model.pricing.repricing import todays_variation, values_with_role
from solver.model.scenario import Scenario
from solver.model.validation import Settings


def rules_of(scenario: Scenario, also: Collection[str] = ()) -> dict[str, Any]:
    """The scenario's values without its prices, its names for days and crews, and the keys in `also`."""
    rest = scenario.model_dump(exclude=_price_keys(Scenario) | dict.fromkeys((*also, "edits", "names"), True))
    if rest.get("on_time_pct"):
        # Shifts are sized for days that differ this much. Cover for a missing truck plays no part in that.
        rest["variation"] = [item.value for item in variation_inputs(scenario) if item.key != "cover_min"]
    # The edits may be many, and compare quickly as they are.
    return {**rest, "edits": scenario.edits.for_planning}


@cache
def _price_keys(table: type[Settings]) -> dict[str, Any]:
    """The keys at and beneath a table that are declared as prices, as pydantic's `exclude` takes them."""
    keys: dict[str, Any] = {}
    for key, one in describe(table).items():
        if one.role != "rule":
            keys[key] = True
        elif one.table and (inner := _price_keys(one.table)):
            keys[key] = {"__all__": inner} if one.kind == "rows" else inner
    return keys


def taken_from(today: Scenario, old: Scenario) -> Scenario:
    """`old` with today's prices, for the truck types and landfills that both have. May raise InputError."""
    trucks = {row.name: {"costs": row.costs} for row in today.vehicle_classes}
    fees = {row.name: values_with_role(row, "price") for row in today.landfills}
    costs = today.costs
    if old.days != today.days:  # how often a cycle comes up goes with its number of days
        costs = costs.replace(cycles_per_week=old.costs.cycles_per_week)
    return old.replace(
        costs=costs,
        variation=todays_variation(old, today),
        methods=old.methods.replace(**values_with_role(today.methods, "price")),
        vehicle_classes=[row.replace(**trucks.get(row.name, {})) for row in old.vehicle_classes],
        landfills=[row.replace(**fees.get(row.name, {})) for row in old.landfills],
    )


def could_change_the_plan(then: Scenario, today: Scenario) -> bool:
    """Whether a search at today's prices could choose otherwise. The two differ in nothing but prices."""
    if then == today or not aims_at_cost(today):
        return False
    return not aims_at_cost(then) or _deciding_prices(then) != _deciding_prices(today)


def _deciding_prices(scenario: Scenario) -> tuple[object, ...]:
    """The prices that tell one plan from another. What every plan pays alike is left out."""
    fleet = [replace(rates(scenario, row), co2_kg=0) for row in scenario.vehicle_classes if row.count != 0]
    if len(fleet) == 1:
        fleet = [replace(fleet[0], spare_trucks=0)]
    lowest = min((site.fee_per_t or 0 for site in scenario.landfills), default=0)
    fees = [
        (round((site.fee_per_t or 0) - lowest, 9), site.fee_per_visit or 0) for site in scenario.landfills
    ]
    return replace(terms(scenario), currency=""), fleet, fees
