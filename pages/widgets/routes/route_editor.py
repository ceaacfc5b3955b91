"""The panel that moves, exchanges and locks the selected streets, and shows what the last edit changed."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from pages.session.cache import cached_for
from pages.session.jobs import replanning, solving
from pages.session.project import Project
from pages.session.selection import screen_selection
from pages.session.state import Workspace
from pages.widgets import blocks, fields
from pages.widgets.binding import bind_widget
from pages.widgets.memo import remembered
from pages.widgets.routes import plan_changes
from pages.widgets.text import counted, duration, plain
from solver.files.names import shift_title
from solver.model.errors import KerblineError
from solver.model.plan import Shift
from solver.model.plan_details.truck_numbers import Slot, slot
from solver.model.rounds import Locks, Place
from solver.model.text.naming import listed_shifts, new_shift_phrase, shift_titles
from solver.model.text.words import capitalised
from solver.model.units import Units
from solver.revising.breaches import time_in_words
from solver.revising.changes import PlaceVisit, visits_by_place
from solver.revising.editing import EditResult, NewShift, PlanEditor, TargetTrip
from solver.studies.options.option import Option

_MOST_NAMED = 3


def selected(project: Project) -> frozenset[Place]:
    return screen_selection(project, "routes").get("selected", frozenset())


def select(project: Project, places: frozenset[Place]) -> None:
    screen_selection(project, "routes").update(selected=places, refusal="")


def visits(option: Option) -> dict[Place, list[PlaceVisit]]:
    """For each street and junction, the shifts that collect there."""
    return cached_for(option, "visits", lambda: visits_by_place(option.plan))


def show(workspace: Workspace, option: Option, *, editable: bool) -> None:
    project = workspace.project
    selection = screen_selection(project, "routes")
    if selection.get("refused_for") is option and (refusal := selection.get("refusal")):
        st.error(f"**Not done.** {plain(refusal)}")
    elif (edit := selection.get("edit")) and edit.plan is option.plan:
        _outcome(edit, option.scenario.days, workspace.units)
    with st.container(border=True):
        if places := selected(project):
            _selected_places(workspace, option, places, editable)
        else:
            st.markdown("**Select streets or junctions on the map,** to move, exchange or lock them.")
    with st.container(border=True):
        _locks(workspace, option)


def _selected_places(workspace: Workspace, option: Option, places: frozenset[Place], editable: bool) -> None:
    project, units, plan, locks = workspace.project, workspace.units, option.plan, option.origin.locks
    selected_visits = [visit for place in places for visit in visits(option).get(place, ())]
    shifts = {slot(shift): shift for shift in listed_shifts(plan)}
    sources = sorted({visit.slot for visit in selected_visits}, key=list(shifts).index)
    names = "; ".join(shift_title(shifts[source], option.scenario.days) for source in sources[:_MOST_NAMED])
    more = " and more" if len(sources) > _MOST_NAMED else ""
    now = f"Now on: {names}{more}." if sources else "Not collected."
    with blocks.row():
        weight = units.weight(sum(visit.step.kg for visit in selected_visits))
        st.markdown(f"**{len(places):,} selected,** {weight}. {plain(now)}")
        st.button("Clear", type="tertiary", on_click=select, args=(project, frozenset()))
    target = _pick_target(option, shifts, sources, units)

    def move() -> None:
        _edit(workspace, "the move", lambda editor: editor.move(plan, places, target, locks, units.load.show))

    def exchange() -> None:
        _edit(workspace, "the exchange", lambda editor: editor.exchange(plan, places, locks, units.load.show))

    with st.container(horizontal=True):
        st.button("Move", type="primary", on_click=move, disabled=not editable)
        hint = "Select streets of two shifts, or of two trips. Each takes over the other's."
        st.button("Exchange", on_click=exchange, disabled=not editable, help=hint)
        if places <= locks.places:
            label, locked = "Unlock", locks.places - places
        else:
            label, locked = "Lock to their crews", locks.places.union(places & visits(option).keys())
        lock = partial(_set_locks, project, replace(locks, places=locked))
        st.button(label, on_click=lock, disabled=workspace.is_busy())


def _pick_target(
    option: Option, shifts: dict[Slot, Shift], sources: list[Slot], units: Units
) -> TargetTrip | NewShift:
    """Ask for the shift and trip to move to. The shifts that have the streets now are listed last."""
    scenario = option.scenario
    targets: dict[tuple[Any, ...], str] = {  # by day and truck, or for a new shift by day and vehicle class
        key: f"{shift_title(shift, scenario.days)} ({duration(shift.seconds)})"
        for key, shift in sorted(shifts.items(), key=lambda pair: pair[0] in sources)
    }
    for row in scenario.vehicle_classes:
        for day in range(1, scenario.days + 1) if row.count != 0 else ():
            of_class = f": {row.name}" if len(scenario.vehicle_classes) > 1 else ""
            targets[day, row.name] = capitalised(new_shift_phrase(scenario, day)) + of_class
    left, right = st.columns([3, 2])
    with left:
        day, truck = fields.pick("To the shift", targets, "target_shift")
    if isinstance(truck, str):
        return NewShift(day, truck)
    loads = [sum(step.kg for step in trip if step.kind == "collect") for trip in shifts[day, truck].trips]
    trips = {number: f"Trip {number} ({units.weight(kg)})" for number, kg in enumerate(loads, 1)}
    with right:
        trip = fields.pick("Trip", {"any": "The best one", **trips, "new": "A new trip"}, "target_trip")
    return TargetTrip(day, truck, trip)


def _edit(workspace: Workspace, label: str, act: Callable[[PlanEditor], EditResult]) -> None:
    """Make the edit as one step to undo, or keep the reason why it cannot be made."""
    project = workspace.project
    if not (old := project.result):
        return
    try:
        inputs = (old.scenario, old.streets)
        editor = remembered("editor", inputs, lambda: PlanEditor(*inputs), "Working out travel times")
        edit = act(editor)
    except KerblineError as error:
        screen_selection(project, "routes").update(refusal=str(error), refused_for=old)
        return
    origin = replace(old.origin, locks=edit.locks, revised=True)
    replanning.revise(project, replace(old, plan=edit.plan, stress=None, origin=origin), label)
    screen_selection(project, "routes")["edit"] = edit
    select(project, frozenset())


def _set_locks(project: Project, locks: Locks) -> None:
    if option := project.result:
        replanning.revise(project, option.with_origin(replace(option.origin, locks=locks)), "the locks")
        select(project, frozenset())


def _outcome(edit: EditResult, days: int, units: Units) -> None:
    def signed(change: float, show: Callable[[float], str]) -> str:
        sign = "+" if change > 0 else "\N{MINUS SIGN}"
        return f"{sign}{show(abs(change))}" if round(change, 3) else "same"

    rows, total_s = [], 0
    for before, after in edit.shifts:  # one is None for a shift that is new or gone
        shift = after or before
        assert shift
        old_s, old_kg = (before.seconds, before.kg) if before else (0, 0.0)
        new_s, new_kg = (after.seconds, after.kg) if after else (0, 0.0)
        total_s += new_s - old_s
        rows.append(
            f"- {plain(shift_title(shift, days))}: **{duration(new_s)}** ({signed(new_s - old_s, time_in_words)}), "
            f"**{units.load.show(new_kg)}** ({signed(new_kg - old_kg, units.load.show)})"
        )
    heading = f"**Done.** Time in all: {signed(total_s, time_in_words)}."
    st.success("\n".join([heading, *rows, "", *map(plain, edit.notes)]))


def _locks(workspace: Workspace, option: Option) -> None:
    project, locks = workspace.project, option.origin.locks
    titles = shift_titles(option.plan, option.scenario.days)
    locked = sorted(locks.shifts & titles.keys())

    def lock_shifts(picked: list[Slot]) -> None:
        _set_locks(project, replace(locks, shifts=frozenset(picked)))

    binding = bind_widget("locked_shifts", locked, lock_shifts)
    st.multiselect(
        "Lock whole shifts",
        [*titles],
        locked,
        format_func=titles.__getitem__,
        placeholder="None",
        disabled=workspace.is_busy(),
        **binding,
    )
    if locks.places:
        with blocks.row():
            st.caption(f"{counted(len(locks.places), 'street')} locked to their crews.")
            unlock = partial(_set_locks, project, replace(locks, places=frozenset()))
            st.button("Unlock all", type="tertiary", on_click=unlock)
    with st.container(horizontal=True):
        st.button(
            "Re-solve the rest",
            icon=":material/refresh:",
            on_click=replanning.start_replan,
            args=(workspace, False),
            disabled=not solving.can_start(workspace),
            help="Improves all that is not locked. Crews keep their ground, unless new territories are clearly better.",
        )
        plan_changes.replan_button(workspace)
