"""Compare: two saved scenarios side by side."""

import pandas as pd
import streamlit as st

from pages.maps import map_view, route_map, scenes, served_files
from pages.maps.map_view import Scene
from pages.session import state
from pages.session.state import Workspace
from pages.widgets.binding import key_with_value
from pages.widgets.shell import header, navigation
from pages.widgets.text import plain
from pages.widgets.what_if import baseline, stress_tests
from pages.widgets.what_if.decision import PLAN, SAVED
from solver.model import palette
from solver.model.text import words
from solver.model.units import METRIC, Unit, Units
from solver.studies.compare import ComparedFigure, Comparison, compare
from solver.studies.comparing.street_moves import StreetMoves
from solver.studies.options.option import Option

_UNSAVED = "the plan in Routes"


def render() -> None:
    workspace = state.workspace()
    project = workspace.project
    offered = {one.name: one for one in project.saved}
    if (shown := project.shown) and not project.saved_as(shown):
        offered.setdefault(_UNSAVED, shown.version(project.at_todays_prices(shown), _UNSAVED))
    step = header.NextStep("Brief the council", lambda: _to_council(workspace))
    if len(offered) < 2:
        step = header.NextStep("Go to Routes", lambda: workspace.go("routes"))
    header.show(f"Compare two scenarios for {project.town.name}", step)
    if len(offered) < 2:
        st.info(
            "It takes two plans. In Routes, press **Pin as the baseline** or **Save to compare**. "
            "Then change the set-up and plan again, or open a plan from What-if."
        )
        return

    names = list(offered)
    first = project.baseline.name if project.baseline else names[0]
    left, right = st.columns(2, gap="medium")
    with left:
        before = _pick(workspace, "Before", offered, names, first)
    with right:
        others = [name for name in names if name != before.name]
        after = _pick(workspace, "After", offered, others, others[-1])
    both = before.version(), after.version()
    found = compare(*both, workspace.units.weight)
    with st.container():
        stress_tests.ensure(workspace, both)
        if found.answer:
            baseline.show_headline([found.answer.sentence], found.notes)
        else:
            st.info(plain("\n".join(found.notes)))
        baseline.offer_todays_prices(workspace, [one for one in (before, after) if one in project.saved])
    _maps(workspace, before, after, found.streets)
    _tables(workspace.units, found, both)


def _to_council(workspace: Workspace) -> None:
    """With the plan in Routes if that is on screen, and otherwise with the saved scenarios."""
    picked = [st.session_state.get(f"compare_{side}") for side in ("Before", "After")]
    workspace.project.set_view(presented=PLAN if _UNSAVED in picked else SAVED)
    workspace.go("council")


def _pick(
    workspace: Workspace, label: str, offered: dict[str, Option], names: list[str], usual: str
) -> Option:
    key = f"compare_{label}"
    kept = st.session_state.get(key)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        key_with_value(key, kept if kept in names else usual)
        saved = offered[
            st.selectbox(label, names, format_func=words.capitalised, key=key, persist_state="session")
        ]
        if saved in workspace.project.saved:
            pinned = ", which is the baseline" if saved is workspace.project.baseline else ""
            st.button(
                "Delete",
                key=f"{key}_delete_{saved.name}",
                help=plain(f"Deletes {saved.name}{pinned}. Undo brings it back."),
                on_click=workspace.project.forget,
                args=(saved,),
            )
    return saved


