"""The streets whose waste stays behind: how much, and why."""

from collections.abc import Sequence

import pandas as pd
import streamlit as st

from pages.parts.text import count
from pages.parts.units import Units
from solver.model.edited import edited
from solver.model.plan import Cause, Unserved
from solver.model.scenario import Scenario
from solver.model.streets import Streets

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
    if junctions := {item.junction for item in items if not item.street}:
        places.append(f"at {count(len(junctions), 'junction')}")
    return f"{units.weight(sum(item.kg for item in items))} {' and '.join(places)}"


def details(items: Sequence[Unserved], scenario: Scenario, streets: Streets, units: Units) -> None:
    for cause, (words, advice) in _CAUSES.items():
        if found := [item for item in items if item.cause == cause]:
            st.markdown(f"**{words}:** {extent(found, scenario, streets, units)}. {advice}")
    weight = f"Waste ({units.load.symbol})"
    table = pd.DataFrame(
        [(item.name or "Unnamed street", item.reason, units.load.of(item.kg)) for item in items],
        columns=["Where", "Why", weight],
    )
    table = table.groupby(["Where", "Why"], as_index=False).sum().sort_values(weight, ascending=False)
    st.dataframe(
        table[["Where", weight, "Why"]],
        hide_index=True,
        column_config={weight: st.column_config.NumberColumn(format="%,.0f")},
    )
