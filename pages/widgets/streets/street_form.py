"""The Streets tab: a form for the values of the selected streets. Only what is changed in it is set."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple

import streamlit as st

from pages.session.selection import edit
from pages.session.state import Workspace
from pages.widgets import blocks, fields, typed_numbers
from pages.widgets.streets import street_picker
from pages.widgets.text import counted, plain
from solver.files.spreadsheets.shares import AMOUNTS, spread
from solver.model.descriptions import describe
from solver.model.errors import InputError
from solver.model.geometry import bearing, turn_degrees
from solver.model.street_edits.edited_map import edited
from solver.model.street_edits.editing import AS_ON_THE_MAP, edit_streets, without_imported
from solver.model.street_edits.edits import (
    HOMES_KEYS,
    KG_KEYS,
    LIMIT_KEYS,
    MOST_NOTE_LETTERS,
    NO_LIMIT,
    Edits,
    HazardNote,
    StreetEdit,
    with_related_keys,
)
from solver.model.street_edits.hazards import hazards, set_hazards
from solver.model.streets import Street
from solver.model.text.street_words import forward_in_words, rules_in_words
from solver.model.text.words import capitalised, listed

_INPUTS = describe(StreetEdit)
_DIFFERS = "Differs"
_USUAL = "As on the map"
_HEADINGS = {"north": 0, "east": 90, "south": 180, "west": 270}
#: A typical value of each field, by which "2.125" and "7,500" are told apart.
_USUAL_FIGURES = {"weight_t": 12.0, "width_m": 2.5, "height_m": 3.5, "speed_kmh": 30.0}
_NO_CLASS = "(no truck type)"


def show(workspace: Workspace) -> None:
    street_picker.show(workspace)
    selected = street_picker.selected(workspace.project)
    streets = [street for street in workspace.project.town.streets.streets if street.id in selected]
    if not streets:
        st.info("Select streets on the map, or find them here, to set their waste, times, rules and hazards.")
        return
    _summary(workspace, streets)
    form = _Form(workspace, streets)
    with st.form(form.key, border=False):
        _tabs(workspace, streets, form)
        form.hazard_note()
        with st.container(horizontal=True):
            st.form_submit_button("Apply", type="primary", on_click=workspace.attempt, args=(form.apply,))
            label = "Put back as imported" if any(form.imported) else "Put back as on the map"
            hint = "Takes back your edits by hand. A hazard note stays until you delete its text."
            st.form_submit_button(label, help=hint, on_click=form.reset, disabled=not any(form.by_hand))
            if any(form.imported):
                hint = "Of the selected streets alone. Your edits by hand stay."
                label = "Remove the imported values"
                st.form_submit_button(label, help=hint, on_click=form.drop_imported, type="tertiary")


def _tabs(workspace: Workspace, streets: Sequence[Street], form: "_Form") -> None:
    in_all = ", in all" if len(streets) > 1 else ""
    waste, driving, trucks = st.tabs(["Waste and collecting", "Driving", "Which trucks"])
    with waste:
        one, two, three = st.columns(3)
        form.number(one, "kg", f" a cycle{in_all}")
        form.number(two, "homes", in_all)
        form.number(three, "collect_min", in_all)
        one, two, three = st.columns(3)
        yes_or_no = {True: "Yes", False: "No"}
        form.choice(one, "collect", yes_or_no)
        sides = {key: capitalised(words) for key, words in _INPUTS["sides"].choices.items()}
        form.choice(two, "sides", sides)
        form.choice(three, "by_hand", yes_or_no if _is_set(form.imported, "by_hand") else {True: "Yes"})
    with driving:
        one, two = st.columns([2, 1])
        form.choice(one, "direction", _directions(workspace, streets))
        form.choice(two, "closed", {True: "Closed", False: "Open"})
        one, two = st.columns(2)
        form.number(one, "speed_kmh")
        form.number(two, "drive_min", in_all, "In place of a driving speed.")
    with trucks:
        for column, key in zip(st.columns(3), LIMIT_KEYS, strict=True):
            form.number(column, key, hint="Enter 0 to lift the limit on the map.")
        one, two = st.columns(2)
        form.classes(one, "driven_by")
        form.classes(two, "collected_by")


def _summary(workspace: Workspace, streets: Sequence[Street]) -> None:
    """Say what is selected, and which imported files it has values from."""
    project, units = workspace.project, workspace.units
    edited_map = edited(project.town.streets, project.scenario.edits)
    by_id, layers = edited_map.streets.by_id, edited_map.layers
    names = list(dict.fromkeys(street.name or "Unnamed street" for street in streets))
    facts = [units.length.show(sum(street.metres for street in streets))]
    facts.append(f"about {counted(round(sum(by_id[street.id].homes for street in streets)), 'home')}")
    if project.is_surveyed and (survey := project.surveyed().survey):
        facts.append(units.weight(sum(survey.kg.get(street.id, 0) for street in streets)))
    if len(streets) == 1:
        facts += [streets[0].kind.replace("_", " "), *rules_in_words(by_id[streets[0].id])]
    title = f"{len(streets):,} selected: {', '.join(names[:2])}{' and more' if len(names) > 2 else ''},"
    with blocks.row():
        st.markdown(f"**{plain(title)}** {plain(', '.join(facts))}.")
        st.button("Clear", type="tertiary", on_click=street_picker.select, args=(project, ()))
    if files := [name for name in layers if name and any(one.id in layers[name].streets for one in streets)]:
        sources = plain(listed(files))
        st.caption(f"Values marked as imported are from {sources}. Enter your own to overrule them.")


def _directions(workspace: Workspace, streets: Sequence[Street]) -> dict[Any, str]:
    """The directions on offer. A street's points run either way, so several are made one-way by the compass."""
    if len(streets) > 1:
        return {"both": "Two-way"} | {point: f"One-way, {point}wards" for point in _HEADINGS}
    forward = forward_in_words(workspace.project.town.streets, streets[0], True)
    backward = forward_in_words(workspace.project.town.streets, streets[0], False)
    return {"both": "Two-way", "forward": f"One-way {forward}", "backward": f"One-way {backward}"}


