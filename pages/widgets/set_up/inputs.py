"""Fields for the cost, reserve and stress-test inputs, each marked with where its figure comes from."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from pages.session.state import Workspace
from pages.widgets import fields
from pages.widgets.text import plain
from solver.model.inputs import Input
from solver.model.units import GALLON_L, METRIC, MILE_KM, Unit, Units

_BADGES = {
    "given": ":blue-badge[Yours]",
    "sourced": ":green-badge[Sourced]",
    "assumed": ":orange-badge[Assumed]",
}
#: The ending of a metric unit, its US counterpart, and the size of that.
_US_UNITS = (
    ("litres per 100 km", "US gallons per 100 mi", GALLON_L / MILE_KM),
    ("kWh per 100 km", "kWh per 100 mi", 1 / MILE_KM),
    ("litres an hour", "US gallons an hour", GALLON_L),
    ("a litre", "a US gallon", 1 / GALLON_L),
)
#: An entry this many times off the usual figure has most likely lost or gained some zeros.
_FAR_OFF = 8


def show(workspace: Workspace, items: Sequence[Input], columns: int = 2, *, marked: bool = True) -> None:
    for first in range(0, len(items), columns):
        for place, item in zip(st.columns(columns), items[first : first + columns], strict=False):
            with place.container(gap="xxsmall"):
                _field(item, workspace.units)
                if marked and item.address not in workspace.project.refusals:
                    _origin(item, workspace.units)


def _field(item: Input, units: Units) -> None:
    default, hint = item.default.value, item.help or None
    if item.kind == "choice":
        options: dict[Any, str] = {
            None: f"{item.choices[str(default)]} (default)",
        }
        options |= item.choices
        fields.choice(item.path, item.label, options, help=hint)
    elif item.kind in ("text", "time"):
        label = f"{item.label} (h:min)" if item.kind == "time" else item.label
        fields.text(item.path, label, empty=str(default), help=hint)
    else:
        label, unit = _in_units(item, units)
        usual = default if isinstance(default, int | float) else None
        fields.number(item.address, label, unit, empty=_usual(item, unit), usual=usual, decimals=4, help=hint)


def _origin(item: Input, units: Units) -> None:
    if item.problem:
        st.error(plain(item.problem))
        return
    st.caption(f"{_BADGES[item.basis]} {plain(item.default.source) if item.given is None else ''}")
    given, usual = item.given, item.default.value
    if not (isinstance(given, int | float) and isinstance(usual, int | float) and given and usual):
        return
    if not 1 / _FAR_OFF < given / usual < _FAR_OFF:
        typical = _usual(item, _in_units(item, units)[1])
        st.warning(f"This is far from the usual {typical}. Check the zeros and the decimal point.")


def _in_units(item: Input, units: Units) -> tuple[str, Unit | None]:
    if units is not METRIC:
        if item.path[-1] == "fee_per_t":
            return "Fee per US ton", Unit(item.unit, 1000 / units.tonnage.size)
        for metric, counterpart, size in _US_UNITS:
            if item.unit.endswith(metric):
                return item.label, Unit(item.unit.removesuffix(metric) + counterpart, size)
    return item.label, Unit(item.unit) if item.unit else None


def _usual(item: Input, unit: Unit | None) -> str | None:
    value = item.default.value
    if not isinstance(value, int | float):
        return None
    return f"{unit.of(value) if unit else value:,.2f}".rstrip("0").removesuffix(".")
