"""Copy the trucks, shift rules and prices that the user entered, but no example's values, to a new town's set-up."""

from contextlib import suppress
from typing import Any

from pages.session.contents import USUAL_ON_TIME_PCT
from pages.session.project import Project
from solver.model.descriptions import describe, inputs_of
from solver.model.errors import InputError
from solver.model.merging import paired_rows
from solver.model.scenario import Scenario, VehicleClass
from solver.model.validation import Settings
from solver.studies.differences import differences

#: The usual waste per home is a week's, so a new town starts with a working week to collect it in.
NEW_TOWN = Scenario(days=5, on_time_pct=USUAL_ON_TIME_PCT)


def carried_over(old: Project) -> Scenario:
    """A new town's set-up, with the trucks, shift rules and prices that the user entered in `old`."""
    began, now = old.example or NEW_TOWN, old.scenario
    entered = _entered(began, now)
    entered.pop("vehicle_classes", None)
    if now.on_time_pct is None:  # as in every project from before the question was asked
        entered.pop("on_time_pct", None)
    trucks = _trucks(began, now) if old.example else now.vehicle_classes
    local = {one.key: one.field_default for one in inputs_of(VehicleClass) if one.local}
    scenario = NEW_TOWN.replace(vehicle_classes=[truck.replace(**local) for truck in trucks])
    entered = _portable(Scenario, entered)
    costs = entered.get("costs", {})
    if any(truck.costs != VehicleClass().costs for truck in trucks) or costs:
        entered["costs"] = costs | {"currency": now.costs.currency}  # the prices mean nothing without it
    with suppress(InputError):
        return scenario.replace(**entered)
    # Some entry made sense only with one of the example's figures. A second pass takes those that need a later one.
    for key in [*entered, *entered]:
        with suppress(InputError):
            scenario = scenario.replace(**{key: entered[key]})
    return scenario


def in_words(carried: Scenario) -> list[str]:
    """Each entry that has been carried over."""
    return [f"{one.label} {one.after}" for one in differences(NEW_TOWN, carried) if not one.is_removal]


def _entered(began: Settings, now: Settings) -> dict[str, Any]:
    """The values that differ. Of an inner table, only the keys that do."""
    changed = {}
    for key, value in now:
        old = getattr(began, key)
        if value != old:
            is_table = isinstance(value, Settings) and isinstance(old, Settings)
            changed[key] = _entered(old, value) if is_table else value
    return changed


def _portable(table: type[Settings], entered: dict[str, Any]) -> dict[str, Any]:
    """The entries that hold in any town: those that are not declared as local."""
    portable = {}
    for key, value in entered.items():
        if not (one := describe(table)[key]).local:
            portable[key] = _portable(one.table, value) if one.table and isinstance(value, dict) else value
    return portable


def _trucks(example: Scenario, now: Scenario) -> list[VehicleClass]:
    """The example's main truck gives way to the usual one, and its others come only if they were changed."""
    trucks = []
    origins = paired_rows(example.vehicle_classes, now.vehicle_classes)
    for index, truck in enumerate(now.vehicle_classes):
        if index not in origins:
            trucks.append(truck)
            continue
        entered = _entered(example.vehicle_classes[origins[index]], truck)
        if origins[index] == 0:
            taken = {other.name for other in now.vehicle_classes if other is not truck}
            name = truck.name if VehicleClass().name in taken else VehicleClass().name
            entered = {"name": name, **entered}
        elif entered:
            entered = {"name": truck.name, "payload_kg": truck.payload_kg, **entered}
        if entered:
            try:
                trucks.append(VehicleClass.from_dict(entered))
            except InputError:  # as for a load at the start that needs the example's payload
                trucks.append(truck)
    return trucks or [VehicleClass()]
