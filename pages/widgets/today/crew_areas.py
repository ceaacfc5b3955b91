"""Today's routes: the table or the areas that they come from, uploaded or drawn."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from pages.session import names
from pages.session.project import Project
from pages.session.state import Workspace
from pages.widgets import uploads
from pages.widgets.binding import bind_widget
from pages.widgets.text import count, plain
from solver.files.today import fields_of, read_today, today_columns, today_table
from solver.model.streets import Ring
from solver.model.text.naming import scenario_days
from solver.model.today import Today
from solver.readers.files import GEO_ENDINGS, TABLE_ENDINGS
from solver.revising import todays_areas
from solver.revising.renaming import LONGEST_NAME
from solver.revising.todays_areas import CrewDay
from solver.studies.advice.option_names import some_names

#: With more areas than this, one is picked to change, in place of a row for each.
_MOST_ROWS = 12


def upload(project: Project) -> None:
    file = st.file_uploader(
        "A table with a street and its crew in each row, or a map file of the crews' areas",
        [*TABLE_ENDINGS, *GEO_ENDINGS],
        key=f"today_file_{st.session_state.get('today_files_used', 0)}",
    )
    today = project.today or Today()
    if today.rows:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption(plain(f"In use: {count(len(today.rows), 'row')} of {today.table_name}"))
            label = f"removing {today.table_name}"
            st.button("Remove", type="tertiary", on_click=_change, args=(project, label, _without_table))
    if today.areas:
        st.caption(plain(f"In use: {_in_words(Today(areas=today.areas))}. Change them under Draw areas."))
    if not file:
        st.caption("Columns: street name or id, crew, and if you like day, round, side and truck type.")
        return
    key = f"today_{file.file_id}"
    table = uploads.read_or_ask(
        key,
        lambda answers: uploads.remembered(
            "today", (key, answers), lambda: today_table(file.getvalue(), file.name, answers)
        ),
    )
    if table is None:
        return
    uploads.show_notes(key, table.notes)
    uploads.show_sample(table)
    columns = uploads.choose_columns(table, fields_of(table), key, guess=today_columns(table))

    def read(answers: dict[str, str]) -> Today:
        streets = project.town.streets
        return uploads.remembered(
            "today_rows", (table, columns, answers), lambda: read_today(table, streets, columns, answers)
        )

    new = uploads.read_or_ask(key, read)
    uploads.show_answers(key)
    if new:
        _offer(project, new, file.name)


def _offer(project: Project, new: Today, file_name: str) -> None:
    """Where the file meets areas or a table that are there already, the user says whether it adds or replaces."""
    today, weekdays = project.today or Today(), project.scenario.weekdays
    uses = st.session_state.get("today_files_used", 0)

    def use(change: Callable[[Today], Today]) -> None:
        if st.session_state.get("today_files_used", 0) == uses:  # a double click adds once
            _change(project, file_name, change)
            st.session_state.today_files_used = uses + 1

    def instead(now: Today) -> Today:
        return todays_areas.with_file_instead(now, new)

    def added(now: Today) -> Today:
        return todays_areas.with_file_added(now, new, weekdays).today

    going = todays_areas.replaced_by(today, new)
    if not (going.rows or going.areas):
        st.button("Use this file", type="primary", on_click=use, args=(instead,))
        return
    if instead(today) == today:
        st.caption("This file is in use already.")
        return
    renamed = todays_areas.with_file_added(today, new, weekdays).renamed
    clashes = some_names([f"{old} becomes {name}" for old, name in renamed.items()])
    st.warning(
        plain(
            f"Add this file to what is there, or replace that? Replacing removes {_in_words(going)}."
            + (f" If it is added, names that are taken get a number: {clashes}." if renamed else "")
        )
    )
    with st.container(horizontal=True):
        st.button("Add this file", type="primary", on_click=use, args=(added,))
        st.button("Replace the areas" if new.areas else "Replace the table", on_click=use, args=(instead,))


def _in_words(today: Today) -> str:
    """Its areas, or else its table."""
    crews = some_names(todays_areas.crews_of(today))
    if today.areas:
        return f"{count(len(today.areas), 'area')}, of {crews}"
    return f"{count(len(today.rows), 'row')} of {today.table_name}, for {crews}"


def _without_table(today: Today) -> Today:
    return Today(areas=today.areas)


def _change(project: Project, label: str, change: Callable[[Today], Today]) -> None:
    with project.changing(label):
        project.today = change(project.today or Today())


def areas(workspace: Workspace) -> None:
    project = workspace.project
    today, days = project.today or Today(), _days(project)
    name, day = st.columns(2)
    name.text_input(
        "Crew of the next area",
        placeholder=todays_areas.unused_name(today),
        key=_next_crew_key(),
        max_chars=LONGEST_NAME,
    )
    day.selectbox("Its day", list(days), format_func=days.__getitem__, key="area_day")
    if todays_areas.is_at_work(today, patch := _next_patch(), project.scenario.weekdays):
        st.checkbox(
            plain(f"Add it to the round that {patch.crew} has. Otherwise the new area's name gets a number."),
            key=f"{_next_crew_key()}_joins",
        )
    st.caption("Click the area's corners on the map, and the first one again to finish.")
    patches = todays_areas.crew_days(today)
    if len(patches) > _MOST_ROWS:
        picked = st.selectbox("Area to change", patches, format_func=partial(_title, days))
        patches = [picked]
    for patch in patches:
        _area_row(workspace, patch, days)


def draw(project: Project, ring: Ring) -> None:
    """Add the area that has just been drawn, and clear the name for the next."""
    session, patch = st.session_state, _next_patch()
    joins = bool(session.get(f"{_next_crew_key()}_joins"))

    def drawn(today: Today) -> Today:
        return todays_areas.with_drawn_area(
            today, ring, patch, project.scenario.weekdays, same_round=joins
        ).today

    _change(project, f"drawing {drawn(project.today or Today()).areas[-1].crew}", drawn)
    session.areas_drawn = session.get("areas_drawn", 0) + 1


def _next_crew_key() -> str:
    return f"area_crew_{st.session_state.get('areas_drawn', 0)}"


def _next_patch() -> CrewDay:
    session = st.session_state
    return CrewDay(" ".join(session.get(_next_crew_key(), "").split()), session.get("area_day") or "")


def _days(project: Project) -> dict[str, str]:
    return {"": "Any day"} | {str(day): name for day, name in scenario_days(project.scenario).items()}


def _title(days: dict[str, str], patch: CrewDay) -> str:
    return f"{patch.crew}, {days.get(patch.day, patch.day)}" if patch.day else patch.crew


def _area_row(workspace: Workspace, patch: CrewDay, days: dict[str, str]) -> None:
    project, key = workspace.project, f"area {patch.crew} {patch.day}"
    days = (
        days if patch.day in days else days | {patch.day: patch.day}
    )  # a file gives its days in its own words
    with st.container(horizontal=True, vertical_alignment="center"):
        st.text_input(
            plain(f"Crew of {_title(days, patch)}"),
            patch.crew,
            max_chars=max(LONGEST_NAME, len(patch.crew)),
            label_visibility="collapsed",
            **bind_widget(
                f"{key} crew",
                patch.crew,
                lambda typed: workspace.attempt(_change_patch, project, patch, patch._replace(crew=typed)),
            ),
        )
        st.selectbox(
            plain(f"Day of {_title(days, patch)}"),
            list(days),
            list(days).index(patch.day),
            format_func=days.__getitem__,
            label_visibility="collapsed",
            **bind_widget(
                f"{key} day",
                patch.day,
                lambda day: workspace.attempt(_change_patch, project, patch, patch._replace(day=day)),
            ),
        )
        st.button(
            "Remove",
            key=f"{key} remove",
            type="tertiary",
            on_click=_change,
            args=(
                project,
                f"removing {_title(days, patch)}",
                partial(todays_areas.without_crew_day, patch=patch),
            ),
        )


def _change_patch(project: Project, patch: CrewDay, new: CrewDay) -> None:
    """A new name for a crew's only round renames that crew everywhere, so that no plan goes out of date."""
    with project.changing(f"changing the area of {patch.crew}"):
        today = project.today or Today()
        changed = todays_areas.with_crew_day_changed(today, patch, new, project.scenario.weekdays)
        others = {
            crew.casefold() for crew in todays_areas.crews_of(todays_areas.without_crew_day(today, patch))
        }
        taken = {crew.casefold() for crew in names.crews(project)} - {patch.crew.casefold()}
        if (
            new.day == patch.day
            and patch.crew.casefold() not in others
            and new.crew.strip().casefold() not in taken
        ):
            names.rename_crew(project, patch.crew, new.crew)
        else:
            project.today = changed
