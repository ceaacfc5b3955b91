"""Show the streets and containers whose waste stays behind: how much, and why."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
import streamlit as st

from pages.widgets import blocks
from pages.widgets.text import counted
from solver.files.unserved import in_degrees, nearest_street, position_of
from solver.model.plan import Cause, Unserved
from solver.model.scenario import Scenario
from solver.model.street_edits.edited_map import edited
from solver.model.streets import Streets
from solver.model.units import Units

_CAUSES: dict[Cause, tuple[str, str]] = {
    "cut_off": ("No legal way there and back", "On a map that is cut too close, a larger area helps."),
    "no_class": ("No truck type fits or is allowed", "A smaller truck type may reach them."),
    "too_far": ("Too far for one shift", "Try a longer shift, a nearer landfill or a later closing time."),
    "fleet": ("The trucks have no time left", "Allow more trucks, more days or a longer shift."),
}


def extent(items: Sequence[Unserved], scenario: Scenario, streets: Streets, units: Units) -> str:
    """Say how much is left out, such as "1.2 t on 0.8 km of street with about 120 homes"."""
    metres, homes = 0.0, 0.0
    kerbs: dict[str, set[str | None]] = {}
    for item in items:
        if item.street:
            kerbs.setdefault(item.street, set()).add(item.kerb)
    for street_id, sides in kerbs.items():
        street = edited(streets, scenario.edits).streets.by_id[street_id]
        metres += street.metres
        one_side = {"left": street.homes_left, "right": street.homes_right}
        homes += one_side.get(str(next(iter(sides))), street.homes) if len(sides) == 1 else street.homes
    places = []
    if kerbs:
        places.append(f"on {units.length.show(metres)} of street with about {counted(round(homes), 'home')}")
    if containers := {(item.name, position_of(item, streets)) for item in items if not item.street}:
        places.append(f"in {counted(len(containers), 'container')}")
    return f"{units.weight(sum(item.kg for item in items))} {' and '.join(places)}"


def details(items: Sequence[Unserved], scenario: Scenario, streets: Streets, units: Units) -> None:
    """Show a line of advice for each cause, and tables of the streets and the containers."""
    for cause, (title, advice) in _CAUSES.items():
        if found := [item for item in items if item.cause == cause]:
            st.markdown(f"**{title}:** {extent(found, scenario, streets, units)}. {advice}")
    if on_streets := [item for item in items if item.street]:
        rows = [(item.name or "Unnamed street", item.reason, item.kg) for item in on_streets]
        _table(rows, ["Where"], units)
    containers([item for item in items if not item.street], streets, units)


def containers(items: Sequence[Unserved], streets: Streets, units: Units) -> None:
    """Show a table of containers, with the street and the position at which to find each."""
    rows = []
    for item in items:
        street, position = nearest_street(item, streets), in_degrees(position_of(item, streets))
        rows.append((item.name or "Container", street, position, item.reason, item.kg))
    if rows:
        _table(rows, ["Container", "Street", "Position"], units)


def _table(rows: Sequence[tuple[Any, ...]], heads: list[str], units: Units) -> None:
    """Each row ends with the reason and the kilograms. Rows that are otherwise alike are added up."""
    weight = f"Waste ({units.load.symbol})"
    converted = [(*cells, units.load.of(kg)) for *cells, kg in rows]
    table = pd.DataFrame(converted, columns=[*heads, "Why", weight])
    sums = table.groupby([*heads, "Why"], as_index=False).sum()
    heaviest_first = sums.sort_values(weight, ascending=False, kind="stable")[[*heads, weight, "Why"]]
    blocks.table(heaviest_first, column_config=blocks.number_formats({weight: "%,.0f"}))
