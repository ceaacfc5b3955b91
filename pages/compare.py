"""The Compare screen: two saved scenarios side by side."""

import streamlit as st

from pages.maps import map_view, route_map, scenes, served_files
from pages.maps.scenes import Scene
from pages.session import state
from pages.session.project import Project
from pages.widgets import blocks
from pages.widgets.binding import key_within
from pages.widgets.shell import header, navigation
from pages.widgets.text import plain
from pages.widgets.what_if import advice, baseline, stress_tests
from pages.widgets.what_if.decision import PLAN, SAVED
from solver.model import palette
from solver.model.text import words
from solver.model.units import Unit, Units
from solver.studies.compare import ComparedFigure, Comparison, compare
from solver.studies.comparing.street_moves import StreetMoves
from solver.studies.options.option import Option

_UNSAVED = "the plan in Routes"


def render() -> None:
    workspace = state.workspace()
    project = workspace.project
    title = f"Compare two scenarios for {project.town.name}"
    offered = {option.name: option for option in project.saved}
    if (shown := project.shown) and not project.saved_as(shown):
        offered.setdefault(_UNSAVED, shown.version(project.at_todays_prices(shown), _UNSAVED))
    if len(offered) < 2:
        header.show(title, header.NextStep("Go to Routes", lambda: workspace.go("routes")))
        st.info(
            "It takes two plans. In Routes, press **Pin as the baseline** or **Save to compare**. "
            "Then change the set-up and plan again, or open a plan from What-if."
        )
        return
    picked = [st.session_state.get(f"compare_{side}") for side in ("Before", "After")]
    header.show(title, advice.council_step(workspace, PLAN if _UNSAVED in picked else SAVED))

    left, right = st.columns(2, gap="medium")
    with left:
        first = project.baseline.name if project.baseline else next(iter(offered))
        before = _pick(project, "Before", offered, first)
    with right:
        others = {name: option for name, option in offered.items() if name != before.name}
        after = _pick(project, "After", others, [*others][-1])
    both = before.version(), after.version()
    comparison = compare(*both, workspace.units.weight)
    with st.container():
        stress_tests.ensure(workspace, both)
        if comparison.answer:
            baseline.show_headline(comparison.answer.sentence, comparison.notes)
        else:
            st.info(plain("\n".join(comparison.notes)))
        baseline.offer_todays_prices(workspace, [one for one in (before, after) if one in project.saved])
    _maps(project.town.name, before, after, comparison.streets)
    _tables(workspace.units, comparison, is_tested=all(option.stress for option in both))


def _pick(project: Project, label: str, offered: dict[str, Option], default: str) -> Option:
    key = key_within(f"compare_{label}", offered, default)
    row = st.container(horizontal=True, vertical_alignment="bottom")
    name = row.selectbox(label, [*offered], format_func=words.capitalised, key=key, persist_state="session")
    option = offered[name]
    if option in project.saved:
        pinned = ", which is the baseline" if option is project.baseline else ""
        hint = plain(f"Deletes {name}{pinned}. Undo brings it back.")
        delete = project.delete_saved
        row.button("Delete", key=f"{key}_delete_{name}", help=hint, on_click=delete, args=(option,))
    return option


def _maps(town: str, before: Option, after: Option, moves: StreetMoves) -> None:
    with blocks.row():
        st.markdown(f"**{plain(moves.sentence)}**")
        is_marked = st.toggle("Mark the streets that change", key="compare_marked", persist_state="session")
    by_day = max(before.scenario.days, after.scenario.days) > 1
    colouring, changes = "Day" if by_day else "Truck", _changes(moves)
    old, new = (route_map.scene(option, town, colouring) for option in (before, after))
    pairs = moves.days if by_day else {truck: was for (_, truck), (_, was) in moves.shifts.items()}
    new["groups"] = _coloured_like(old, new, pairs)
    if is_marked:
        streets, name = after.streets, f"changes {old['routes']}"  # that address stands for the other plan
        new["flags"] = served_files.json_url(
            after.workings, name, lambda: scenes.by_street_index(streets, changes)
        )
        new["legend"] = [*(row for row in new["legend"] if row[0] != "flagged"), ("flagged", "Changes")]
    for column, scene, key in zip(st.columns(2, gap="medium"), (old, new), ("before", "after"), strict=True):
        with column:
            map_view.show(scene, key=f"{key}_map", height=440)
    st.caption(f"Each {colouring.lower()} has the colour of the one on the left that it is most like.")
    if changes:
        known = {**before.streets.by_id, **after.streets.by_id}
        rows = sorted({(known[street].name or "Unnamed street", what) for street, what in changes.items()})
        with st.expander("The streets that change, by name"):
            blocks.table(rows, ("Street, or part of it", "Change"))


def _changes(moves: StreetMoves) -> dict[str, str]:
    """What happens to each street that changes, by its id."""
    kinds = {
        "Changes day": moves.other_day,
        "Changes crew": moves.other_crew,
        "Newly collected": moves.added,
        "No longer collected": moves.dropped,
    }
    return {street: what for what, streets in kinds.items() for street in streets}


def _coloured_like(old: Scene, new: Scene, pairs: dict[int, int]) -> list[dict[str, object]]:
    """The new scene's groups, each in the colour of the old group that `pairs` gives for its number."""
    old_colours = {group["number"]: group["colour"] for group in old["groups"]}
    free = [colour for colour in range(len(palette.ROUTES["light"])) if colour not in old_colours.values()]
    groups = []
    for group in new["groups"]:
        colour = old_colours.get(pairs.get(group["number"]))
        if colour is None:
            colour = free.pop(0) if free else group["colour"]
        groups.append({**group, "colour": colour})
    return groups


def _tables(units: Units, comparison: Comparison, *, is_tested: bool) -> None:
    left, right = st.columns(2, gap="medium")
    with left:
        st.markdown("**Inputs that differ**")
        if comparison.inputs:
            blocks.table(comparison.inputs, ("Input", "Before", "After"))
        else:
            st.caption("None. These are two plans for the same scenario.")
    with right:
        st.markdown("**Figures**")
        rows = [_figure_row(figure, units, is_tested) for figure in comparison.figures]
        blocks.table(rows, ("Figure", "Before", "After", "Change"), height="content")
        st.caption("A tie is a change too small to rely on.")


def _figure_row(figure: ComparedFigure, units: Units, is_tested: bool) -> tuple[str, ...]:
    label, unit = figure.label, Unit(figure.unit)
    if figure.key == "cost" and not is_tested:
        label = "Cost if every day were average"
    if not units.is_metric:
        ton = units.tonnage.size / 1000
        converted = {"km": units.distance, "kg": units.load, "t a year": Unit("US tons a year", ton)}
        unit = converted.get(figure.unit, unit)
        if figure.key == "per_tonne":
            label, unit = "Cost per US ton", Unit(figure.unit, 1 / ton)
    before, after, change = (unit.of(value) for value in (figure.before, figure.after, figure.change))
    form = f",.{figure.decimals}f"
    cells = [format(value, form) for value in (before, after)]
    if figure.key.endswith("_pct"):  # as on every other screen, a chance is never rounded to 0 or 100
        cells = [words.chance(value / 100).replace("%", "") for value in (before, after)]
    verdict = "same" if not round(change, figure.decimals) else "tie" if figure.tie else f"{change:+{form}}"
    return f"{label} ({unit.symbol})" if unit.symbol else label, *cells, verdict


if __name__ == "__main__":
    navigation.main()
