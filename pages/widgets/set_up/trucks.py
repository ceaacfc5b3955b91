"""Set-up: the vehicle classes, which the screen calls truck types."""

from typing import Any

import streamlit as st

from pages.session.project import Project
from pages.session.state import Workspace
from pages.widgets import fields
from pages.widgets.set_up import doubts
from pages.widgets.text import plain
from pages.widgets.units import SECONDS, Units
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
_LOADERS = {"rear": "At the back, from both sides", "side": "At the side, one kerb a pass"}


def show(workspace: Workspace) -> None:
    project, units = workspace.project, workspace.units
    trucks = project.scenario.vehicle_classes
    for index in range(len(trucks)):
        with st.container(border=True):
            _truck(project, index, units)
            doubts.show(workspace, ("vehicle_classes", index))
    with st.popover("Add a truck type", icon=":material/add:"):
        for name, figures in USUAL_TRUCKS.items():
            st.button(
                f"{name}, carries {units.weight(figures['payload_kg'])}",
                type="tertiary",
                on_click=workspace.add,
                args=("vehicle_classes", {"name": name, **figures}),
            )


def _truck(project: Project, index: int, units: Units) -> None:
    at = ("vehicle_classes", index)
    name, payload, count = st.columns(3)
    with name:
        fields.text((*at, "name"), "Truck type")
    with payload:
        fields.number((*at, "payload_kg"), "Payload", units.load, help="The waste that one full truck holds.")
    with count:
        fields.number((*at, "count"), "Trucks available", empty="As many as needed")
    more = st.expander(
        "Size, speed and streets", key=f"truck_{index}_more", type="compact", on_change="rerun"
    )
    if more.open:  # a city's street names are too many to send with every click
        with more:
            _details(project, index, units)


def _details(project: Project, index: int, units: Units) -> None:
    at = ("vehicle_classes", index)
    first, second, third = st.columns(3)
    with first:
        fields.number(
            (*at, "gross_t"), "Weight when full", units.gross, help="Checked against weight limits."
        )
        fields.number((*at, "stop_s"), "Time at each home", SECONDS)
    with second:
        fields.number((*at, "width_m"), "Width", units.size)
        fields.number((*at, "collect_kmh"), "Speed between homes", units.speed)
    with third:
        fields.number((*at, "height_m"), "Height", units.size)
        fields.number((*at, "max_kmh"), "Top speed", units.speed)
    loader, cost = st.columns(2)
    with loader:
        fields.choice((*at, "loader"), "Loads", _LOADERS)
    with cost:
        fields.number(
            (*at, "shift_cost"),
            "Cost of one shift (your currency)",
            empty="Worked out from Costs",
            help="Only used to choose between truck types. Give it for all of them or for none.",
        )
    morning, evening = st.columns(2, vertical_alignment="bottom")
    with morning:
        fields.number(
            (*at, "start_load_kg"), "Load at the start", units.load, help="Each shift dumps it first."
        )
    with evening:
        fields.switch(
            (*at, "overnight"), "Last load stays on board", help="It is dumped first on the next shift."
        )
    streets = project.town.streets.streets
    options = [
        *sorted({street.kind for street in streets}),
        *sorted({street.name for street in streets} - {""}),
    ]
    st.caption("Pick streets by name or by kind of road. Limits on the map are obeyed anyway.")
    fields.several((*at, "no_drive"), "Must not drive on", options, empty="No such streets")
    fields.several((*at, "no_collect"), "May drive on, but not collect", options, empty="No such streets")
    fields.several((*at, "collect_only"), "Collects only on", options, empty="Any street")
    trucks = project.scenario.vehicle_classes
    if len(trucks) > 1:
        st.button(
            f"Remove {plain(trucks[index].name)}",
            key=f"truck_{index}_remove",
            icon=":material/delete:",
            on_click=project.remove,
            args=("vehicle_classes", trucks[index]),
        )
        if rules := _rules_naming(project.scenario, trucks[index].name):
            st.caption(plain(f"Removing it also takes it out of {listed(rules)}."))


def _rules_naming(scenario: Scenario, name: str) -> list[str]:
    """What else in the set-up speaks of this truck type."""
    rules = [f"what {site.name} accepts" for site in scenario.landfills if name in (site.accepts or ())]
    if name in scenario.edits.classes:
        rules.append("your street edits")
    if any(row.vehicle_class == name for row in scenario.methods.preferences):
        rules.append("the preference list in Methods")
    return rules
