"""Today's routes: bring in the town's own rounds, put them in order, and make them the baseline."""

from dataclasses import replace
from functools import partial

import streamlit as st

from pages.parts import colours, shell, uploads
from pages.parts.maps import frame, scenes, selection
from pages.parts.maps import routes as route_map
from pages.parts.panels import baseline, header, revised
from pages.parts.text import count, duration, plain
from pages.parts.units import HOURS
from pages.session import revising, solving, state
from pages.session.project import Project
from pages.session.state import Workspace
from solver.files.sheets.names import shift_title
from solver.files.today import fields_of, read_today, today_columns, today_table
from solver.model.today import CrewArea, Today
from solver.readers.files import GEO_ENDINGS, TABLE_ENDINGS
from solver.revising.rounds import Laid, lay_rounds
from solver.studies.option import Option


def render() -> None:
    workspace = state.workspace()
    project = workspace.project
    laid, saved = _laid(project), revising.todays(project)
    ordered = saved if saved and saved.origin.rounds == laid.rounds and project.is_current(saved) else None
    step = header.NextStep(
        "Put them in order",
        lambda: revising.start_sequence(workspace, laid.rounds),
        bool(laid.rounds) and solving.can_start(workspace),
    )
    onward = header.NextStep("Compare", lambda: workspace.go("compare"))
    if not (project.result and project.is_current(project.result)):
        onward = header.plan_step(workspace, "Plan better routes")
    header.show(f"Today's routes in {project.town.name}", onward if ordered else step)
    with st.container():
        if ordered:
            revised.report(workspace, ordered)
            if project.result and not ordered.is_version_of(project.result):
                baseline.answer(workspace, project.result)
        elif saved:
            header.out_of_date("today's routes were put in order")
    panel, view = st.columns([2, 3], gap="medium")
    with panel:
        if ordered:
            _figures(workspace, ordered)
        upload, draw = st.tabs(["Upload a table or areas", "Draw areas"], key="today_tab", on_change="rerun")
        with upload:
            _upload(project)
        with draw:
            _areas(project)
        _matches(laid)
    with view:
        _map(project, laid, None if draw.open else ordered, drawing=bool(draw.open))
    if ordered:
        _table(workspace, ordered)


def _laid(project: Project) -> Laid:
    today, scenario, streets = project.today or Today(), project.scenario, project.town.streets
    inputs = (today, streets, scenario.junctions, scenario.class_names)
    return uploads.remembered(
        "rounds", inputs, lambda: lay_rounds(today, scenario, streets), "Matching the streets"
    )