def _maps(workspace: Workspace, before: Option, after: Option, moves: StreetMoves) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{plain(moves.sentence)}**")
        marked = st.toggle("Mark the streets that change", key="compare_marked", persist_state="session")
    by_day = max(before.scenario.days, after.scenario.days) > 1
    town, changes = workspace.project.town.name, _changes(moves)
    old, new = (
        route_map.scene(one, town, "Day" if by_day else "Truck", lambda *_: True) for one in (before, after)
    )
    pairs = moves.days if by_day else {truck: was for (_, truck), (_, was) in moves.shifts.items()}
    new["groups"] = _coloured_like(old, new, pairs)
    if marked:
        streets = after.streets
        # The address of the other plan's routes stands for that plan.
        name = f"changes {old['routes']}"
        new["flags"] = served_files.json_url(
            after.workings, name, lambda: scenes.by_street_index(streets, changes)
        )
        new["key"] = [*(row for row in new["key"] if row[0] != "flagged"), ("flagged", "Changes")]
    for place, scene, key in zip(st.columns(2, gap="medium"), (old, new), ("before", "after"), strict=True):
        with place:
            map_view.show(scene, key=f"{key}_map", height=440)
    st.caption(
        f"Each {'day' if by_day else 'truck'} has the colour of the one on the left that it is most like."
    )
    if changes:
        known = {**before.streets.by_id, **after.streets.by_id}
        rows = sorted({(known[street].name or "Unnamed street", what) for street, what in changes.items()})
        with st.expander("The streets that change, by name"):
            st.dataframe(pd.DataFrame(rows, columns=["Street, or part of it", "Change"]), hide_index=True)


def _changes(moves: StreetMoves) -> dict[str, str]:
    kinds = {
        "Changes day": moves.other_day,
        "Changes crew": moves.other_crew,
        "Newly collected": moves.added,
        "No longer collected": moves.dropped,
    }
    return {street: what for what, streets in kinds.items() for street in streets}


def _coloured_like(old: Scene, new: Scene, pairs: dict[int, int]) -> list[dict[str, object]]:
    theirs = {group["number"]: group["colour"] for group in old["groups"]}
    free = [colour for colour in range(len(palette.ROUTES["light"])) if colour not in theirs.values()]
    groups = []
    for group in new["groups"]:
        colour = theirs.get(pairs.get(group["number"]))
        if colour is None:
            colour = free.pop(0) if free else group["colour"]
        groups.append({**group, "colour": colour})
    return groups


def _tables(units: Units, found: Comparison, both: tuple[Option, Option]) -> None:
    left, right = st.columns(2, gap="medium")
    left.markdown("**Inputs that differ**")
    if found.inputs:
        left.dataframe(pd.DataFrame(found.inputs, columns=["Input", "Before", "After"]), hide_index=True)
    else:
        left.caption("None. These are two plans for the same scenario.")
    right.markdown("**Figures**")
    right.dataframe(
        pd.DataFrame(_row(figure, units, both) for figure in found.figures), hide_index=True, height="content"
    )
    right.caption("A tie is a change too small to rely on.")


def _row(figure: ComparedFigure, units: Units, both: tuple[Option, Option]) -> dict[str, str]:
    label, unit = figure.label, Unit(figure.unit)
    if figure.key == "cost" and not all(one.stress for one in both):
        label = "Cost if every day were average"
    if units is not METRIC:
        ton = units.tonnage.size / 1000
        others = {"km": units.distance, "kg": units.load, "t a year": Unit("US tons a year", ton)}
        unit = others.get(figure.unit, unit)
        if figure.key == "per_tonne":
            label, unit = "Cost per US ton", Unit(figure.unit, 1 / ton)
    before, after, change = (unit.of(value) for value in (figure.before, figure.after, figure.change))
    form = f",.{figure.decimals}f"
    same = not round(change, figure.decimals)
    cells = [format(value, form) for value in (before, after)]
    if figure.key.endswith(
        "_pct"
    ):  # in the words of every other screen, which never round a chance to 0 or 100
        cells = [words.chance(value / 100).replace("%", "") for value in (before, after)]
    return {
        "Figure": f"{label} ({unit.symbol})" if unit.symbol else label,
        "Before": cells[0],
        "After": cells[1],
        "Change": "same" if same else "tie" if figure.tie else format(change, f"+{form}"),
    }


if __name__ == "__main__":
    navigation.main()
