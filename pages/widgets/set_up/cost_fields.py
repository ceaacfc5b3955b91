"""Fields for the cost and stress-test inputs, each marked with where its figure comes from."""

from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from pages.session.state import Workspace
from pages.widgets import fields
from pages.widgets.text import plain
from solver.model.descriptions import figure
from solver.model.inputs import Input
from solver.model.units import Unit, Units

_BADGES = {
    "given": ":blue-badge[Yours]",
    "sourced": ":green-badge[Sourced]",
    "assumed": ":orange-badge[Assumed]",
}
#: An entry this many times off the usual figure has most likely lost or gained some zeros.
_FAR_OFF = 8


def show(workspace: Workspace, items: Sequence[Input], columns: int = 2) -> None:
    """Draw the items in a grid, each with a badge that says whose figure it is."""
    for first in range(0, len(items), columns):
        for place, item in zip(st.columns(columns), items[first : first + columns], strict=False):
            with place.container(gap="xxsmall"):
                _field(item, workspace.units)
                if item.address not in workspace.project.refusals:
                    _origin(item, workspace.units)


def _field(item: Input, units: Units) -> None:
    """A blank field shows the default."""
    default = item.default.value
    if item.field_default is not None:  # it cannot be blank
        fields.show(item.address)
    elif not item.is_number:
        empty = f"{item.in_words(default)} (default)" if item.choices else str(default)
        fields.show(item.address, empty=empty)
    else:
        label, unit = _in_units(item, units)
        usual = default if isinstance(default, int | float) else None
        empty = "" if usual is None else _in_figures(usual, unit)
        fields.number(item.address, replace(item, label=label, empty=empty), unit, usual)


def _origin(item: Input, units: Units) -> None:
    if item.problem:
        st.error(plain(item.problem))
        return
    st.caption(f"{_BADGES[item.basis]} {plain(item.default.source) if item.given is None else ''}")
    given, usual = item.given, item.default.value
    if not (isinstance(given, int | float) and isinstance(usual, int | float) and given and usual):
        return
    if not 1 / _FAR_OFF < given / usual < _FAR_OFF:
        typical = _in_figures(usual, _in_units(item, units)[1])
        st.warning(f"This is far from the usual {typical}. Check the zeros and the decimal point.")


def _in_units(item: Input, units: Units) -> tuple[str, Unit | None]:
    """The label and the unit on screen. An amount per tonne has its weight in the label."""
    if item.label.endswith("per tonne"):
        return item.label.replace("tonne", units.ton_name), Unit(item.unit, 1000 / units.tonnage.size, 2)
    return item.label, item.shown_unit(units)


def _in_figures(value: float, unit: Unit | None) -> str:
    return figure(unit.of(value) if unit else value, 2)
