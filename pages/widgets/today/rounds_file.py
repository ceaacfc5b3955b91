"""Upload today's rounds: a table of streets and their crews, or a map file of the crews' areas."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from pages.session.project import Project
from pages.widgets import blocks, uploads
from pages.widgets.text import counted, plain
from pages.widgets.today.crew_areas import change_today
from solver.files.today import fields_of, read_today, today_columns, today_table
from solver.model.today import Today
from solver.readers.files import GEO_ENDINGS, TABLE_ENDINGS
from solver.revising import todays_areas
from solver.studies.advice.option_names import some_names


def show(project: Project) -> None:
    label = "A table with a street and its crew in each row, or a map file of the crews' areas"
    uploader = f"today_file_{uploads.times_emptied('today_file')}"
    file = st.file_uploader(label, [*TABLE_ENDINGS, *GEO_ENDINGS], key=uploader)
    today = project.today or Today()
    if today.rows:
        with blocks.row():
            st.caption(plain(f"In use: {counted(len(today.rows), 'row')} of {today.table_name}"))
            removal = (project, f"removing {today.table_name}", lambda latest: Today(areas=latest.areas))
            st.button("Remove", type="tertiary", on_click=change_today, args=removal)
    if today.areas:
        st.caption(plain(f"In use: {_in_words(Today(areas=today.areas))}. Change them under Draw areas."))
    if not file:
        st.caption("Columns: street name or id, crew, and if you like day, round, side and truck type.")
        return
    key = f"today_{file.file_id}"
    table = uploads.read_once(key, "today", (), partial(today_table, file.getvalue(), file.name))
    if table is None:
        return
    uploads.show_notes(key, table.notes)
    uploads.show_sample(table)
    columns = uploads.choose_columns(table, fields_of(table), key, guess=today_columns(table))
    read = partial(read_today, table, project.town.streets, columns)
    new = uploads.read_once(key, "today_rows", (table, columns), read)
    uploads.show_answers(key)
    if new:
        _offer(project, new, file.name)


def _offer(project: Project, new: Today, file_name: str) -> None:
    """Offer to use the file. If there are areas or a table already, ask whether it adds to them or replaces them."""
    today, weekdays = project.today or Today(), project.scenario.weekdays
    times_used = uploads.times_emptied("today_file")

    def use(change: Callable[[Today], Today]) -> None:
        if uploads.times_emptied("today_file") == times_used:  # a double click adds once
            change_today(project, file_name, change)
            uploads.empty("today_file")

    def instead(now: Today) -> Today:
        return todays_areas.with_file_instead(now, new)

    def added(now: Today) -> Today:
        return todays_areas.with_file_added(now, new, weekdays).today

    replaced = todays_areas.replaced_by(today, new)
    if not (replaced.rows or replaced.areas):
        st.button("Use this file", type="primary", on_click=use, args=(instead,))
        return
    if instead(today) == today:
        st.caption("This file is in use already.")
        return
    renamed = todays_areas.with_file_added(today, new, weekdays).renamed
    question = f"Add this file to what is there, or replace that? Replacing removes {_in_words(replaced)}."
    if renamed:
        clashes = some_names([f"{old} becomes {name}" for old, name in renamed.items()])
        question += f" If it is added, names that are taken get a number: {clashes}."
    st.warning(plain(question))
    with st.container(horizontal=True):
        st.button("Add this file", type="primary", on_click=use, args=(added,))
        st.button("Replace the areas" if new.areas else "Replace the table", on_click=use, args=(instead,))


def _in_words(today: Today) -> str:
    """Describe its areas, or else its table."""
    crews = some_names(todays_areas.crews_of(today))
    if today.areas:
        return f"{counted(len(today.areas), 'area')}, of {crews}"
    return f"{counted(len(today.rows), 'row')} of {today.table_name}, for {crews}"
