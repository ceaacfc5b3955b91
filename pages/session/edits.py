"""Change one value of a scenario or a service, with a reason in the user's own units if it is refused."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from pydantic import ValidationError

from solver.model.descriptions import Address, Description, description_at, figure
from solver.model.errors import InputError
from solver.model.pricing.truck_costs import ENERGIES
from solver.model.scenario import Scenario
from solver.model.services import Services
from solver.model.text.words import capitalised
from solver.model.units import Unit

_BOUNDS = {"gt": "more than", "ge": "at least", "lt": "less than", "le": "at most"}
#: The model's messages name the keys of a scenario file, which the screen never shows.
_SCREEN_WORDS = {
    "vehicle_classes": "truck types",
    "waste.total_kg": "the weighed total",
    "costs.cycles_per_week": "collections a week",
    "reserve.time_min": "minutes in reserve",
}


@dataclass(frozen=True)
class InvalidEntry:
    """An entry that the scenario did not take. It stays in its field until it is mended."""

    label: str
    value: Any  # in the scenario's unit
    unit: Unit | None
    reason: str


def unread(typed: str) -> dict[str, str]:
    """Stands in a refusal for text that is no number. No field accepts it, so it can never be misread later."""
    return {"unread": typed}


def unread_text(value: Any) -> str:
    """The text that was given to `unread`; empty for any other value."""
    return str(value.get("unread", "")) if isinstance(value, dict) else ""


def value_at(settings: Scenario | Services, address: Address) -> Any:
    value: Any = settings
    for part in address:
        value = value[part] if isinstance(part, int) else getattr(value, part)
    return value


def described_at(scenario: Scenario, address: Address) -> Description:
    """The description of an input of the scenario or the services, with the scenario's currency in its unit."""
    found = description_at(Services if address[0] in Services.model_fields else Scenario, address)
    return found.with_unit(scenario.currency, next((energy for energy in ENERGIES if energy in address), ""))


def changed(scenario: Scenario, address: Address, value: Any, unit: Unit | None = None) -> Scenario:
    """A copy with one value changed, or an InputError whose limits are in `unit`."""
    try:
        data = _with(scenario, address, value)
        if address[0] == "vehicle_classes":
            fleet = Scenario.model_validate({"vehicle_classes": data["vehicle_classes"]})
            data |= scenario.following(fleet.class_names)
        return Scenario.model_validate(data)
    except ValidationError as error:
        raise InputError(_reason(error.errors()[0], unit)) from None


def changed_services(services: Services, address: Address, value: Any, unit: Unit | None = None) -> Services:
    """As `changed`, for the inputs of the services."""
    key, field, *deeper = address
    if isinstance(value, list) and not deeper:  # a whole table, whose messages name the row
        return services.replace(**{str(key): getattr(services, str(key)).replace(**{str(field): value})})
    try:
        return Services.model_validate(_with(services, address, value))
    except ValidationError as error:
        raise InputError(_reason(error.errors()[0], unit)) from None


def wrong_cells(
    services: Services, address: Address, rows: list[Any], columns: Mapping[str, tuple[str, Unit | None]]
) -> list[str]:
    """What is wrong with the rows of a service's table, under each column's title and in its unit."""
    try:
        Services.model_validate(_with(services, address, rows))
    except ValidationError as error:
        found = []
        for detail in error.errors():
            if detail["loc"][: len(address)] == address and (cell := detail["loc"][len(address) :]):
                title, unit = columns.get(str(cell[1]), ("", None)) if cell[1:] else ("", None)
                where = ", ".join(filter(None, (f"Row {int(cell[0]) + 1}", title)))
                found.append(f"{where}: {_reason(detail, unit)}")
        return found
    return []


def _with(holder: Any, address: Address, value: Any) -> Any:
    """The holder as plain, unvalidated data, with one value put in."""
    if not address:
        return value
    copy: Any = list(holder) if isinstance(address[0], int) else dict(holder)
    copy[address[0]] = _with(copy[address[0]], address[1:], value)
    return copy


def _reason(detail: Mapping[str, Any], unit: Unit | None) -> str:
    context = detail.get("ctx", {})
    if detail["type"] == "missing" or detail["input"] in (None, ""):
        return "This cannot be left empty."
    for bound, words in _BOUNDS.items():
        if bound in context:
            limit = unit.of(context[bound]) if unit else context[bound]
            return f"Enter {words} {figure(limit)}{f' {unit.symbol}' if unit else ''}."
    if detail["type"] == "too_long":
        return f"There can be at most {context['max_length']}."
    if detail["type"] == "int_from_float":
        return "Enter a whole number."
    reason = str(context.get("error", f"{detail['msg']}."))
    for key, words in _SCREEN_WORDS.items():
        reason = reason.replace(key, words)
    if reason.startswith("should"):
        reason = f"this {reason}"
    return capitalised(reason)
