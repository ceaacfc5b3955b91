"""The Today's routes screen: enter each crew's current streets, find a driving order, and save it as the baseline."""

from functools import partial

import streamlit as st

from pages.maps import map_view, route_map, scenes
from pages.maps.scenes import Scene
from pages.session import names, state
from pages.session.jobs import replanning, solving
from pages.session.project import Project
from pages.session.state import Workspace
from pages.widgets import blocks
from pages.widgets.memo import remembered
from pages.widgets.routes import plan_changes
from pages.widgets.set_up import names as names_panel
from pages.widgets.shell import header, navigation
from pages.widgets.text import counted, duration, plain
from pages.widgets.today import crew_areas, rounds_file
from pages.widgets.what_if import baseline
from solver.files.names import shift_title
from solver.model import palette
from solver.model.plan_details.stopping import STOPPED
from solver.model.text.naming import listed_shifts
from solver.model.today import Today
from solver.model.units import HOURS
from solver.revising.round_matching import MatchedRounds, match_rounds
from solver.studies.options.option import Option


def render() -> None:
    workspace = state.workspace()
    project = workspace.project
    matched, saved = _matched_rounds(project), names.todays_routes(project)
    is_current = saved and set(matched.rounds) == set(saved.origin.rounds) and project.is_current(saved)
    ordered = saved if is_current else None
    if not ordered or ordered.plan.stopped:
        can_run = bool(matched.rounds) and solving.can_start(workspace)
        put_in_order = partial(replanning.start_sequence, workspace, matched)
        step = header.NextStep("Put them in order", put_in_order, can_run)
    elif project.result and project.is_current(project.result):
        step = header.NextStep("Compare", lambda: workspace.go("compare"))
    else:
        step = header.plan_step(workspace, "Plan better routes")
    header.show(f"Today's routes in {project.town.name}", step)
    with st.container():
        if ordered:
            header.warn_if_stopped(workspace, ordered, "today")
            plan_changes.report(ordered)
            if project.result and not ordered.is_version_of(project.result):
                baseline.show_answer(workspace, project.result)
        elif saved:
            header.warn_out_of_date("today's routes were put in order")
    panel, view = st.columns([2, 3], gap="medium")
    with panel:
        if ordered:
            _figures(workspace, ordered)
        upload, draw = st.tabs(["Upload a table or areas", "Draw areas"], key="today_tab", on_change="rerun")
        with upload:
            rounds_file.show(project)
        with draw:
            crew_areas.show(workspace)
        _matches(matched)
        if matched.rounds:
            names_panel.show(workspace)
    with view:
        if ordered and not draw.open:
            scene = route_map.scene(ordered, project.town.name, "Trip")
        else:
            scene = _rounds_scene(project, matched)
        on_shape = partial(crew_areas.add, project) if draw.open else None
        map_view.show(scene, key="today_map", height=570, on_shape=on_shape, tools=("polygon", "box"))
    if ordered:
        _table(workspace, ordered)


def _matched_rounds(project: Project) -> MatchedRounds:
    today, scenario, streets = project.today or Today(), project.scenario, project.town.streets
    inputs = (today, streets, scenario.junctions, scenario.class_names, scenario.names, scenario.days)
    match = partial(match_rounds, today, scenario, streets)
    return remembered("rounds", inputs, match, "Matching the streets")


def _matches(matched: MatchedRounds) -> None:
    if matched.rounds:
        places = {place for one in matched.rounds for place, _ in one.places}
        summary = f"{counted(len(matched.rounds), 'round')} on {counted(len(places), 'street')}."
        st.markdown(plain(" ".join([summary, *matched.notes])))
    if matched.unmatched:
        st.warning(f"Not used, or only in part: {len(matched.unmatched):,}.")
        blocks.table(matched.unmatched, ("Where", "Why"))


def _rounds_scene(project: Project, matched: MatchedRounds) -> Scene:
    """Each round's streets and area in one colour. The colours repeat once all are used."""
    rounds, colours = matched.rounds, len(palette.ROUTES["light"])
    scene = scenes.town(project)
    scene["highlights"] = []
    for look in range(min(colours, len(rounds))):
        places = (place for one in rounds[look::colours] for place, _ in one.places)
        scene["highlights"].append(scenes.highlight(project.town.streets, places, look))
    looks = {(one.crew or one.name).casefold(): number % colours for number, one in enumerate(rounds)}
    scene["areas"] = [
        {"rings": area.rings, "name": area.crew, "look": looks.get(area.crew.casefold(), 0)}
        for area in (project.today or Today()).areas
    ]
    return scene


def _figures(workspace: Workspace, option: Option) -> None:
    project, plan = workspace.project, option.plan

    def open_sheets() -> None:
        saved = names.todays_routes(project)
        st.session_state.sheets_plan = saved.name if saved and not option.is_version_of(project.shown) else ""
        workspace.go("sheets")

    with st.container(border=True):
        hours = HOURS.show(plan.seconds)
        blocks.metrics({"Trucks": f"{plan.trucks:,}", "Shifts": f"{len(plan.shifts):,}", "Hours": hours})
        note = "Each crew keeps its streets, in the best order found, so real crews may take longer."
        if option.is_version_of(project.baseline):
            note += " Other plans are set against this baseline."
        st.caption(note)
        blocks.captions(note for note in plan.notes if note != STOPPED)
        with st.container(horizontal=True):
            st.button("Driver sheets", icon=":material/print:", on_click=open_sheets)
            if not option.is_version_of(project.result):
                hint = "To edit them by hand, or to re-plan them with few changes."
                st.button("Make them my plan", on_click=project.set_plan, args=(option,), help=hint)


def _table(workspace: Workspace, option: Option) -> None:
    units = workspace.units
    rows = [
        {
            "Round": shift_title(shift, option.scenario.days),
            "Truck type": shift.vehicle_class,
            "Time": duration(shift.seconds),
            "Over the limit by": duration(max(shift.overrun_s, 60)) if shift.overrun_s else "",
            "Collected": units.weight(shift.kg),
            "Trips": len(shift.trips),
            "Distance": units.length.show(shift.metres),
        }
        for shift in listed_shifts(option.plan)
    ]
    blocks.table(rows)


if __name__ == "__main__":
    navigation.main()
