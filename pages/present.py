"""The presentation view for a council meeting: one large slider switches between plans that are already made."""

import streamlit as st

from pages import streamlit_internals
from pages.maps import map_view, route_map
from pages.maps.scenes import Scene
from pages.session import state
from pages.widgets import blocks
from pages.widgets.shell import navigation
from pages.widgets.text import bullets, plain
from pages.widgets.what_if import how_sure, sweep_values
from pages.widgets.what_if.decision import Decision, council_topics
from solver.model.plan_details.fleet_remarks import smaller_fleet
from solver.model.text import words
from solver.studies.options.option import Option

#: The maps of up to this many options are made beforehand, so that the slider only has to pick one.
_MOST_DRAWN_AHEAD = 30


def render() -> None:
    workspace = state.workspace()
    project = workspace.project
    topics = council_topics(project, workspace.units)
    topic = topics.get(project.presented) or next(iter(topics.values()), None)
    decision = topic.weigh() if topic and not (workspace.is_busy("sweep") or project.refusals) else None
    # Council says what is missing, and starts the stress tests without which these figures would differ from its own.
    if decision is None or not decision.is_tested:
        workspace.go("council")
        st.rerun()
    streamlit_internals.style_presentation()
    with blocks.row():
        st.header(plain(f"{project.title}: {_subject(decision)}"), anchor=False)
        st.button("Leave", icon=":material/close:", type="tertiary", on_click=workspace.go, args=("council",))
    for option in decision.options[:_MOST_DRAWN_AHEAD]:
        _scene(option, project.town.name)
    if (advice := decision.recommendation) and len(decision.rows) > 1:
        with st.container(key="recommendation", gap=None):
            st.markdown(f"**{advice.heading}:** {plain(advice.sentences[0])}")
            if decision.sensitivity_request:
                how_sure.show(workspace, decision.sensitivity_request)
    _slide(decision, project.town.name)


def _subject(decision: Decision) -> str:
    saved_sweep = decision.saved_sweep
    if saved_sweep and saved_sweep.name:
        return saved_sweep.name
    title = sweep_values.title(saved_sweep.kinds) if saved_sweep else decision.title
    return title[:1].lower() + title[1:]


def _scene(option: Option, town: str) -> Scene:
    return route_map.scene(option, town, "Day" if option.scenario.days > 1 else "Truck")


def _pick(decision: Decision) -> Option:
    """Show the slider, which starts at the baseline. A lone plan needs none."""
    options, labels = decision.options, [plain(row.label) for row in decision.rows]
    if len(options) == 1:
        return options[0]
    title = plain(decision.saved_sweep.kinds[0].label if decision.saved_sweep else "Option")
    index = st.select_slider(
        title,
        range(len(labels)),
        options.index(decision.baseline) if decision.baseline else 0,
        format_func=labels.__getitem__,
        key=f"slide_{labels}",
        label_visibility="collapsed",
    )
    return options[index]


def _sentence(decision: Decision, option: Option) -> str:
    if answer := decision.against_baseline(option):
        return answer.sentence
    if decision.recommendation and len(decision.rows) == 1:
        return decision.recommendation.sentences[0]
    standing = ": the baseline that the others are set against" if option is decision.baseline else ""
    return f"{words.capitalised(option.name)}{standing}."


@st.fragment
def _slide(decision: Decision, town: str) -> None:
    option = _pick(decision)
    st.container(key="sentence").markdown(plain(_sentence(decision, option)))
    figures, view = st.columns([2, 3], gap="large")
    with figures:
        _figures(decision, option)
        small_print = [f"{words.capitalised(fewer)}."] if (fewer := smaller_fleet(option.plan)) else []
        if answer := decision.against_baseline(option):
            small_print += answer.caveats
        if option.plan.stopped or decision.is_unfinished:
            small_print.append("The search was stopped early.")
        st.caption(bullets(small_print))
    with view:
        map_view.show(_scene(option, town) | {"fill": True}, key="present_map", height=450)


def _figures(decision: Decision, option: Option) -> None:
    plan, units = option.plan, decision.units
    left, right = st.columns([2, 3])
    left.metric("Trucks", f"{plan.trucks:,}")
    if decision.priced:
        cost = option.cost
        right.metric("Cost a year, about", words.about(option.expected_cost, cost.currency, 3))
        left.metric("Overtime a week", f"{option.overtime_h_per_week:,.1f} h")
        right.metric("CO2 a year", units.weight(1000 * cost.co2_t))
    left.metric("Hours a cycle", f"{plan.seconds / 3600:,.1f}")
    if option.stress:
        right.metric("Shifts on time", words.chance(option.stress.on_time))
    if plan.unserved_kg:
        alert = st.error if option.short_of_trucks else st.warning
        alert(f"**Not collected: {units.weight(plan.unserved_kg)} a cycle**")


if __name__ == "__main__":
    navigation.main()