class _Field(NamedTuple):
    initial: Any  # what the widget showed at first
    parse: Callable[[Any], Any]  # from the widget's entry to the edit's value


class _Form:
    """Draws the fields, and turns those that the user has changed into edits. Each `key` is a field of StreetEdit."""

    def __init__(self, workspace: Workspace, streets: Sequence[Street]) -> None:
        project = workspace.project
        self._workspace, self._streets = workspace, streets
        edited_map = edited(project.town.streets, project.scenario.edits)

        def values(edits: Mapping[str, StreetEdit]) -> list[dict[str, Any]]:
            return [edits[street.id].changes if street.id in edits else {} for street in streets]

        self.by_hand, self.imported = values(edited_map.by_hand.streets), values(edited_map.imported.streets)
        self._in_force = values(edited_map.by_street)
        # Another selection, a new edit or other units make a new form, with nothing typed in it.
        state = (street_picker.selected(project), project.scenario.edits, workspace.units.name)
        self.key = f"street_form_{hash(state):x}"
        self._fields: dict[str, _Field] = {}
        self._initial_note = ""

    def _entered(self, key: str) -> Any:
        """What a field holds: nothing, unless some street has a value by hand."""
        return _common(self._in_force, key) if _is_set(self.by_hand, key) else None

    def _placeholder(self, key: str, show: Callable[[Any], str]) -> str:
        """What a field stands for while it is left blank."""
        if not _is_set(self.imported, key):
            return capitalised(_INPUTS[key].empty) or _USUAL
        value = _common(self.imported, key)
        if value is None:  # the file says the same thing another way, as a time to drive in place of a speed
            return "As imported"
        return f"Imported: {'differs' if value == _DIFFERS else show(value)}"

    def number(self, column: Any, key: str, label_ending: str = "", hint: str | None = None) -> None:
        label, unit = _INPUTS[key].label + label_ending, _INPUTS[key].shown_unit(self._workspace.units)
        value = self._entered(key)
        as_text = partial(typed_numbers.as_text, unit=unit, decimals=2)
        usual = self._placeholder(key, lambda one: one if one == NO_LIMIT else as_text(one))
        figure = None if value in (None, _DIFFERS) else 0.0 if value == NO_LIMIT else value
        shown = as_text(figure)

        def parse(typed: str) -> Any:
            try:
                number = typed_numbers.read(typed, unit, usual=figure or _USUAL_FIGURES.get(key))
            except InputError as error:
                raise InputError(f"{label}: {error}") from None
            return NO_LIMIT if number == 0 and key in LIMIT_KEYS else number

        self._fields[key] = _Field(shown, parse)
        title, widget = fields.title(label, unit), f"{self.key}_{key}"
        blank = _DIFFERS if value == _DIFFERS else usual
        column.text_input(title, shown, autocomplete="off", placeholder=blank, help=hint, key=widget)

    def choice(self, column: Any, key: str, options: Mapping[Any, str]) -> None:
        words = {None: self._placeholder(key, lambda one: options.get(one, "one-way")), **options}
        shown = words.get(self._entered(key), _DIFFERS)
        values = {text: value for value, text in words.items()}
        self._fields[key] = _Field(shown, values.get)
        label = _INPUTS[key].label
        offered = [_DIFFERS, *values] if shown == _DIFFERS else [*values]
        column.selectbox(label, offered, offered.index(shown), key=f"{self.key}_{key}", filter_mode=None)

    def classes(self, column: Any, key: str) -> None:
        def parse(names: list[str]) -> tuple[str, ...] | None:
            return tuple(name for name in names if name != _NO_CLASS) if names else None

        value = self._entered(key)
        shown = [] if value in (None, _DIFFERS) else [*value] or [_NO_CLASS]
        self._fields[key] = _Field(shown, parse)
        usual = self._placeholder(key, lambda names: listed(names) or _NO_CLASS)
        offered = [*self._workspace.project.scenario.class_names, _NO_CLASS]
        label, widget = _INPUTS[key].label, f"{self.key}_{key}"
        blank = _DIFFERS if value == _DIFFERS else usual
        column.multiselect(label, offered, shown, placeholder=blank, select_all=False, key=widget)

    def hazard_note(self) -> None:
        project = self._workspace.project
        noted = hazards(project.town.streets, project.scenario.edits).by_street
        notes = {noted.get(street.id, "") for street in self._streets}
        if len(notes) > 1:
            blank = "Differs. A note typed here replaces theirs."
        else:
            blank, self._initial_note = "Such as: School gate. No reversing before 9:00.", notes.pop()
        hint = (
            f"Printed on the sheets wherever a route uses the street. Up to {MOST_NOTE_LETTERS:,} characters."
        )
        label, key = describe(HazardNote)["note"].label, f"{self.key}_hazard"
        st.text_area(label, self._initial_note, height=68, placeholder=blank, help=hint, key=key)

    def apply(self) -> None:
        values: dict[str, Any] = {}
        for key, field in self._fields.items():
            if (typed := st.session_state.get(f"{self.key}_{key}", field.initial)) != field.initial:
                values[key] = None if typed is None else field.parse(typed)
        for whole, *sides in (KG_KEYS, HOMES_KEYS):
            if whole in values:  # a figure for the whole street clears those for its sides
                values |= dict.fromkeys(sides)
        rows = spread(values, self._streets)
        if (heading := _HEADINGS.get(values.get("direction", ""))) is not None:
            for row, street in zip(rows, self._streets, strict=True):
                angle = abs(turn_degrees(heading, bearing(street.points[0], street.points[-1])))
                row["direction"] = "forward" if angle <= 90 else "backward"
        note = st.session_state.get(f"{self.key}_hazard", self._initial_note)
        if values or note != self._initial_note:
            self._set(rows if values else (), None if note == self._initial_note else note)

    def reset(self) -> None:
        self._set([AS_ON_THE_MAP] * len(self._streets))

    def drop_imported(self) -> None:
        source, ids = self._workspace.project.town.streets, {street.id for street in self._streets}
        label = f"removing what was imported for {counted(len(ids), 'street')}"
        edit(self._workspace, label, lambda edits: without_imported(edits, source, ids))

    def _set(self, rows: Sequence[Mapping[str, Any]], note: str | None = None) -> None:
        """Store a row of values for each street. With no rows only the note is set, and the plan stays current."""
        source, ids = self._workspace.project.town.streets, [street.id for street in self._streets]

        def change(edits: Edits) -> Edits:
            if rows:
                edits = edit_streets(edits, source, dict(zip(ids, rows, strict=True)))
            return edits if note is None else set_hazards(edits, source, dict.fromkeys(ids, note))

        what = "edit" if rows else "hazard note"
        edit(self._workspace, f"the {what} of {counted(len(ids), 'street')}", change)


def _is_set(rows: Sequence[Mapping[str, Any]], key: str) -> bool:
    """Whether any row has this key, or one that says the same thing another way."""
    keys = with_related_keys([key])
    return any(not keys.isdisjoint(row) for row in rows)


def _common(rows: Sequence[Mapping[str, Any]], key: str) -> Any:
    """The streets' value: the sum of an amount, or the value that all share, or else _DIFFERS."""
    values = [_whole(row, key) for row in rows]
    if key in AMOUNTS and None not in values:
        return sum(values)
    return values[0] if len(set(values)) == 1 else _DIFFERS


def _whole(row: Mapping[str, Any], key: str) -> Any:
    """The row's value, added up if each side of the street has its own."""
    sides = [row.get(f"{key}_{side}") for side in ("left", "right")]
    return row.get(key) if None in sides else sum(side or 0 for side in sides)
