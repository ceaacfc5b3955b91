"""Routes: the register of reverses, as totals, on the map and in a table."""

from collections.abc import Callable, Sequence

import streamlit as st

from pages.maps import picking, scenes
from pages.maps.map_view import Scene
from pages.session.route_books import route_book
from pages.session.state import Workspace
from pages.widgets.text import count, plain
from solver.files.directions.reverse_register import RegisteredReverse
from solver.files.exports.reverses import reverses_tab
from solver.files.names import shift_title
from solver.files.route_book import RouteBook
from solver.model.geometry import rounded_points
from solver.model.text.words import capitalised
from solver.studies.options.option import Option

_NOT_ON_SCREEN = ("Street id", "Latitude", "Longitude")
_ONLY_IF_FILLED = ("Round", "Hazard note")
_SWITCH = "show_reverses"
#: The register of a plan with more steps than this would hold up the screen for a second or more.
_MOST_STEPS_UNASKED = 100_000


def total(workspace: Workspace, result: Option) -> None:
    if _waits_to_be_asked(result):
        st.markdown("**Reversing.** Switch on **Show reverses**, under the map, to count them.")
    else:
        book = route_book(workspace, result)
        st.markdown(f"**Reversing.** {capitalised(book.register.total(book.units))}.")


def chosen(
    workspace: Workspace, result: Option, is_shown: Callable[[int, int], bool]
) -> list[RegisteredReverse] | None:
    """Draws the switch. If it is on, returns the entries of the days and trucks on view."""
    if not (_waits_to_be_asked(result) or route_book(workspace, result).register.entries):
        return None
    if not st.toggle("Show reverses", key=_SWITCH, persist_state="session"):
        return None
    book = route_book(workspace, result)
    return [entry for entry in book.register.entries if is_shown(entry.shift.day, entry.shift.truck)]


def drawn(scene: Scene, book: RouteBook, entries: Sequence[RegisteredReverse]) -> Scene:
    """The scene with these entries, and closed in on the one that is picked in the table."""
    dots = [
        picking.point(entry.at, _tip(book, entry), "locked" if entry.metres is None else "alert")
        for entry in entries
    ]
    key: list[tuple[str, str]] = [("alert", "Reverse")]
    if any(entry.metres is None for entry in entries):
        key.append(("dot locked", "Turn at the map's edge"))
    scene = scene | {
        "reverses": [rounded_points(entry.line) for entry in entries if entry.line],
        "points": [*scene.get("points", ()), *dots],
        "key": [*scene["key"], *key],
    }
    if rows := st.session_state.get(_table_key(entries), {}).get("selection", {}).get("rows"):
        scene["view"] = scenes.view_around((entries[rows[0]].at, *entries[rows[0]].line))
    return scene


def table(workspace: Workspace, book: RouteBook, entries: Sequence[RegisteredReverse]) -> None:
    register = book.register
    summary, *remarks = register.sentences(book.units)
    if len(entries) < len(register.entries):
        lengths = [entry.metres for entry in entries if entry.metres is not None]
        in_all = f", {book.units.rough_length(sum(lengths))} in all" if lengths else ""
        summary += f" Listed here: {count(len(lengths), 'reverse')}{in_all}."
    st.markdown(f"**Reverses, longest first.** {plain(summary)}")
    for remark in remarks:
        st.warning(plain(remark))
    tab = reverses_tab(book, entries)
    columns = {column.head: [row[at] for row in tab.rows] for at, column in enumerate(tab.columns)}
    st.dataframe(
        {
            head: cells
            for head, cells in columns.items()
            if head not in _NOT_ON_SCREEN and (head not in _ONLY_IF_FILLED or any(cells))
        },
        hide_index=True,
        height="content" if len(entries) <= 8 else 320,
        column_config={tab.columns[1].head: st.column_config.NumberColumn(format="%,.0f")},
        placeholder="",
        key=_table_key(entries),
        on_select="rerun",
        selection_mode="single-row",
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(
            "Tick a row to see it on the map. The register is also in the workbook, under Driver sheets."
        )
        st.button("Mark turning places", icon=":material/edit_road:", on_click=_to_marking, args=(workspace,))


def _waits_to_be_asked(result: Option) -> bool:
    steps = sum(len(shift.steps) for shift in result.plan.shifts)
    return steps > _MOST_STEPS_UNASKED and not st.session_state.get(_SWITCH)


def _to_marking(workspace: Workspace) -> None:
    st.session_state["street_tool"] = "Turning places"
    workspace.go("streets")


def _tip(book: RouteBook, entry: RegisteredReverse) -> str:
    what = (
        "Turn at the map's edge"
        if entry.metres is None
        else f"Reverse {book.units.rough_length(entry.metres)}"
    )
    return f"{entry.place}. {what}. {shift_title(entry.shift, book.days, book.words)}"


def _table_key(entries: Sequence[RegisteredReverse]) -> str:
    """Other rows make another table, in which nothing is picked."""
    return f"reverses_{hash(tuple((entry.at, entry.elapsed_s, entry.metres) for entry in entries)):x}"
