"""Inputs tied to one value of the scenario each.

Only the value that was edited is converted and stored, so switching units changes nothing. A wrong entry
stays in its field, with the reason beneath it.
"""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import Any

import streamlit as st

from pages.session import state
from pages.session.edits import Address, unread, unread_text
from pages.session.project import Project
from pages.widgets import typed_numbers
from pages.widgets.binding import bind_widget, key_with_value
from pages.widgets.text import plain
from solver.model.errors import InputError
from solver.model.units import Unit


def number(
    address: Address,
    label: str,
    unit: Unit | None = None,
    *,
    empty: str | None = None,
    usual: float | None = None,
    decimals: int | None = None,
    help: str | None = None,
) -> None:
    """`empty` says what a blank field stands for, and `usual` is that figure in the scenario's unit."""
    project = state.workspace().project
    if decimals is None:
        decimals = unit.decimals + 2 if unit and unit.size != 1 else 6
    value = _held(project, address)
    shown = unread_text(value) or typed_numbers.as_text(value, unit, decimals)

    def enter(typed: str) -> None:
        try:
            found = typed_numbers.read(
                typed,
                unit,
                usual=project.value(address) or usual,
                is_possible=lambda reading: project.accepts(address, reading),
            )
        except InputError as error:
            project.refuse(address, unread(typed), label, unit, str(error))
        else:
            project.enter(address, found, label, unit)

    def is_same(typed: str) -> bool:
        with suppress(InputError):
            return list(typed_numbers.readings(typed, unit)) == [shown]
        return False

    title = f"{label} ({unit.symbol})" if unit else label
    # With the unit in the name, a number typed in one unit can never be read in another.
    binding = bind_widget(_name((*address, unit.symbol if unit else "")), shown, enter, is_same)
    st.text_input(title, shown, placeholder=empty, help=help, autocomplete="off", **binding)
    show_refusal(address)
    if typed := unread_text(value):
        _offer_readings(project, address, label, unit, typed)


def free_number(
    label: str, key: str, unit: Unit | None, least: float, most: float, usual: float | None, **settings: Any
) -> float | None:
    """A figure that is no part of the scenario, in the scenario's unit. A blank gives `usual`.

    A wrong entry is explained beneath the field, and raises InputError so that nothing is done with it.
    """
    title = f"{label} ({unit.symbol})" if unit else label
    typed = st.text_input(title, typed_numbers.as_text(usual, unit), key=key, autocomplete="off", **settings)
    try:
        value = typed_numbers.read(typed, unit, usual=usual, is_possible=lambda one: least <= one <= most)
        if value is not None and not least <= value <= most:
            low, high = (typed_numbers.as_text(limit, unit, 2) for limit in (least, most))
            raise InputError(f"Enter from {low} to {high}{f' {unit.symbol}' if unit else ''}.")
    except InputError as error:
        st.error(plain(str(error)))
        raise
    return usual if value is None else value


def text(address: Address, label: str, *, empty: str | None = None, help: str | None = None) -> None:
    """A name or a time. With `empty`, a blank field means that there is none."""
    shown, binding = _bind(
        address,
        label,
        show=lambda value: value or "",
        store=lambda typed: typed.strip() or (None if empty else ""),
    )
    st.text_input(label, shown, placeholder=empty, help=help, autocomplete="off", **binding)
    show_refusal(address)


def choice(address: Address, label: str, options: Mapping[Any, str], *, help: str | None = None) -> None:
    """One of `options`, which gives the words for each value."""
    values = {words: value for value, words in options.items()}
    first = next(iter(values))
    shown, binding = _bind(address, label, lambda value: options.get(value, first), values.__getitem__)
    st.selectbox(label, list(values), list(values).index(shown), filter_mode=None, help=help, **binding)
    show_refusal(address)


def switch(address: Address, label: str, *, help: str | None = None) -> None:
    shown, binding = _bind(address, label, show=bool, store=bool)
    st.toggle(label, shown, help=help, **binding)
    show_refusal(address)


def slider(address: Address, label: str, most: int, *, help: str | None = None) -> None:
    shown, binding = _bind(address, label, show=int, store=int)
    st.slider(label, 0, most, shown, help=help, **binding)


def several(address: Address, label: str, options: Sequence[str], *, empty: str) -> None:
    """Any of `options`, or words of the user's own."""
    shown, binding = _bind(address, label, show=list, store=tuple)
    offered = list(dict.fromkeys([*options, *shown]))
    st.multiselect(
        label, offered, shown, placeholder=empty, accept_new_options=True, select_all=False, **binding
    )
    show_refusal(address)


def some(address: Address, label: str, options: Sequence[str], *, empty: str) -> None:
    """Any of `options`. With none chosen the value is None, which stands for all."""
    shown, binding = _bind(address, label, lambda names: [*(names or ())], lambda names: tuple(names) or None)
    offered = list(dict.fromkeys([*options, *shown]))
    st.multiselect(label, offered, shown, placeholder=empty, select_all=False, **binding)
    show_refusal(address)


def pick(label: str, options: Mapping[Any, str], key: str, **settings: Any) -> Any:
    """A choice that is no part of the scenario. It falls back on the first when its own is no longer on offer."""
    kept = st.session_state.get(key)
    key_with_value(key, kept if kept in options else next(iter(options)))
    return st.selectbox(
        label, list(options), format_func=options.__getitem__, key=key, persist_state="session", **settings
    )


def show_refusal(address: Address) -> None:
    """Why the entry at this address was not taken, if it was not."""
    if refusal := state.workspace().project.refusals.get(address):
        st.error(plain(refusal.reason))


def _bind(
    address: Address, label: str, show: Callable[[Any], Any], store: Callable[[Any], Any]
) -> tuple[Any, dict[str, Any]]:
    """What the widget shows, and the arguments that tie it to the project that is on screen now."""
    project = state.workspace().project
    shown = show(_held(project, address))
    return shown, bind_widget(
        _name(address), shown, lambda entry: project.enter(address, store(entry), label)
    )


def _held(project: Project, address: Address) -> Any:
    refusal = project.refusals.get(address)
    return refusal.value if refusal else project.value(address)


def _name(address: Address) -> str:
    return "_".join(map(str, address))


def _offer_readings(project: Project, address: Address, label: str, unit: Unit | None, typed: str) -> None:
    """A button for each meaning of a number that has two."""
    try:
        readings = typed_numbers.readings(typed, unit)
    except InputError:
        return
    with st.container(horizontal=True):
        for spelling, value in readings.items():
            key = f"{_name(address)}_means_{spelling}"
            st.button(plain(spelling), key=key, on_click=project.enter, args=(address, value, label, unit))
