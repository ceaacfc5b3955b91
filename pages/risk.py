"""The Risk screen: how the plan fares on heavy days, on slow days, and with a truck out."""

import streamlit as st

from pages.session import state
from pages.session.state import Workspace
from pages.widgets import blocks, fields
from pages.widgets.charts import sweep_charts
from pages.widgets.set_up import cost_fields, on_time
from pages.widgets.shell import header, navigation
from pages.widgets.text import counted, duration, plain, shift_length
from pages.widgets.what_if import advice, stress_tests
from pages.widgets.what_if.decision import PLAN, Decision, weigh_sweep
from solver.files.reports.stress import bad_days
from solver.model.inputs import variation_inputs
from solver.model.pricing.rates import terms
from solver.model.text import words
from solver.model.text.naming import crew_name, shift_titles
from solver.studies.options.option import Option
from solver.studies.stress import CHANCES, DAYS, StressTest


def render() -> None:
    workspace = state.workspace()
    project = workspace.project
    shown = project.shown
    priced = project.priced(shown) if shown else None
    if priced is None:
        step = header.plan_step(workspace, "Plan again" if shown else "Plan the routes", "risk")
    else:
        has_chosen_a_sweep = any(sweep.key == project.presented for sweep in project.current_studies())
        step = advice.council_step(workspace, project.presented if has_chosen_a_sweep else PLAN)
    header.show(f"What could go wrong in {project.town.name}", step)

    left, right = st.columns([3, 1], gap="large")
    with left:
        if shown:
            header.warn_if_not_current(workspace, shown)
        sweeps = _latest_sweeps(workspace) if priced else []
        if priced:
            options = [priced, *(option for decision in sweeps for option in decision.swept_options)]
            stress_tests.ensure(workspace, options, "Risks are shown once the stress test is done.")
        if project.refusals:
            st.info("No risk is shown while an entry is wrong.")
        elif priced and priced.stress:
            _chances(workspace, priced, priced.stress)
            _truck_out(workspace, priced, priced.stress)
            for decision in sweeps:
                _risks_along_sweep(decision)
        elif priced is None:
            st.info(
                f"The stress test drives a plan on {DAYS:,} days, with other waste and traffic on each. "
                f"Press **{step.label}** first."
            )
    with right:
        on_time.ask(workspace)
        st.caption("More often lowers the risks, and may take another truck. Plan again after changing it.")
        with st.expander("How much days differ"):
            cost_fields.show(workspace, variation_inputs(project.scenario), 1)
        with st.expander("Advanced: a reserve of your own"):
            st.caption("Every shift leaves this much unused, however often it must be on time.")
            fields.section(("reserve",), columns=1)


def _chances(workspace: Workspace, option: Option, test: StressTest) -> None:
    scenario, weight = option.scenario, workspace.units.weight
    if option.plan.unserved_kg:
        st.warning(f"As planned, this leaves {weight(option.plan.unserved_kg)} a cycle uncollected.")
    st.markdown(
        f"**{counted(option.plan.trucks, 'truck')} on shifts of {shift_length(scenario.shift_min)}:** "
        f"over {test.days:,} days that vary"
    )
    figures = {
        "Shifts that finish on time": words.chance(test.on_time),
        "Longest shift on a usual day": duration(test.usual_day_s),
        f"On a bad day ({bad_days(test)})": duration(test.long_day_s),
    }
    blocks.metrics(figures)
    st.markdown("**How often it happens to a shift**")
    for column, (key, label) in zip(st.columns(len(CHANCES)), CHANCES.items(), strict=True):
        with column.container(border=True, gap=None):
            st.metric(label, words.chance(getattr(test.per_shift, key)))
            st.caption(f"To any of them: {words.chance(getattr(test.per_day, key))} of days")
    left = f", and {weight(test.left_kg_per_week)} left at the kerb" if test.left_kg_per_week else ""
    st.caption(
        f"An average week has {test.overtime_h_per_week:,.1f} crew-hours of overtime and "
        f"{test.extra_trips_per_week:,.1f} extra landfill trips{left}. Overtime is time past the contracted "
        f"{shift_length(terms(scenario).contracted_s // 60)}. Each chance is good to about "
        f"{100 * test.margin:.0f} points, if days differ as assumed."
    )
    titles = shift_titles(option.plan, scenario.days)
    order = list(titles)
    rows = [
        {
            "Shift": titles[risk.day, risk.truck],
            "Usual day": duration(risk.usual_day_s),
            "Bad day": duration(risk.long_day_s),
            "On time": words.chance(risk.on_time),
            **{label: words.chance(getattr(risk.chances, key)) for key, label in CHANCES.items()},
        }
        for risk in sorted(test.shifts, key=lambda risk: order.index((risk.day, risk.truck)))
    ]
    blocks.table(rows)


def _truck_out(workspace: Workspace, option: Option, test: StressTest) -> None:
    out, weight = test.truck_out, workspace.units.weight
    left = "No waste stayed at the kerb on any such day."
    if out.waste_left:
        share, average = words.chance(out.waste_left), weight(out.left_kg)
        left = f"Waste stays at the kerb on {share} of such days, which averages {average} over all of them."
    st.markdown(
        "**With one truck out and no spare,** the other crews share its streets, and the day has "
        f"{out.overtime_h:,.1f} crew-hours of overtime. {left}"
    )
    titles = shift_titles(option.plan, option.scenario.days)
    order = list(titles)
    crews = {(shift.day, shift.truck): crew_name(shift) for shift in option.plan.shifts}
    rows = [
        {
            "Out, on a usual day": titles[case.day, case.truck],
            "Who covers": ", ".join(crews.get((case.day, one), "an idle truck") for one in case.helpers)
            or "none",
            "Longest shift": duration(case.longest_s) if case.longest_s else "none",
            "Overtime, all crews": duration(case.overtime_s),
            "Left at the kerb": weight(case.left_kg),
        }
        for case in sorted(out.cases, key=lambda case: order.index((case.day, case.truck)))
    ]
    blocks.table(rows)


def _latest_sweeps(workspace: Workspace) -> list[Decision]:
    """For each input, the latest sweep of that input alone that is up to date."""
    project = workspace.project
    latest = {sweep.subject: sweep for sweep in project.current_studies() if len(sweep.kinds) == 1}
    return [weigh_sweep(project, sweep, workspace.units) for sweep in latest.values()]


def _risks_along_sweep(decision: Decision) -> None:
    if decision.saved_sweep and (figure := sweep_charts.risks(decision)):
        title = f"Along the sweep: {decision.title}"
        st.markdown(f"**{plain(title)}**")
        blocks.chart(figure, title, key=f"risks_{decision.saved_sweep.key}")


if __name__ == "__main__":
    navigation.main()
