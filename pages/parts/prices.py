"""The inputs that price or test a plan without changing it, told apart from those that shape it."""

from collections.abc import Iterable
from typing import Any

from solver.model.scenario import Scenario

_FEES = ("fee_per_t", "fee_per_visit")
_PRICES: dict[str, Any] = {
    "costs": True,
    "variation": True,
    "methods": {"household_cost"},
    "vehicle_classes": {"__all__": {"costs"}},
    "landfills": {"__all__": set(_FEES)},
}


def without(scenario: Scenario, also: Iterable[str] = ()) -> dict[str, Any]:
    """All that a plan has to obey, less the settings named in `also`."""
    # The edits may be many, and compare quickly as they are.
    rest = scenario.model_dump(exclude=_PRICES | dict.fromkeys((*also, "edits"), True))
    return {**rest, "edits": scenario.edits}


def taken_from(today: Scenario, old: Scenario) -> Scenario:
    """`old` with today's prices, for the truck types and landfills that both have. May raise InputError."""
    trucks = {row.name: {"costs": row.costs} for row in today.vehicle_classes}
    fees = {row.name: {fee: getattr(row, fee) for fee in _FEES} for row in today.landfills}
    return old.replace(
        costs=today.costs.replace(cycles_per_week=old.costs.cycles_per_week)
        if old.days != today.days
        else today.costs,
        variation=today.variation,
        methods=old.methods.replace(household_cost=today.methods.household_cost),
        vehicle_classes=[row.replace(**trucks.get(row.name, {})) for row in old.vehicle_classes],
        landfills=[row.replace(**fees.get(row.name, {})) for row in old.landfills],
    )
