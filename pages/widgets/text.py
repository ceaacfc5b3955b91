"""Escape outside text so that it is not read as Markdown, and put counts and durations into words."""

import re
from collections.abc import Iterable

from solver.model.text.words import counted
from solver.model.text.words import duration as shift_length

__all__ = ["bullets", "counted", "duration", "plain", "shift_length", "shortened"]

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
#: Links, e-mail addresses, emoji, icons and arrows are recognised even when their marks are escaped.
_STILL_ACTIVE = re.compile(r"(?<=:)(?=/|[\w+/-]+:)|(?<=www)(?=\.)|(?<=@)|(?<=[<>-])(?=[>=-])", re.IGNORECASE)
_WORD_JOINER = "\u2060"


def plain(text: str) -> str:
    """Markdown that shows `text` as it is. Every name and message from a map or a user goes through it."""
    escaped = _PUNCTUATION.sub(r"\\\g<0>", _STILL_ACTIVE.sub(_WORD_JOINER, text))
    return "  \n".join(line.strip() for line in escaped.splitlines())


def shortened(text: str, most_letters: int) -> str:
    return text if len(text) <= most_letters else f"{text[: most_letters - 1]}…"


def bullets(sentences: Iterable[str]) -> str:
    """A Markdown list of escaped sentences."""
    return "\n".join(f"- {plain(sentence)}" for sentence in sentences)


def duration(seconds: float) -> str:
    """To the nearest minute: "7 h 05 min"."""
    hours, minutes = divmod(round(seconds / 60), 60)
    return f"{hours:,} h {minutes:02d} min"
