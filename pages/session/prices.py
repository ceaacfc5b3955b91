"""The inputs that price or test a plan without outdating it, told apart from those that it must obey."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from solver.model.pricing.defaults import VARIATION
from solver.model.pricing.objective import aims_at_cost
from solver.model.pricing.rates import filled_in, rates, terms
from solver.model.scenario import Scenario

_FEES = ("fee_per_t", "fee_per_visit")
_PRICES: dict[str, Any] = {
    "costs": True,
    "variation": True,
    "methods": {"household_cost"},
    "vehicle_classes": {"__all__": {"costs"}},
    "landfills": {"__all__": set(_FEES)},
}


def without(scenario: Scenario, also: Collection[str] = ()) -> dict[str, Any]:
    """All that a plan has to obey, less the settings named in `also`. Names are none of it."""
    rest = scenario.model_dump(exclude=_PRICES | dict.fromkeys((*also, "edits", "names"), True))
    if rest.get("on_time_pct"):
        # Shifts are sized for days that differ this much. Cover for a missing truck plays no part in that.
        rest["variation"] = filled_in(scenario.variation.replace(cover_min=None), VARIATION)
    # The edits may be many, and compare quickly as they are.
    return {**rest, "edits": scenario.edits.for_planning}


def taken_from(today: Scenario, old: Scenario) -> Scenario:
    """`old` with today's prices, for the truck types and landfills that both have. May raise InputError."""
    trucks = {row.name: {"costs": row.costs} for row in today.vehicle_classes}
    fees = {row.name: {fee: getattr(row, fee) for fee in _FEES} for row in today.landfills}
    sized_for = old.variation.replace(cover_min=today.variation.cover_min)
    return old.replace(
        costs=today.costs.replace(cycles_per_week=old.costs.cycles_per_week)
        if old.days != today.days
        else today.costs,
        variation=sized_for if old.on_time_pct else today.variation,
        methods=old.methods.replace(household_cost=today.methods.household_cost),
        vehicle_classes=[row.replace(**trucks.get(row.name, {})) for row in old.vehicle_classes],
        landfills=[row.replace(**fees.get(row.name, {})) for row in old.landfills],
    )


def could_change_the_plan(then: Scenario, today: Scenario) -> bool:
    """Whether a search at today's prices could choose otherwise. The two differ in nothing but prices."""
    if then == today or not aims_at_cost(today):
        return False
    return not aims_at_cost(then) or _weighed(then) != _weighed(today)


def _weighed(scenario: Scenario) -> tuple[object, ...]:
    """The prices that tell one plan from another. What every plan pays alike is left out."""
    fleet = [replace(rates(scenario, row), co2_kg=0) for row in scenario.vehicle_classes if row.count != 0]
    if len(fleet) == 1:
        fleet = [replace(fleet[0], spare_trucks=0)]
    lowest = min((site.fee_per_t or 0 for site in scenario.landfills), default=0)
    fees = [
        (round((site.fee_per_t or 0) - lowest, 9), site.fee_per_visit or 0) for site in scenario.landfills
    ]
    return replace(terms(scenario), currency=""), fleet, fees
