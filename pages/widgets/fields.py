"""Form fields for the inputs of a scenario or a service, drawn from their declarations.

Only the value that was edited is converted and stored, so switching units changes nothing. A wrong entry
stays in its field, with the reason beneath it.
"""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from pages.session import state
from pages.session.edits import described_at, unread, unread_text
from pages.session.project import Project
from pages.widgets import blocks, typed_numbers
from pages.widgets.binding import bind_widget, key_within
from pages.widgets.text import plain
from solver.model.descriptions import Address, Description, inputs_of
from solver.model.errors import InputError
from solver.model.scenario import Scenario
from solver.model.text.words import capitalised
from solver.model.units import Unit
from solver.model.validation import Settings

_FULL_WIDTH = ("choice", "switch", "list")


def section(at: Address, name: str = "", *, columns: int = 3, first: Sequence[str] = ()) -> None:
    """Draw one section of the table at `at`: short fields in a grid, and then the others at full width.

    They come in the order of their declarations, except for the keys in `first`.
    """
    table = described_at(state.workspace().project.scenario, at).table if at else Scenario
    assert table
    inputs = sorted(inputs_of(table, name), key=lambda one: [*first, one.key].index(one.key))
    short = [one for one in inputs if one.kind not in _FULL_WIDTH]
    for start in range(0, len(short), columns):
        for place, one in zip(st.columns(columns), short[start : start + columns], strict=False):
            with place:
                show((*at, one.key))
    for one in inputs:
        if one.kind in _FULL_WIDTH:
            show((*at, one.key))


def show(address: Address, **changes: Any) -> None:
    """Draw the field for one input. `changes` replace members of its description, such as `help`."""
    workspace = state.workspace()
    scenario = workspace.project.scenario
    described = replace(described_at(scenario, address), **changes)
    if described.is_number:
        number(address, described, described.shown_unit(workspace.units))
    elif described.kind == "list":
        _several(address, described)
    elif described.kind == "switch":
        shown, binding = _bind(address, described, show=bool, store=bool)
        st.toggle(described.label, shown, **binding)
        show_refusal(address)
    elif described.picks == "truck types":
        choice(address, described, {name: name for name in scenario.class_names})
    elif described.kind == "choice":
        options = {value: capitalised(described.in_words(value)) for value in described.words_allowed}
        choice(address, described, options)
    else:
        _text(address, described)


def title(label: str, unit: Unit | None) -> str:
    """A label with its unit: "Payload (kg)"."""
    return f"{label} ({unit.symbol})" if unit else label


def number(address: Address, described: Description, unit: Unit | None, usual: float | None = None) -> None:
    """A number in `unit`. `usual` is the stored figure that a blank stands for, by which "1.200" is understood."""
    project, label = state.workspace().project, described.label
    value = _held(project, address)
    decimals = unit.decimals + 2 if unit and unit.size != 1 else 6
    shown = unread_text(value) or typed_numbers.as_text(value, unit, decimals)

    def enter(typed: str) -> None:
        near = project.value(address) or usual
        try:
            found = typed_numbers.read(typed, unit, usual=near, is_possible=partial(project.accepts, address))
        except InputError as error:
            project.refuse(address, unread(typed), label, unit, str(error))
        else:
            project.enter(address, found, label, unit)

    def is_same(typed: str) -> bool:
        with suppress(InputError):
            return list(typed_numbers.readings(typed, unit)) == [shown]
        return False

    # With the unit in the name, a number typed in one unit can never be read in another.
    binding = bind_widget(_name((*address, unit.symbol if unit else "")), shown, enter, is_same)
    empty, hint = capitalised(described.empty) or None, described.help or None
    st.text_input(title(label, unit), shown, placeholder=empty, help=hint, autocomplete="off", **binding)
    show_refusal(address)
    if typed := unread_text(value):
        _offer_readings(project, address, label, unit, typed)


