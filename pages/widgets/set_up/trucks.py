"""Set-up: the vehicle classes, which the screen calls truck types."""

from typing import Any

import streamlit as st

from pages.session.state import Workspace
from pages.widgets import fields
from pages.widgets.set_up import doubts
from pages.widgets.text import plain
from solver.model.scenario import Scenario
from solver.model.text.words import listed

#: Typical figures to start from. The sizes follow from the payload.
USUAL_TRUCKS: dict[str, dict[str, Any]] = {
    "Rear loader": {"payload_kg": 10_000},
    "Side loader": {"payload_kg": 9_000, "loader": "side", "stop_s": 12},
    "Narrow truck": {"payload_kg": 6_000},
    "Small truck": {"payload_kg": 2_500},
    "Mini truck": {"payload_kg": 800},
}


def show(workspace: Workspace) -> None:
    scenario, units = workspace.project.scenario, workspace.units
    for index in range(len(scenario.vehicle_classes)):
        with st.container(border=True):
            fields.section(("vehicle_classes", index), "main")
            key = f"truck_{index}_more"
            more = st.expander("Size, speed and streets", key=key, type="compact", on_change="rerun")
            if more.open:  # a city's street names are too many to send with every click
                with more:
                    _details(scenario, index)
            doubts.show(workspace, ("vehicle_classes", index))
    with st.popover("Add a truck type", icon=":material/add:"):
        for name, figures in USUAL_TRUCKS.items():
            label = f"{name}, carries {units.weight(figures['payload_kg'])}"
            truck = {"name": name, **figures}
            st.button(label, type="tertiary", on_click=workspace.add, args=("vehicle_classes", truck))


def _details(scenario: Scenario, index: int) -> None:
    at, truck = ("vehicle_classes", index), scenario.vehicle_classes[index]
    fields.section(at)
    st.caption("Pick streets by name or by kind of road. Limits on the map are obeyed anyway.")
    fields.section(at, "streets")
    if len(scenario.vehicle_classes) > 1:
        fields.remove_button(f"Remove {truck.name}", f"truck_{index}_remove", "vehicle_classes", truck)
        if rules := _rules_naming(scenario, truck.name):
            st.caption(plain(f"Removing it also takes it out of {listed(rules)}."))


def _rules_naming(scenario: Scenario, name: str) -> list[str]:
    """The other parts of the set-up that name this truck type."""
    rules = [f"what {site.name} accepts" for site in scenario.landfills if name in (site.accepts or ())]
    if name in scenario.edits.classes:
        rules.append("your street edits")
    if any(row.vehicle_class == name for row in scenario.methods.preferences):
        rules.append("the preference list in Methods")
    return rules
