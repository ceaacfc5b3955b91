"""Today's routes: bring in the town's own rounds, put them in order, and make them the baseline."""

import streamlit as st

from pages.maps import map_view, picking, route_map, scenes
from pages.session import names, state
from pages.session.jobs import replanning, solving
from pages.session.project import Project
from pages.session.state import Workspace
from pages.widgets import uploads
from pages.widgets.routes import replanning as revised
from pages.widgets.set_up import names as names_panel
from pages.widgets.shell import header, navigation
from pages.widgets.text import count, duration, plain
from pages.widgets.today import crew_areas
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
    laid, saved = _laid(project), names.todays_routes(project)
    ordered = saved if saved and laid.has_rounds(saved.origin.rounds) and project.is_current(saved) else None
    step = header.NextStep(
        "Put them in order",
        lambda: replanning.start_sequence(workspace, laid),
        bool(laid.rounds) and solving.can_start(workspace),
    )
    onward = header.NextStep("Compare", lambda: workspace.go("compare"))
    if not (project.result and project.is_current(project.result)):
        onward = header.plan_step(workspace, "Plan better routes")
    header.show(
        f"Today's routes in {project.town.name}", onward if ordered and not ordered.plan.stopped else step
    )
    with st.container():
        if ordered:
            header.warn_if_stopped(workspace, ordered, "today")
            revised.report(workspace, ordered)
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
            crew_areas.upload(project)
        with draw:
            crew_areas.areas(workspace)
        _matches(laid)
        if laid.rounds:
            names_panel.show(workspace)
    with view:
        _map(project, laid, None if draw.open else ordered, drawing=bool(draw.open))
    if ordered:
        _table(workspace, ordered)


def _laid(project: Project) -> MatchedRounds:
    today, scenario, streets = project.today or Today(), project.scenario, project.town.streets
    inputs = (today, streets, scenario.junctions, scenario.class_names, scenario.names, scenario.days)
    return uploads.remembered(
        "rounds", inputs, lambda: match_rounds(today, scenario, streets), "Matching the streets"
    )


def _matches(laid: MatchedRounds) -> None:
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


def _map(project: Project, laid: MatchedRounds, ordered: Option | None, *, drawing: bool) -> None:
    today, streets, inks = project.today or Today(), project.town.streets, len(palette.ROUTES["light"])

    def drawn(shape: map_view.DrawnShape) -> None:
        crew_areas.draw(project, shape.ring)

    if ordered:
        scene = route_map.scene(ordered, project.town.name, "Trip", lambda *_: True)
    else:
        scene = scenes.town(project)
        scene["highlights"] = [
            picking.highlight(
                streets, (place for one in laid.rounds[ink::inks] for place, _ in one.places), ink
            )
            for ink in range(min(inks, len(laid.rounds)))
        ]
        looks = {(one.crew or one.name).casefold(): number % inks for number, one in enumerate(laid.rounds)}
        scene["areas"] = [
            picking.area(one.rings, one.crew, looks.get(one.crew.casefold(), 0)) for one in today.areas
        ]
    map_view.show(
        scene, key="today_map", height=570, on_shape=drawn if drawing else None, tools=("polygon", "box")
    )


def _figures(workspace: Workspace, result: Option) -> None:
    project, plan = workspace.project, result.plan

    def sheets() -> None:
        saved = names.todays_routes(project)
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
            if note != STOPPED:
                st.caption(plain(note))
        with st.container(horizontal=True):
            st.button("Driver sheets", icon=":material/print:", on_click=sheets)
            if not result.is_version_of(project.result):
                hint = "To edit them by hand, or to re-plan them with few changes."
                st.button("Make them my plan", on_click=project.put, args=(result,), help=hint)


def _table(workspace: Workspace, result: Option) -> None:
    units = workspace.units
    rows = [
        {
            "Round": shift_title(shift, result.scenario.days),
            "Truck type": shift.vehicle_class,
            "Time": duration(shift.seconds),
            "Over the limit by": duration(max(shift.overrun_s, 60)) if shift.overrun_s else "",
            "Collected": units.weight(shift.kg),
            "Trips": len(shift.trips),
            "Distance": units.length.show(shift.metres),
        }
        for shift in listed_shifts(result.plan)
    ]
    st.dataframe(rows, hide_index=True)


if __name__ == "__main__":
    navigation.main()
