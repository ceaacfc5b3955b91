"""Show where trucks must reverse: as a total, on the map and in a table."""

from collections.abc import Collection, Sequence

import streamlit as st

from pages.maps import scenes
from pages.maps.scenes import Scene
from pages.session.route_books import route_book
from pages.session.state import Workspace
from pages.widgets import blocks
from pages.widgets.text import counted, plain
from solver.files.directions.reverse_register import RegisteredReverse
from solver.files.exports.tables import reverses_tab
from solver.files.names import shift_title
from solver.files.route_book import RouteBook
from solver.model.geometry import rounded_points
from solver.model.plan_details.truck_numbers import Slot, slot
from solver.model.text.words import capitalised
from solver.studies.options.option import Option

_NOT_ON_SCREEN = ("Street id", "Latitude", "Longitude")
_ONLY_IF_FILLED = ("Round", "Hazard note")
_SWITCH = "show_reverses"
_AT_THE_EDGE = "Turn at the map's edge"
#: The register of a plan with more steps than this would hold up the screen for a second or more.
_MOST_STEPS_UNASKED = 100_000


def show_total(workspace: Workspace, option: Option) -> None:
    if _waits_to_be_asked(option):
        st.markdown("**Reversing.** Switch on **Show reverses**, under the map, to count them.")
    else:
        book = route_book(workspace, option)
        st.markdown(f"**Reversing.** {capitalised(book.register.total(book.units))}.")


def show(workspace: Workspace, option: Option, slots: Collection[Slot], scene: Scene) -> Scene:
    """Show the switch. If it is on, list the reverses of these shifts, and return the scene with them drawn."""
    if not (_waits_to_be_asked(option) or route_book(workspace, option).register.entries):
        return scene
    if not st.toggle("Show reverses", key=_SWITCH, persist_state="session"):
        return scene
    book = route_book(workspace, option)
    entries = [entry for entry in book.register.entries if slot(entry.shift) in slots]
    scene = _with_reverses(scene, book, entries)
    if ticked := _table(workspace, book, entries):
        scene["view"] = scenes.view_around((ticked.at, *ticked.line))
    return scene


def _with_reverses(scene: Scene, book: RouteBook, entries: Sequence[RegisteredReverse]) -> Scene:
    legend, dots = [*scene["legend"], ("alert", "Reverse")], []
    if any(entry.metres is None for entry in entries):
        legend.append(("dot locked", _AT_THE_EDGE))
    for entry in entries:
        what = _AT_THE_EDGE if entry.metres is None else f"Reverse {book.units.rough_length(entry.metres)}"
        tooltip = f"{entry.place}. {what}. {shift_title(entry.shift, book.days, book.words)}"
        dots.append(scenes.point(entry.at, tooltip, "locked" if entry.metres is None else "alert"))
    lines = [rounded_points(entry.line) for entry in entries if entry.line]
    return scene | {"reverses": lines, "points": dots, "legend": legend}


def _table(
    workspace: Workspace, book: RouteBook, entries: Sequence[RegisteredReverse]
) -> RegisteredReverse | None:
    """List the entries, and return the one that is ticked."""
    summary, *remarks = book.register.sentences(book.units)
    if len(entries) < len(book.register.entries):
        lengths = [entry.metres for entry in entries if entry.metres is not None]
        in_all = f", {book.units.rough_length(sum(lengths))} in all" if lengths else ""
        summary += f" Listed here: {counted(len(lengths), 'reverse')}{in_all}."
    st.markdown(f"**Reverses, longest first.** {plain(summary)}")
    for remark in remarks:
        st.warning(plain(remark))
    tab = reverses_tab(book, entries)
    columns = {column.head: [row[at] for row in tab.rows] for at, column in enumerate(tab.columns)}
    hidden = {*_NOT_ON_SCREEN, *(head for head in _ONLY_IF_FILLED if not any(columns.get(head, ())))}
    # Other rows make another table, in which nothing is ticked.
    key = f"reverses_{hash(tuple((entry.at, entry.elapsed_s, entry.metres) for entry in entries)):x}"
    ticked = st.session_state.get(key, {}).get("selection", {}).get("rows")
    blocks.table(
        {head: cells for head, cells in columns.items() if head not in hidden},
        height="content" if len(entries) <= 8 else 320,
        column_config=blocks.number_formats({tab.columns[1].head: "%,.0f"}),
        placeholder="",
        key=key,
        on_select="rerun",
        selection_mode="single-row",
    )
    with blocks.row():
        st.caption(
            "Tick a row to see it on the map. The register is also in the workbook, under Driver sheets."
        )
        st.button("Mark turning places", icon=":material/edit_road:", on_click=_to_marking, args=(workspace,))
    return entries[ticked[0]] if ticked else None


def _waits_to_be_asked(option: Option) -> bool:
    steps = sum(len(shift.steps) for shift in option.plan.shifts)
    return steps > _MOST_STEPS_UNASKED and not st.session_state.get(_SWITCH)


def _to_marking(workspace: Workspace) -> None:
    st.session_state["street_tool"] = "Turning places"
    workspace.go("streets")
