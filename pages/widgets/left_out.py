"""The streets and containers whose waste stays behind: how much, and why."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
import streamlit as st

from pages.widgets.text import count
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
    """Such as "1.2 t on 0.8 km of street with about 120 homes"."""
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
        places.append(f"on {units.length.show(metres)} of street with about {count(round(homes), 'home')}")
    if containers := {(item.name, position_of(item, streets)) for item in items if not item.street}:
        places.append(f"in {count(len(containers), 'container')}")
    return f"{units.weight(sum(item.kg for item in items))} {' and '.join(places)}"


def details(items: Sequence[Unserved], scenario: Scenario, streets: Streets, units: Units) -> None:
    for cause, (words, advice) in _CAUSES.items():
        if found := [item for item in items if item.cause == cause]:
            st.markdown(f"**{words}:** {extent(found, scenario, streets, units)}. {advice}")
    if on_streets := [item for item in items if item.street]:
        rows = [(item.name or "Unnamed street", item.reason, item.kg) for item in on_streets]
        _table(rows, ["Where"], units)
    containers([item for item in items if not item.street], streets, units)


def containers(items: Sequence[Unserved], streets: Streets, units: Units) -> None:
    """Each with what it takes to find it."""
    rows = [
        (
            item.name or "Container",
            nearest_street(item, streets),
            in_degrees(position_of(item, streets)),
            item.reason,
            item.kg,
        )
        for item in items
    ]
    if rows:
        _table(rows, ["Container", "Street", "Position"], units)


def _table(rows: Sequence[tuple[Any, ...]], heads: list[str], units: Units) -> None:
    """Each row ends with the reason and the kilograms. Rows that are otherwise alike are added up."""
    weight = f"Waste ({units.load.symbol})"
    table = pd.DataFrame(
        [(*row[:-1], units.load.of(row[-1])) for row in rows], columns=[*heads, "Why", weight]
    )
    table = (
        table.groupby([*heads, "Why"], as_index=False)
        .sum()
        .sort_values(weight, ascending=False, kind="stable")
    )
    st.dataframe(
        table[[*heads, weight, "Why"]],
        hide_index=True,
        column_config={weight: st.column_config.NumberColumn(format="%,.0f")},
    )
