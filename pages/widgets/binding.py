"""Tie a widget to a value, in such a way that only what the user does is reported as a change.

A browser loads each kind of widget when it first needs it. One that is given its value once, through the
session, can miss it, come up blank and report the blank. So a widget is told its value on every run.
"""

import secrets
from collections.abc import Callable, Collection, Mapping
from typing import Any

import streamlit as st


def bind_widget(
    name: str,
    shown: Any,
    on_entry: Callable[[Any], None],
    is_same: Callable[[Any], bool] = lambda _: False,
) -> dict[str, Any]:
    """The `key` and `on_change` of a widget, which must also be given `shown` as its default.

    When the widget holds anything else, it is replaced by a new one under another key, so that no earlier
    state can come back. `is_same` accepts another spelling of `shown`, which is then left as it was typed.
    """
    session = st.session_state
    keys = session.setdefault("bound_keys", {})
    key = keys.get(name)
    if key is None or key not in session or not (session[key] == shown or is_same(session[key])):
        key = keys[name] = f"{name}-{secrets.token_hex(4)}"

    def report() -> None:
        nonlocal shown  # a run that is cut short leaves this handler in place for the next entry
        if session[key] != shown:
            shown = session[key]
            on_entry(shown)

    return {"key": key, "on_change": report}


def bound_radio(
    label: str, name: str, options: Mapping[Any, str], value: Any, on_entry: Callable[[Any], None]
) -> None:
    """A row of radio buttons that shows `value`. `options` gives the words for each value, which may be None."""
    values = {words: option for option, words in options.items()}
    binding = bind_widget(name, options[value], lambda words: on_entry(values[words]))
    st.radio(label, list(values), list(options).index(value), horizontal=True, **binding)


def key_with_value(key: str, value: Any) -> str:
    """Make the widget with this key show `value`, and return the key. For choices that only change the view."""
    st.session_state[key] = value
    return key


def key_within(key: str, options: Collection[Any], default: Any) -> str:
    """As `key_with_value`, with the widget's last value if that is still among `options`, or else `default`."""
    last = st.session_state.get(key)
    return key_with_value(key, last if last in options else default)
