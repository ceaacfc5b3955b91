"""What every upload shares: columns that can be corrected, and the questions that a file raises."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar, cast

import streamlit as st

from pages.widgets.text import plain
from solver.files.spreadsheets.outcome import Miss
from solver.files.writers.text import csv_text
from solver.model.errors import InputError
from solver.readers.columns import Columns, Field, guess_columns
from solver.readers.questions import FileQuestion
from solver.readers.table import Table, as_text
from solver.readers.text import ENCODINGS, GUESSED_ENCODING_WORDS

T = TypeVar("T")
_NONE = "(none)"
_SAMPLE_ROWS, _MOST_MISSES = 5, 2000


def answers_for(key: str) -> dict[str, str]:
    """The replies so far. Make the upload's `file_id` part of `key`, so that another file starts afresh."""
    return st.session_state.setdefault(f"{key}_answers", {})


def read_or_ask(key: str, read: Callable[[dict[str, str]], T]) -> T | None:
    """The result of `read`, or None after showing its question or its complaint."""
    try:
        return read(dict(answers_for(key)))
    except FileQuestion as question:
        _ask(key, question)
    except InputError as error:
        st.error(plain(str(error)))
    return None


def remembered(slot: str, inputs: Any, work: Callable[[], T], doing: str = "Reading the file") -> T:
    """`work`, done again only when `inputs` change. Its InputError is remembered too."""
    kept = st.session_state.get(f"{slot}_kept")
    if kept is None or kept[0] != inputs:
        try:
            with st.spinner(doing):
                kept = (inputs, work(), None)
        except InputError as error:
            kept = (inputs, None, error)
        st.session_state[f"{slot}_kept"] = kept
    if kept[2]:
        raise kept[2].with_traceback(None)
    return cast(T, kept[1])


def _ask(key: str, question: FileQuestion) -> None:
    widget = f"{key}_ask_{question.key}"

    def reply(source: str) -> None:
        if given := (st.session_state[source] or "").strip():
            answers_for(key)[question.key] = given
            st.session_state[f"{key}_said_{question.key}"] = question.options.get(given, given)

    with st.container(border=True):
        st.warning(plain(str(question)), icon=":material/help:")
        if question.options:
            st.radio(
                "Your answer",
                list(question.options),
                index=None,
                format_func=lambda option: plain(question.options[option]),
                key=widget,
                on_change=reply,
                args=(widget,),
                label_visibility="collapsed",
            )
        if question.open_ended:
            st.text_input(
                "Or its EPSG code" if question.options else "EPSG code",
                placeholder="32721",
                help="The number of a map projection. Whoever made the file knows it.",
                key=f"{widget}_typed",
                on_change=reply,
                args=(f"{widget}_typed",),
            )


def show_answers(key: str) -> None:
    """What has been answered, with a way to take it back."""
    if answers := answers_for(key):
        given = "; ".join(
            st.session_state.get(f"{key}_said_{name}", reply) for name, reply in answers.items()
        )
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption(plain(f"You answered: {given}"))
            st.button("Answer again", key=f"{key}_again", type="tertiary", on_click=answers.clear)


def show_notes(key: str, notes: Sequence[str]) -> None:
    """What was skipped or guessed. A guessed alphabet can be corrected."""
    for note in notes:
        st.caption(plain(note))
    if any(GUESSED_ENCODING_WORDS in note for note in notes):
        widget = f"{key}_encoding"
        st.selectbox(
            "If letters look wrong, choose the file's alphabet",
            list(ENCODINGS),
            index=None,
            format_func=ENCODINGS.__getitem__,
            key=widget,
            on_change=lambda: answers_for(key).update(encoding=st.session_state[widget]),
        )


def choose_columns(
    table: Table, fields: Sequence[Field], key: str, *, across: int = 3, guess: Columns | None = None
) -> Columns:
    """A box for each field, set to the guess. Fields with no column are left out of the result."""
    guess = guess_columns(table, fields) if guess is None else guess
    options = [None, *table.columns]
    chosen = {}
    for start in range(0, len(fields), across):
        for place, wanted in zip(st.columns(across), fields[start : start + across], strict=False):
            chosen[wanted.key] = place.selectbox(
                wanted.label,
                options,
                options.index(guess.get(wanted.key)),
                format_func=lambda column: _NONE if column is None else column,
                placeholder=_NONE,
                key=f"{key}_{table.sheet}_column_{wanted.key}",
            )
    return {name: column for name, column in chosen.items() if column}


def show_misses(misses: Sequence[Miss], file_name: str, *, key: str | None = None) -> None:
    """Every row that is not used, and why."""
    if not misses:
        return
    rows = [(miss.where.removeprefix(f"{file_name}, "), miss.why) for miss in misses]
    with st.expander(f"Rows that are not used: {len(rows):,}", expanded=True):
        shown = [{"Where": where, "Why": why} for where, why in rows[:_MOST_MISSES]]
        st.dataframe(shown, hide_index=True, height=150)
        st.download_button(
            "Download this list",
            lambda: csv_text([("Where", "Why"), *rows]),
            "rows-not-used.csv",
            key=key and f"{key}_misses",
            on_click="ignore",
        )


def show_sample(table: Table) -> None:
    rows = table.rows[:_SAMPLE_ROWS]
    st.dataframe(
        {column: [as_text(row[at]) for row in rows] for at, column in enumerate(table.columns)},
        hide_index=True,
    )
