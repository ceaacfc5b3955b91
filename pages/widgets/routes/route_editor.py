"""Edit routes: what can be done with the selected streets, and what the last edit changed."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import streamlit as st

from pages.session.cache import cached_for
from pages.session.jobs import replanning, solving
from pages.session.project import Project
from pages.session.selection import screen_selection
from pages.session.state import Workspace
from pages.widgets import fields, uploads
from pages.widgets.binding import bind_widget
from pages.widgets.routes import replanning as revised
from pages.widgets.text import count, duration, plain
from solver.files.names import shift_title
from solver.model.errors import KerblineError
from solver.model.plan import Shift
from solver.model.plan_details.truck_numbers import Slot, slot
from solver.model.rounds import Locks, Place
from solver.model.text.naming import listed_shifts, new_shift_phrase, shift_titles
from solver.model.text.words import capitalised
from solver.model.units import Units
from solver.revising.breaches import time_in_words
from solver.revising.changes import visits_by_place
from solver.revising.editing import EditResult, NewShift, PlanEditor, TargetTrip
from solver.studies.options.option import Option

_MOST_NAMED = 3


def selected(project: Project) -> frozenset[Place]:
    return screen_selection(project, "routes").get("selected", frozenset())


def select(project: Project, places: frozenset[Place]) -> None:
    screen_selection(project, "routes").update(selected=places, refusal="")


def show(workspace: Workspace, result: Option, *, editable: bool) -> None:
    project = workspace.project
    held = screen_selection(project, "routes")
    if held.get("refused_for") is result and (refusal := held.get("refusal")):
        st.error(f"**Not done.** {plain(refusal)}")
    elif (edit := held.get("edit")) and edit.plan is result.plan:
        _outcome(edit, result.scenario.days, workspace.units)
    with st.container(border=True):
        if places := selected(project):
            _selection(workspace, result, places, editable)
        else:
            st.markdown("**Select streets or junctions on the map,** to move, exchange or lock them.")
    with st.container(border=True):
        _locks(workspace, result)


def _selection(workspace: Workspace, result: Option, places: frozenset[Place], editable: bool) -> None:
    project, units, scenario = workspace.project, workspace.units, result.scenario
    collected = cached_for(result, "visits", lambda: visits_by_place(result.plan))
    found = [visit for place in places for visit in collected.get(place, ())]
    shifts = {slot(shift): shift for shift in listed_shifts(result.plan)}
    givers = sorted({visit.slot for visit in found}, key=list(shifts).index)
    names = [shift_title(shifts[one], scenario.days) for one in givers[:_MOST_NAMED]]
    on = (
        f" Now on: {'; '.join(names)}{' and more' * (len(givers) > _MOST_NAMED)}."
        if givers
        else " Not collected."
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        weight = units.weight(sum(visit.step.kg for visit in found))
        st.markdown(f"**{len(places):,} selected,** {weight}. {plain(on)}")
        st.button("Clear", type="tertiary", on_click=select, args=(project, frozenset()))
    target = _target(result, shifts, givers, units)
    locks, weigh = result.origin.locks, units.load.show
    with st.container(horizontal=True):
        st.button(
            "Move",
            type="primary",
            on_click=_edit,
            args=(
                workspace,
                "the move",
                lambda editor: editor.move(result.plan, places, target, locks, weigh),
            ),
            disabled=not editable,
        )
        st.button(
            "Exchange",
            on_click=_edit,
            args=(
                workspace,
                "the exchange",
                lambda editor: editor.exchange(result.plan, places, locks, weigh),
            ),
            disabled=not editable,
            help="Select streets of two shifts, or of two trips. Each takes over the other's.",
        )
        unlock = places <= locks.places
        held = (
            locks.places - places
            if unlock
            else locks.places | {place for place in places if place in collected}
        )
        st.button(
            "Unlock" if unlock else "Lock to their crews",
            on_click=_lock,
            args=(project, replace(locks, places=held)),
            disabled=workspace.is_busy(),
        )


def _target(
    result: Option, shifts: dict[Slot, Shift], givers: list[Slot], units: Units
) -> TargetTrip | NewShift:
    scenario = result.scenario
    options: dict[tuple[Any, ...], str] = {
        key: f"{shift_title(shift, scenario.days)} ({duration(shift.seconds)})"
        for key, shift in sorted(shifts.items(), key=lambda pair: pair[0] in givers)
    }
    for row in scenario.vehicle_classes:
        for day in range(1, scenario.days + 1) if row.count != 0 else ():
            of = f": {row.name}" if len(scenario.vehicle_classes) > 1 else ""
            options[day, row.name] = capitalised(new_shift_phrase(scenario, day)) + of
    left, right = st.columns([3, 2])
    with left:
        day, crew = fields.pick("To the shift", options, "target_shift")
    if isinstance(crew, str):
        return NewShift(day, crew)
    loads = [sum(step.kg for step in trip if step.kind == "collect") for trip in shifts[day, crew].trips]
    trips = {number: f"Trip {number} ({units.weight(kg)})" for number, kg in enumerate(loads, 1)}
    with right:
        return TargetTrip(
            day,
            crew,
            fields.pick("Trip", {"any": "The best one", **trips, "new": "A new trip"}, "target_trip"),
        )


def _edit(workspace: Workspace, label: str, act: Callable[[PlanEditor], EditResult]) -> None:
    project = workspace.project
    if not (old := project.result):
        return
    try:
        inputs = (old.scenario, old.streets)
        edit = act(
            uploads.remembered("editor", inputs, lambda: PlanEditor(*inputs), "Working out travel times")
        )
    except KerblineError as error:
        screen_selection(project, "routes").update(refusal=str(error), refused_for=old)
        return
    new = replace(
        old, plan=edit.plan, stress=None, origin=replace(old.origin, locks=edit.locks, revised=True)
    )
    replanning.revise(project, new, label)
    screen_selection(project, "routes")["edit"] = edit
    select(project, frozenset())


def _lock(project: Project, locks: Locks) -> None:
    if project.result:
        replanning.revise(
            project, project.result.with_origin(replace(project.result.origin, locks=locks)), "the locks"
        )
        select(project, frozenset())


def _outcome(edit: EditResult, days: int, units: Units) -> None:
    def signed(change: float, show: Callable[[float], str]) -> str:
        sign = "+" if change > 0 else "\N{MINUS SIGN}"
        return f"{sign}{show(abs(change))}" if round(change, 3) else "same"

    rows, total = [], 0
    for before, after in edit.shifts:
        named = after or before
        assert named
        (old_s, old_kg), (new_s, new_kg) = (
            (one.seconds, one.kg) if one else (0, 0.0) for one in (before, after)
        )
        total += new_s - old_s
        rows.append(
            f"- {plain(shift_title(named, days))}: **{duration(new_s)}** ({signed(new_s - old_s, time_in_words)}), "
            f"**{units.load.show(new_kg)}** ({signed(new_kg - old_kg, units.load.show)})"
        )
    st.success(
        "\n".join(
            [f"**Done.** Time in all: {signed(total, time_in_words)}.", *rows, "", *map(plain, edit.notes)]
        )
    )


def _locks(workspace: Workspace, result: Option) -> None:
    project, locks = workspace.project, result.origin.locks
    titles = shift_titles(result.plan, result.scenario.days)
    locked = sorted(locks.shifts & titles.keys())
    st.multiselect(
        "Lock whole shifts",
        list(titles),
        locked,
        format_func=titles.__getitem__,
        **bind_widget(
            "locked_shifts", locked, lambda picked: _lock(project, replace(locks, shifts=frozenset(picked)))
        ),
        placeholder="None",
        disabled=workspace.is_busy(),
    )
    if locks.places:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption(f"{count(len(locks.places), 'street')} locked to their crews.")
            st.button(
                "Unlock all",
                type="tertiary",
                on_click=_lock,
                args=(project, replace(locks, places=frozenset())),
            )
    with st.container(horizontal=True):
        st.button(
            "Re-solve the rest",
            icon=":material/refresh:",
            on_click=replanning.start_replan,
            args=(workspace, False),
            disabled=not solving.can_start(workspace),
            help="Improves all that is not locked. Crews keep their ground, unless new territories are clearly better.",
        )
        revised.few_changes(workspace)