def free_number(
    label: str, key: str, unit: Unit | None, least: float, most: float, usual: float | None, **settings: Any
) -> float | None:
    """A figure that is no part of the scenario, in the scenario's unit. A blank gives `usual`.

    A wrong entry is explained beneath the field, and raises InputError so that nothing is done with it.
    """
    shown = typed_numbers.as_text(usual, unit)
    typed = st.text_input(title(label, unit), shown, key=key, autocomplete="off", **settings)
    try:
        value = typed_numbers.read(typed, unit, usual=usual, is_possible=lambda one: least <= one <= most)
        if value is not None and not least <= value <= most:
            low, high = (typed_numbers.as_text(limit, unit, 2) for limit in (least, most))
            raise InputError(f"Enter from {low} to {high}{f' {unit.symbol}' if unit else ''}.")
    except InputError as error:
        blocks.error(error)
        raise
    return usual if value is None else value


def choice(address: Address, described: Description, options: Mapping[Any, str]) -> None:
    """A box of `options`, which gives the words for each value. None comes first if the input has words for it."""
    if described.empty:
        options = {None: capitalised(described.empty), **options}
    values = {words: value for value, words in options.items()}
    first = next(iter(values))
    shown, binding = _bind(address, described, lambda value: options.get(value, first), values.__getitem__)
    st.selectbox(described.label, list(values), list(values).index(shown), filter_mode=None, **binding)
    show_refusal(address)


def slider(address: Address) -> None:
    """A whole number, chosen along its declared range."""
    described = described_at(state.workspace().project.scenario, address)
    shown, binding = _bind(address, described, show=int, store=int)
    st.slider(described.label, int(described.least), int(described.most), shown, **binding)


def _text(address: Address, described: Description) -> None:
    """A name or a time. A blank is None where that is the input's default."""
    blank = None if described.field_default is None else ""
    shown, binding = _bind(address, described, lambda value: value or "", lambda text: text.strip() or blank)
    label = title(described.label, Unit(described.unit) if described.unit else None)
    empty = capitalised(described.empty) or None
    st.text_input(label, shown, placeholder=empty, autocomplete="off", **binding)
    show_refusal(address)


def _several(address: Address, described: Description) -> None:
    """Any of the truck types, or else any of the streets and words of the user's own."""
    project, empty = state.workspace().project, capitalised(described.empty)
    value, options = _held(project, address), []
    if described.picks == "truck types":
        options = project.scenario.class_names
        if len(options) == 1 and value is None:  # there is nothing to choose between
            return
        empty = "No truck type" if value == () else empty
    elif described.picks == "streets":
        streets = project.town.streets.streets
        options = [*sorted({one.kind for one in streets}), *sorted({one.name for one in streets} - {""})]
        empty = empty or "No such streets"
    blank = None if described.field_default is None else ()
    shown, binding = _bind(address, described, lambda held: list(held or ()), lambda new: tuple(new) or blank)
    st.multiselect(
        described.label,
        list(dict.fromkeys([*options, *shown])),
        shown,
        placeholder=empty or None,
        accept_new_options=described.picks != "truck types",
        select_all=False,
        **binding,
    )
    show_refusal(address)


def pick(label: str, options: Mapping[Any, str], key: str, **settings: Any) -> Any:
    """A choice that is no part of the scenario. It falls back on the first when its own is no longer on offer."""
    key_within(key, options, default=next(iter(options)))
    return st.selectbox(
        label, list(options), format_func=options.__getitem__, key=key, persist_state="session", **settings
    )


def remove_button(label: str, key: str, table: str, row: Settings) -> None:
    """A button that takes a row out of one of the scenario's lists."""
    remove = state.workspace().project.remove
    st.button(plain(label), key=key, icon=":material/delete:", on_click=remove, args=(table, row))


def show_refusal(address: Address) -> None:
    """Say why the entry at this address was not taken, if it was not."""
    if refusal := state.workspace().project.refusals.get(address):
        blocks.error(refusal.reason)


def _bind(
    address: Address, described: Description, show: Callable[[Any], Any], store: Callable[[Any], Any]
) -> tuple[Any, dict[str, Any]]:
    """Return what the widget shows, and its `help`, `key` and `on_change`, tied to the project now on screen."""
    project = state.workspace().project
    shown = show(_held(project, address))
    binding = bind_widget(
        _name(address), shown, lambda entry: project.enter(address, store(entry), described.label)
    )
    return shown, {**binding, "help": described.help or None}


def _held(project: Project, address: Address) -> Any:
    """What the field holds: a refused entry, or else the project's value."""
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
