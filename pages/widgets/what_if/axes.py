"""Ask what a sweep should vary, and which values it should try. The user's own value is always among them."""

from collections.abc import Callable, Sequence
from math import prod
from typing import Any

import streamlit as st

from pages.maps import map_view, scenes
from pages.maps.map_view import MapClick
from pages.session.state import Workspace
from pages.widgets import blocks
from pages.widgets.binding import bind_widget, key_within
from pages.widgets.text import counted, plain, shift_length
from pages.widgets.what_if import sweep_values
from solver.model.errors import InputError
from solver.model.scenario import Scenario
from solver.model.text.clock import DAY_MIN, format_minutes
from solver.studies.kinds import Axis, Kind, Place, Value, kinds, labels
from solver.studies.sweep import MOST_POINTS

_STEPS_MIN = (15, 30, 60)
_MOST_ALONG_ONE = 25
_ALONE = "nothing else"
_SITES = ("depot", "landfill")
_HINTS = {
    "payload": "Type another payload",
    "tonnage": "Type another share, such as 115%",
    "fleet": "Type another number; with two truck types, such as 3+1",
    "days": "Type another number of days",
}


def choose(workspace: Workspace, end_of_row: Callable[[], None]) -> tuple[list[Kind], list[Axis]]:
    """Return the inputs chosen and their axes; no axes if the choice has a fault. `end_of_row` draws a last item."""
    scenario = workspace.project.scenario
    offered = {kind.label: kind for kind in kinds(scenario)}
    with blocks.row():
        chosen = [offered[_pick("Vary", "vary", list(offered), next(iter(offered)), 170)]]
        values: list[Sequence[Value]] = []
        if chosen[0].key == "shift":
            values.append(_pick_shift_lengths(scenario))
            second = _pick("against", "against", [_ALONE, *list(offered)[1:]], _ALONE, 170)
            chosen += [offered[second]] if second != _ALONE else []
        st.space("stretch")
        end_of_row()
    with st.container():
        try:
            values += [_pick_values(workspace, kind) for kind in chosen if kind.key != "shift"]
            axes = [kind.axis(listed) for kind, listed in zip(chosen, values, strict=True)]
            plans = _plan_count(axes)
        except InputError as error:
            blocks.error(error)
            return chosen, []
        notes = " ".join(kind.note for kind in chosen)
        st.caption(plain(f"{counted(plans, 'plan')} to compare. {notes}"))
    return chosen, axes


def select(chosen: Sequence[Kind]) -> None:
    """Make these the kinds on screen."""
    st.session_state.sweep_vary = chosen[0].label
    st.session_state.sweep_against = chosen[1].label if len(chosen) > 1 else _ALONE


def _plan_count(axes: Sequence[Axis]) -> int:
    lengths = [len(axis.values) for axis in axes]
    if min(lengths) < 2:
        raise InputError("Choose at least one value besides your own.")
    for plans, most in ((max(lengths), _MOST_ALONG_ONE), (prod(lengths), MOST_POINTS)):
        if plans > most:
            raise InputError(
                f"That is {plans} plans, and {most} is the most. Take fewer values or larger steps."
            )
    return prod(lengths)


def _pick(
    label: str, key: str, offered: Sequence[Any], usual: Any, width: int, show: Callable[[Any], str] = str
) -> Any:
    st.markdown(label, width="content")
    return st.selectbox(
        label,
        offered,
        format_func=show,
        key=key_within(f"sweep_{key}", offered, usual),
        label_visibility="collapsed",
        width=width,
        persist_state="session",
    )


def _pick_shift_lengths(scenario: Scenario) -> list[int]:
    today = scenario.shift_min
    options = [minutes for minutes in range(15, DAY_MIN + 1, 15) if _leaves_time(scenario, minutes)]
    options = options or [today]

    def pick(label: str, usual: int) -> int:
        nearest = min(options, key=lambda minutes: abs(minutes - usual))
        # A new shift limit brings a new range around it.
        return _pick(label, f"{label}_{today}", options, nearest, 110, shift_length)

    first, last = sorted((pick("from", today - 60), pick("to", today + 90)))
    step = _pick("in steps of", "step", _STEPS_MIN, 30, 110, lambda minutes: f"{minutes} min")
    return sorted({*(minutes for minutes in range(first, last, step) if minutes in options), last, today})


def _leaves_time(scenario: Scenario, minutes: int) -> bool:
    """Whether the scenario allows shifts of this length."""
    try:
        scenario.replace(shift=format_minutes(minutes))
    except InputError:
        return False
    return True


def _pick_values(workspace: Workspace, kind: Kind) -> list[Value]:
    """Ask for the values of one input, and return them after the user's own."""
    project, units = workspace.project, workspace.units
    plan = project.result.plan if project.result and project.is_current(project.result) else None
    own = [] if kind.current is None else [kind.current]
    suggested = kind.suggest(project.town.streets, plan)
    usual = [sweep_values.rounded(kind, value, units) for value in suggested if value not in own]
    clicked = project.candidates if kind.key in _SITES else []
    offered = {labels.shown(kind, value, units): value for value in (*usual, *clicked)}
    # The key names the values on offer, so that the choice starts afresh when they change.
    key = f"sweep_{kind.label}_{own}_{list(offered)}"
    last_picked = st.session_state.get(key, [labels.shown(kind, value, units) for value in clicked or usual])
    yours = f", besides your own ({labels.shown(kind, own[0], units)})" if own else ""
    name = f"values_{kind.label}"
    binding = bind_widget(name, last_picked, lambda typed: st.session_state.update({key: typed}))
    picked = st.multiselect(
        plain(f"{kind.label}: what to try{yours}"),
        list(dict.fromkeys([*offered, *last_picked])),
        last_picked,
        accept_new_options=kind.key not in _SITES,
        select_all=False,
        help=_HINTS.get(kind.key),
        **binding,
    )
    if kind.key == "fleet" and plan is None:
        st.caption("Plan the routes first, and the fleets on offer will lie around the one that you need.")
    values = [offered[text] if text in offered else sweep_values.read(kind, text, units) for text in picked]
    if kind.key in _SITES:
        _site_map(workspace, [value for value in values if isinstance(value, Place)])
    # One that reads the same as another would be a second plan for what looks like one value.
    distinct: dict[str, Value] = {}
    for value in (*own, *values):
        distinct.setdefault(labels.shown(kind, value, units), value)
    return list(distinct.values())


def _site_map(workspace: Workspace, places: list[Place]) -> None:
    project = workspace.project

    def add(click: MapClick) -> None:
        name = f"Site {len(project.candidates) + 1}"
        site = Place(name=name, lat=round(click.lat, 6), lon=round(click.lon, 6))
        project.change(f"adding {name}", candidates=(*project.candidates, site))

    scene = scenes.town(project)
    scene["sites"] = [
        *({**pin, "address": None} for pin in scene["sites"]),
        *({"kind": "depot", "sign": "?", "name": one.name, "at": (one.lat, one.lon)} for one in places),
    ]
    with st.expander("Click the map to try a site of your own", expanded=True):
        map_view.show(scene, key="sites_map", height=340, on_click=add)
        if project.candidates:
            st.button("Remove my sites", on_click=lambda: project.change("removing my sites", candidates=()))
