"""The steps that every upload shares: asking about ambiguities, choosing columns, and listing unused rows.

Each function's `key` stands for one uploaded file. Make its `file_id` part of it, so that another starts afresh.
"""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

import streamlit as st

from pages.widgets import blocks, downloads
from pages.widgets.memo import remembered
from pages.widgets.text import plain
from solver.files.spreadsheets.outcome import Miss
from solver.model.errors import InputError
from solver.readers.columns import Columns, Field, guess_columns
from solver.readers.questions import FileQuestion
from solver.readers.table import Table, as_text
from solver.readers.text import ENCODINGS, GUESSED_ENCODING_WORDS

T = TypeVar("T")
_NONE = "(none)"
_SAMPLE_ROWS = 5
_MOST_MISSES = 2000

#: The user's answers to a file's questions, by the key of each question.
Answers = dict[str, str]


def times_emptied(name: str) -> int:
    """Make this part of the key of a file uploader or a field, which `empty` then replaces by a blank one."""
    return st.session_state.get(f"{name}_emptied", 0)


def empty(name: str) -> None:
    st.session_state[f"{name}_emptied"] = times_emptied(name) + 1


def answers_for(key: str) -> Answers:
    return st.session_state.setdefault(f"{key}_answers", {})


def read_or_ask(key: str, read: Callable[[Answers], T]) -> T | None:
    """Return what `read` makes of the file, or None after showing its question or its error."""
    try:
        return read(dict(answers_for(key)))
    except FileQuestion as question:
        _ask(key, question)
    except InputError as error:
        blocks.error(error)
    return None


def read_once(key: str, slot: str, inputs: Any, read: Callable[[Answers], T]) -> T | None:
    """As `read_or_ask`, but the file is read again only when `inputs` or the answers change."""
    return read_or_ask(key, lambda answers: remembered(slot, (key, inputs, answers), lambda: read(answers)))


def open_table(key: str, slot: str, read: Callable[[Answers], Table]) -> Table | None:
    """As `read_once`, for a table that depends on no answer but those about its sheet and its encoding."""

    def opened(answers: Answers) -> Table:
        relevant: Answers = {name: answers[name] for name in ("sheet", "encoding") if name in answers}
        return remembered(slot, (key, relevant), lambda: read(relevant))

    return read_or_ask(key, opened)


def _ask(key: str, question: FileQuestion) -> None:
    widget = f"{key}_ask_{question.key}"

    def reply(source: str) -> None:
        if given := (st.session_state[source] or "").strip():
            answers_for(key)[question.key] = given
            st.session_state[f"{key}_answer_in_words_{question.key}"] = question.options.get(given, given)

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
            label = "Or its EPSG code" if question.options else "EPSG code"
            hint = "The number of a map projection. Whoever made the file knows it."
            field = f"{widget}_typed"
            st.text_input(label, placeholder="32721", help=hint, key=field, on_change=reply, args=(field,))


def show_answers(key: str) -> None:
    """Show what has been answered, with a button that takes it back."""
    if answers := answers_for(key):
        given = [st.session_state.get(f"{key}_answer_in_words_{name}", answers[name]) for name in answers]
        with blocks.row():
            st.caption(plain(f"You answered: {'; '.join(given)}"))
            st.button("Answer again", key=f"{key}_again", type="tertiary", on_click=answers.clear)


def show_notes(key: str, notes: Sequence[str]) -> None:
    """Show what was skipped or guessed. A guessed encoding can be corrected."""
    blocks.captions(notes)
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
    """Ask which column holds each field, starting from a guess. Fields with no column are left out."""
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
    """List every row that is not used, and why."""
    if not misses:
        return
    heads, rows = ("Where", "Why"), [(miss.where.removeprefix(f"{file_name}, "), miss.why) for miss in misses]
    with st.expander(f"Rows that are not used: {len(rows):,}", expanded=True):
        blocks.table(rows[:_MOST_MISSES], heads, height=150)
        button_key = key and f"{key}_misses"
        downloads.csv_button("Download this list", [heads, *rows], "rows-not-used.csv", button_key)


def show_sample(table: Table) -> None:
    rows = table.rows[:_SAMPLE_ROWS]
    blocks.table({column: [as_text(row[at]) for row in rows] for at, column in enumerate(table.columns)})
