"""Draw the areas of today's crews on the map, and rename, move or remove them."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from pages.maps.map_view import DrawnShape
from pages.session import names
from pages.session.project import Project
from pages.session.state import Workspace
from pages.widgets import blocks, uploads
from pages.widgets.binding import bind_widget
from pages.widgets.text import plain
from solver.model.text.naming import scenario_days
from solver.model.today import Today
from solver.revising import todays_areas
from solver.revising.renaming import LONGEST_NAME
from solver.revising.todays_areas import CrewDay

#: With more areas than this, one is picked to change, in place of a row for each.
_MOST_ROWS = 12


def show(workspace: Workspace) -> None:
    project = workspace.project
    today = project.today or Today()
    days = {"": "Any day"} | {str(day): name for day, name in scenario_days(project.scenario).items()}
    left, right = st.columns(2)
    unused = todays_areas.unused_name(today)
    left.text_input("Crew of the next area", placeholder=unused, key=_next_crew_key(), max_chars=LONGEST_NAME)
    right.selectbox("Its day", list(days), format_func=days.__getitem__, key="area_day")
    if todays_areas.is_at_work(today, upcoming := _next_crew_day(), project.scenario.weekdays):
        label = f"Add it to the round that {upcoming.crew} has. Otherwise the new area's name gets a number."
        st.checkbox(plain(label), key=f"{_next_crew_key()}_joins")
    st.caption("Click the area's corners on the map, and the first one again to finish.")
    areas = todays_areas.crew_days(today)
    if len(areas) > _MOST_ROWS:
        areas = [st.selectbox("Area to change", areas, format_func=partial(_title, days))]
    for area in areas:
        _area_row(workspace, area, days)


def add(project: Project, shape: DrawnShape) -> None:
    """Add the area that has just been drawn, and clear the name for the next."""
    crew_day, weekdays = _next_crew_day(), project.scenario.weekdays
    joins = bool(st.session_state.get(f"{_next_crew_key()}_joins"))

    def with_area(today: Today) -> Today:
        return todays_areas.with_drawn_area(today, shape.ring, crew_day, weekdays, same_round=joins).today

    change_today(project, f"drawing {with_area(project.today or Today()).areas[-1].crew}", with_area)
    uploads.empty("area_crew")


def change_today(project: Project, label: str, change: Callable[[Today], Today]) -> None:
    """Change today's rounds as one step to undo."""
    with project.changing(label):
        project.today = change(project.today or Today())


def _next_crew_key() -> str:
    return f"area_crew_{uploads.times_emptied('area_crew')}"


def _next_crew_day() -> CrewDay:
    session = st.session_state
    return CrewDay(" ".join(session.get(_next_crew_key(), "").split()), session.get("area_day") or "")


def _title(days: dict[str, str], area: CrewDay) -> str:
    return f"{area.crew}, {days.get(area.day, area.day)}" if area.day else area.crew


def _area_row(workspace: Workspace, area: CrewDay, days: dict[str, str]) -> None:
    project, key = workspace.project, f"area {area.crew} {area.day}"
    days = days | {area.day: days.get(area.day, area.day)}  # a file gives its days in its own words
    title = _title(days, area)

    def settings(field: str) -> dict[str, Any]:
        def change(value: str) -> None:
            workspace.attempt(_change_area, project, area, area._replace(**{field: value}))

        return bind_widget(f"{key} {field}", getattr(area, field), change) | {"label_visibility": "collapsed"}

    def remove() -> None:
        change_today(project, f"removing {title}", lambda today: todays_areas.without_crew_day(today, area))

    with blocks.row():
        longest, at = max(LONGEST_NAME, len(area.crew)), list(days).index(area.day)
        st.text_input(plain(f"Crew of {title}"), area.crew, max_chars=longest, **settings("crew"))
        st.selectbox(plain(f"Day of {title}"), [*days], at, format_func=days.__getitem__, **settings("day"))
        st.button("Remove", key=f"{key} remove", type="tertiary", on_click=remove)


def _change_area(project: Project, old: CrewDay, new: CrewDay) -> None:
    """A new name for a crew's only round renames that crew everywhere, so that no plan goes out of date."""
    with project.changing(f"changing the area of {old.crew}"):
        today = project.today or Today()
        changed = todays_areas.with_crew_day_changed(today, old, new, project.scenario.weekdays)
        other_crews = todays_areas.crews_of(todays_areas.without_crew_day(today, old))
        is_only_round = old.crew.casefold() not in map(str.casefold, other_crews)
        taken = {crew.casefold() for crew in names.crews(project)} - {old.crew.casefold()}
        if new.day == old.day and is_only_round and new.crew.strip().casefold() not in taken:
            names.rename_crew(project, old.crew, new.crew)
        else:
            project.today = changed
