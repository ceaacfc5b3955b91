"""What a brief's two charts show, for paper and screen alike."""

from collections.abc import Sequence
from typing import NamedTuple

from solver.files.brief.content import Brief, Entry
from solver.files.maps import COLOURS
from solver.studies.stress import CHANCES

#: What a bar's colour means.
BARS = {"Recommended": "#0b6e5f", "Baseline": "#46525e", "Other options": "#9db7c9", "Set aside": "#e3d5c0"}
#: The mark across each bar at the lower bound on its cost: its label and its colour.
BOUND = ("No plan costs less", "#d98a1f")
_RISK_COLOURS = {
    "overtime": COLOURS[4],
    "overrun": COLOURS[1],
    "extra_trip": COLOURS[0],
    "missed_closing": COLOURS[3],
}


class Line(NamedTuple):
    label: str
    colour: str
    chances: list[float]  # one for each option


def bar_kind(brief: Brief, entry: Entry) -> str:
    """A key of BARS."""
    if entry.standing in ("chosen", "set_aside"):
        return "Recommended" if entry.standing == "chosen" else "Set aside"
    return "Baseline" if entry is brief.baseline else "Other options"


def risk_lines(entries: Sequence[Entry]) -> list[Line]:
    closes = any(site.closes for entry in entries for site in entry.option.scenario.landfills)
    return [
        Line(label, _RISK_COLOURS[key], [getattr(entry.stress.per_shift, key) for entry in entries])
        for key, label in CHANCES.items()
        if closes or key != "missed_closing"
    ]
