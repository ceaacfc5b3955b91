"""Inputs tied to one value of the scenario each.

Only the value that was edited is converted and stored, so switching units changes nothing. A wrong entry
stays in its field, with the reason beneath it.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

import pandas as pd
import streamlit as st

from pages.parts.text import plain
from pages.parts.units import Unit
from pages.session import state
from pages.session.edits import Address


def number(
    address: Address,
    label: str,
    unit: Unit | None = None,
    *,
    empty: str | None = None,
    decimals: int | None = None,
    help: str | None = None,
) -> None:
    """`empty` says what a blank field stands for."""
    if decimals is None:
        decimals = unit.decimals + 2 if unit and unit.size != 1 else 6
    size = unit.size if unit else 1.0
    tie = _tie(
        address,
        label,
        unit,
        show=lambda value: None if value is None else round(value / size, decimals),
        store=lambda typed: None if typed is None else typed * size,
    )
    title = f"{label} ({unit.symbol})" if unit else label
    st.number_input(title, value=None, step=1.0, format="%g", placeholder=empty, help=help, **tie)
    _reason(address)


def text(address: Address, label: str, *, empty: str | None = None, help: str | None = None) -> None:
    """A name or a time. With `empty`, a blank field means that there is none."""
    tie = _tie(
        address,
        label,
        show=lambda value: value or "",
        store=lambda typed: typed.strip() or (None if empty else ""),
    )
    st.text_input(label, placeholder=empty, help=help, **tie)
    _reason(address)


def choice(address: Address, label: str, options: Mapping[Any, str], *, help: str | None = None) -> None:
    """One of `options`, which gives the words for each value."""
    values = {words: value for value, words in options.items()}
    first = next(iter(values))
    tie = _tie(address, label, show=lambda value: options.get(value, first), store=values.__getitem__)
    st.selectbox(label, list(values), filter_mode=None, help=help, **tie)
    _reason(address)


def switch(address: Address, label: str, *, help: str | None = None) -> None:
    st.toggle(label, help=help, **_tie(address, label, show=bool, store=bool))
    _reason(address)


def slider(address: Address, label: str, most: int, *, help: str | None = None) -> None:
    st.slider(label, 0, most, help=help, **_tie(address, label, show=int, store=int))


def several(address: Address, label: str, options: Sequence[str], *, empty: str) -> None:
    """Any of `options`, or words of the user's own."""
    chosen = state.workspace().project.value(address)
    tie = _tie(address, label, show=list, store=tuple)
    offered = list(dict.fromkeys([*options, *chosen]))
    st.multiselect(label, offered, placeholder=empty, accept_new_options=True, select_all=False, **tie)
    _reason(address)


def some(address: Address, label: str, options: Sequence[str], *, empty: str) -> None:
    """Any of `options`. With none chosen the value is None, which stands for all."""
    tie = _tie(address, label, show=lambda names: [*(names or ())], store=lambda names: tuple(names) or None)
    st.multiselect(label, options, placeholder=empty, select_all=False, **tie)
    _reason(address)


def table(
    address: Address, label: str, columns: Mapping[str, Any], sizes: Mapping[str, float] | None = None
) -> None:
    """Rows that are edited in place. `columns` are Streamlit's settings, and `sizes` those of other units."""
    project, sizes = state.workspace().project, sizes or {}
    refusal = project.refusals.get(address)
    rows = [dict(row) for row in (refusal.value if refusal else project.value(address))]
    shown = pd.DataFrame(rows, columns=list(columns))
    for name, settings in columns.items():
        if settings["type_config"]["type"] == "number":
            shown[name] = shown[name].astype(float) / sizes.get(name, 1)
        else:
            shown[name] = shown[name].astype(object)
    # The editor reports changes to the rows that it was given, so other rows need another editor.
    key = f"{'_'.join(map(str, address))}_{hash(repr((rows, sizes)))}"

    def keep() -> None:
        def typed(cells: Mapping[str, Any]) -> dict[str, Any]:
            return {
                name: cell * sizes[name] if cell and name in sizes else cell for name, cell in cells.items()
            }

        changes = st.session_state[key]
        new = [
            row | typed(changes["edited_rows"].get(at, {}))
            for at, row in enumerate(rows)
            if at not in changes["deleted_rows"]
        ]
        new += map(typed, changes["added_rows"])
        filled = [{name: cell for name, cell in row.items() if cell not in (None, "")} for row in new]
        if filled[len(rows) :] != [{}]:  # a row that has only just been opened
            project.enter(address, [row for row in filled if row], label)

    height = min(35 * len(rows) + 73, 260)
    st.data_editor(
        shown,
        column_config=columns,
        num_rows="dynamic",
        hide_index=True,
        height=height,
        key=key,
        on_change=keep,
    )
    _reason(address)


def pick(label: str, options: Mapping[Any, str], key: str, **settings: Any) -> Any:
    """A choice that is no part of the scenario. It falls back on the first when its own is no longer on offer."""
    kept = st.session_state.get(key)
    mirror(key, kept if kept in options else next(iter(options)))
    return st.selectbox(
        label, list(options), format_func=options.__getitem__, key=key, persist_state="session", **settings
    )


def mirror(key: str, value: Any) -> str:
    """Make the widget with this key show `value`. One that already does is left alone, mid-typing or not."""
    session = st.session_state
    session.fields_drawn.add(key)
    if key not in session.fields_on_screen or key not in session or session[key] != value:
        session[key] = value
    return key


@contextmanager
def drawing(screen: str) -> Iterator[None]:
    """Keep track of the fields that the browser holds, while a screen is drawn.

    Streamlit can remember the value of a field that the browser has dropped. Unless it is sent again,
    the field comes back blank, and the blank is then taken for an entry.
    """
    session = st.session_state
    if session.get("fields_screen") != screen:
        session.fields_screen, session.fields_on_screen = screen, set()
    drawn: set[str] = set()
    session.fields_drawn = drawn
    yield
    session.fields_on_screen = drawn  # not reached by a run that is cut short


def _tie(
    address: Address,
    label: str,
    unit: Unit | None = None,
    *,
    show: Callable[[Any], Any],
    store: Callable[[Any], Any],
) -> dict[str, Any]:
    """The arguments that tie a widget to the scenario."""
    project = state.workspace().project
    refusal = project.refusals.get(address)
    # With the unit in the key, a number typed in one unit can never be read in another.
    key = "_".join(map(str, (*address, *([unit.symbol, round(unit.size, 3)] if unit else []))))
    mirror(key, show(refusal.value if refusal else project.value(address)))
    return {
        "key": key,
        "on_change": lambda: project.enter(address, store(st.session_state[key]), label, unit),
    }


def _reason(address: Address) -> None:
    if refusal := state.workspace().project.refusals.get(address):
        st.error(plain(refusal.reason))
