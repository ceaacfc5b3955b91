"""What a brief's two charts show, for paper and screen alike."""

from collections.abc import Sequence
from typing import NamedTuple

from solver.files.brief import tables
from solver.files.brief.content import Brief, BriefOption
from solver.model.palette import PRINTED_ROUTES
from solver.model.text import words
from solver.studies.options.option import EXPECTED_COMPONENTS
from solver.studies.stress import CHANCES

#: What a bar's colour means.
BARS = {
    "Recommended": "#0b6e5f",
    "Baseline": "#46525e",
    "Other options": "#9db7c9",
    "Other amounts of waste": "#9db7c9",
    "Set aside": "#e3d5c0",
}
#: The mark across each bar at the lower bound on its cost: its label and its colour.
BOUND = ("No plan costs less", "#d98a1f")
_RISK_COLOURS = {
    "overtime": PRINTED_ROUTES[4],
    "overrun": PRINTED_ROUTES[1],
    "extra_trip": PRINTED_ROUTES[0],
    "missed_closing": PRINTED_ROUTES[3],
}


class ChartLine(NamedTuple):
    label: str
    colour: str
    chances: list[float]  # one for each option


class Bar(NamedTuple):
    label: str
    size: float
    text: str
    colour: str


def cost_bars(brief: Brief) -> list[Bar]:
    """For a lone plan, which has no other to be charted against: the parts of its cost, the largest first."""
    parts = tables.cost_parts(brief, brief.featured)
    return [
        Bar(EXPECTED_COMPONENTS[key], amount, f"{amount:,}", BARS["Recommended"])
        for key, amount in sorted(parts.items(), key=lambda part: -part[1])
        if amount
    ]


def risk_bars(brief: Brief) -> list[Bar]:
    """For a lone plan: each chance."""
    return [
        Bar(line.label, line.chances[0], words.chance(line.chances[0]), line.colour)
        for line in risk_lines([brief.featured])
    ]


def bar_kind(brief: Brief, entry: BriefOption) -> str:
    """A key of BARS."""
    if not brief.recommendation.is_a_choice:
        return "Baseline" if entry is brief.featured else "Other amounts of waste"
    if entry.standing in ("chosen", "set_aside"):
        return "Recommended" if entry.standing == "chosen" else "Set aside"
    return "Baseline" if entry is brief.baseline else "Other options"


def lie_on_a_scale(entries: Sequence[BriefOption]) -> bool:
    """Whether a line from one option to the next means something: they are the rising values of one input."""
    values = [entry.option.values for entry in entries if entry.option.values]
    if len(values) < 3:
        return len(entries) > 2 and len({entry.option.shift_min for entry in entries}) == len(entries)
    return all(len(own) == 1 and isinstance(own[0], int | float) for own in values)


def risk_lines(entries: Sequence[BriefOption]) -> list[ChartLine]:
    closes = any(site.closes for entry in entries for site in entry.option.scenario.landfills)
    return [
        ChartLine(label, _RISK_COLOURS[key], [getattr(entry.stress.per_shift, key) for entry in entries])
        for key, label in CHANCES.items()
        if closes or key != "missed_closing"
    ]
