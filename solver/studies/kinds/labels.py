"""A sweep's values as labels in the user's units, for tables and the axes of charts."""

from collections.abc import Sequence
from typing import Any

from solver.model.units import Units
from solver.studies.kinds.kind import Kind

ANY_FLEET = "as many trucks as needed"


def shown(kind: Kind, value: Any, units: Units) -> str:
    """The label of one value."""
    if kind.key == "payload":
        return units.load.show(value)
    if kind.key == "tonnage":
        return f"{round(value, 1):g}%"
    if kind.key == "fleet" and all(count is None for count in value):
        return ANY_FLEET
    return kind.show(value)


def on_an_axis(kind: Kind, values: Sequence[Any], units: Units) -> tuple[str, list[str]]:
    """The axis's title and a label for each value. A fleet's truck types are named once, in the title."""
    if kind.key == "fleet":
        types = " + ".join(row.name for row in kind.scenario.vehicle_classes)
        return f"Trucks available: {types}", [kind.typed(value) for value in values]
    return kind.label, [shown(kind, value, units) for value in values]