def _upload(project: Project) -> None:
    file = st.file_uploader(
        "A table with a street and its crew in each row, or a map file of the crews' areas",
        [*TABLE_ENDINGS, *GEO_ENDINGS],
        key="today_file",
    )
    today = project.today or Today()
    if today.rows:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption(plain(f"In use: {count(len(today.rows), 'row')} of {today.table_name}"))
            st.button(
                "Remove",
                type="tertiary",
                on_click=partial(
                    project.change, f"removing {today.table_name}", today=Today(areas=today.areas)
                ),
            )
    if not file:
        st.caption("Columns: street name or id, crew, and if you like day, side and truck type.")
        return
    key = f"today_{file.file_id}"
    table = uploads.asking(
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

    new = uploads.asking(key, read)
    uploads.show_answers(key)
    if new:
        both = replace(today, areas=new.areas) if new.areas else replace(new, areas=today.areas)
        if both != today:
            st.button(
                "Use this file", type="primary", on_click=partial(project.change, file.name, today=both)
            )


def _areas(project: Project) -> None:
    today = project.today or Today()
    name, day = st.columns(2)
    name.text_input(
        "Crew of the next area", placeholder=f"Crew {len(today.areas) + 1}", key="area_crew", max_chars=80
    )
    day.selectbox(
        "Its day", range(1, project.scenario.days + 1), index=None, placeholder="Any", key="area_day"
    )
    st.caption("Click the area's corners on the map, and the first one again to finish.")
    for number, area in enumerate(today.areas):
        rest = replace(today, areas=today.areas[:number] + today.areas[number + 1 :])
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(plain(area.crew + f", day {area.day}" * bool(area.day)))
            st.button(
                "Remove",
                key=f"area_{number}",
                type="tertiary",
                on_click=partial(project.change, f"removing {area.crew}", today=rest),
            )


def _matches(laid: Laid) -> None:
    if laid.rounds:
        places = {place for one in laid.rounds for place, _ in one.places}
        st.markdown(
            plain(
                " ".join(
                    [f"{count(len(laid.rounds), 'round')} on {count(len(places), 'street')}.", *laid.notes]
                )
            )
        )
    if laid.unmatched:
        st.warning(f"Not used, or only in part: {len(laid.unmatched):,}.")
        st.dataframe([{"Where": where, "Why": why} for where, why in laid.unmatched], hide_index=True)


def _map(project: Project, laid: Laid, ordered: Option | None, *, drawing: bool) -> None:
    today, streets, inks = project.today or Today(), project.town.streets, len(colours.ROUTES["light"])

    def drawn(shape: frame.Shape) -> None:
        now, session = project.today or Today(), st.session_state
        crew = " ".join(session.get("area_crew", "").split()) or f"Crew {len(now.areas) + 1}"
        area = CrewArea(crew, (shape.ring,), str(session.get("area_day") or ""))
        project.change(f"drawing {crew}", today=replace(now, areas=(*now.areas, area)))

    if ordered:
        scene = route_map.scene(ordered, project.town.name, "Trip", lambda *_: True)
    else:
        scene = scenes.town(project)
        scene["highlights"] = [
            selection.highlight(
                streets, (place for one in laid.rounds[ink::inks] for place, _ in one.places), ink
            )
            for ink in range(min(inks, len(laid.rounds)))
        ]
        looks = {one.name.casefold(): number % inks for number, one in enumerate(laid.rounds)}
        scene["areas"] = [
            selection.area(one.rings, one.crew, looks.get(one.crew.casefold(), 0)) for one in today.areas
        ]
    frame.show(
        scene, key="today_map", height=570, on_shape=drawn if drawing else None, tools=("polygon", "box")
    )


def _figures(workspace: Workspace, result: Option) -> None:
    project, plan = workspace.project, result.plan

    def sheets() -> None:
        saved = revising.todays(project)
        st.session_state.sheets_plan = saved.name if saved and not result.is_version_of(project.shown) else ""
        workspace.go("sheets")

    with st.container(border=True):
        for place, (label, value) in zip(
            st.columns(3),
            {
                "Trucks": f"{plan.trucks:,}",
                "Shifts": f"{len(plan.shifts):,}",
                "Hours": HOURS.show(plan.seconds),
            }.items(),
            strict=True,
        ):
            place.metric(label, value)
        pinned = result.is_version_of(project.baseline)
        st.caption(
            "Each crew keeps its streets, in the best order found, so real crews may take longer."
            + " Other plans are set against this baseline." * bool(pinned)
        )
        for note in plan.notes:
            st.caption(plain(note))
        with st.container(horizontal=True):
            st.button("Driver sheets", icon=":material/print:", on_click=sheets)
            if not result.is_version_of(project.result):
                hint = "To edit them by hand, or to re-plan them with few changes."
                st.button("Make them my plan", on_click=project.put, args=(result,), help=hint)


def _table(workspace: Workspace, result: Option) -> None:
    units, limit_s = workspace.units, (result.origin.asked or result.scenario).planned_limit_s
    rows = [
        {
            "Round": shift_title(shift, result.scenario.days),
            "Truck type": shift.vehicle_class,
            "Time": duration(shift.seconds),
            "Over the limit by": duration(max(shift.seconds - limit_s, 60))
            if shift.seconds > limit_s
            else "",
            "Collected": units.weight(shift.kg),
            "Trips": len(shift.trips),
            "Distance": units.length.show(shift.metres),
        }
        for shift in result.plan.shifts
    ]
    st.dataframe(rows, hide_index=True)


if __name__ == "__main__":
    shell.main()
