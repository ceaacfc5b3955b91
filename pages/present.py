"""The presentation view: one large slider over plans that are already worked out."""

import streamlit as st

from pages.parts import shell
from pages.parts.binding import mirror
from pages.parts.decision import Decision, weigh
from pages.parts.maps import frame
from pages.parts.maps import routes as route_map
from pages.parts.maps.frame import Scene
from pages.parts.panels import how_sure
from pages.parts.text import bullets, plain
from pages.session import state
from pages.session.results import SHIFT_LENGTH, Result, Study
from pages.session.state import Workspace
from solver.model import words
from solver.model.fleet_remarks import smaller_fleet
from solver.studies.option import Option

#: Sized by the screen's height, so that it fills a projector of any resolution without scrolling.
_STYLE = """<style>
[data-testid="stHeader"] { display: none; }
[data-testid="stMainBlockContainer"] { padding: 1vh 3vw 0 !important; max-width: none !important; }
[data-testid="stMetricValue"],
[data-testid="stMetricValue"] * { font-size: 5.2vh !important; font-weight: 600; }
[data-testid="stMetricLabel"] p, [data-testid="stAlert"] p { font-size: 2.5vh; }
[data-testid="stCaptionContainer"] p { font-size: 1.7vh; line-height: 1.35; }
[data-testid="stSliderThumbValue"] { top: -5.4vh; }
[data-testid="stSliderThumbValue"] p { font-size: 4vh; font-weight: 700; }
[data-testid="stSliderTickBar"] { opacity: 1; }
[data-testid="stSliderTickBar"] p { font-size: 2.2vh; }
[data-testid="stSlider"] { padding: 4vh 4vw 1vh; }
iframe { height: 50vh !important; }
h2 { font-size: 4.2vh !important; }
.st-key-recommendation p { font-size: 2.3vh; }
.st-key-sentence { min-height: 11vh; }
.st-key-sentence p { font-size: 3.6vh; line-height: 1.3; font-weight: 600; }
</style>"""


def render() -> None:
    workspace = state.workspace()
    project = workspace.project
    studies = {study.subject: study for study in project.current_studies() if len(study.kinds) == 1}
    study = studies.get(workspace.project.presented) or studies.get(SHIFT_LENGTH)
    if study is None or len(study.results) < 2 or workspace.is_busy("sweep") or project.refusals:
        workspace.go("council")
        st.rerun()
    st.html(_STYLE)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.header(plain(f"{project.title}: {study.kinds[0].label.lower()}"), anchor=False)
        st.button("Leave", icon=":material/close:", type="tertiary", on_click=workspace.go, args=("council",))
    # Every plan is priced and drawn now, so that the slider only has to pick one.
    scenes = [_scene(workspace, result) for result in study.results]
    decision = weigh(project, study, workspace.units)
    if decision.recommendation and not study.is_forecast:
        with st.container(key="recommendation", gap=None):
            st.markdown(f"**Recommendation:** {plain(decision.recommendation.sentences[0])}")
            if decision.question:
                how_sure.show(workspace, decision.question)
    _slide(study, decision, scenes)


def _scene(workspace: Workspace, result: Result) -> Scene:
    colouring = "Day" if result.scenario.days > 1 else "Truck"
    return route_map.scene(result, workspace.project.town.name, colouring, lambda *_: True)


@st.fragment
def _slide(study: Study, decision: Decision, scenes: list[Scene]) -> None:
    labels = [plain(label) for label in study.labels(decision.units)]
    key = f"slide_{labels}"
    index = st.select_slider(
        plain(study.kinds[0].label),
        range(len(labels)),
        format_func=labels.__getitem__,
        key=mirror(key, st.session_state.get(key, decision.own or 0)),
        label_visibility="collapsed",
    )
    option = decision.options[index]
    found = decision.against_baseline(option)
    standing = ": the baseline that the others are set against" if option is decision.baseline else ""
    st.container(key="sentence").markdown(
        plain(found.sentence if found else f"{words.opening(option.name)}{standing}.")
    )
    figures, view = st.columns([2, 3], gap="large")
    with figures:
        _figures(decision, option)
        small_print = [
            *([f"{words.opening(fewer)}."] if (fewer := smaller_fleet(option.plan)) else ()),
            *(found.caveats if found else ()),
            *(() if study.sweep.finished else ("The search was stopped early.",)),
            *(() if option.stress else ("Costs are for average days.",)),
        ]
        st.caption(bullets(small_print))
    with view:
        frame.show(scenes[index] | {"fill": True}, key="present_map", height=450)


def _figures(decision: Decision, option: Option) -> None:
    plan, units = option.plan, decision.units
    left, right = st.columns([2, 3])
    left.metric("Trucks", f"{plan.trucks:,}")
    if decision.priced:
        cost = option.cost
        right.metric("Cost a year, about", words.about(option.expected_cost, cost.currency, 3))
        left.metric("Overtime a week", f"{option.overtime_h_per_week:,.1f} h")
        right.metric("CO2 a year", units.weight(1000 * cost.co2_t))
    left.metric("Hours a round", f"{plan.seconds / 3600:,.1f}")
    if option.stress:
        right.metric("Shifts on time", words.chance(option.stress.on_time))
    if plan.unserved_kg:
        alert = st.error if option.short_of_trucks else st.warning
        alert(f"**Not collected: {units.weight(plan.unserved_kg)} a round**")


if __name__ == "__main__":
    shell.main()
