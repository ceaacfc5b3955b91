"""Work out the data of the brief's cost and risk charts, for its PDF and its HTML file alike."""

from collections.abc import Sequence
from typing import NamedTuple

from solver.files.brief import tables
from solver.files.brief.content import Brief, BriefOption
from solver.model.palette import BRAND, NEUTRAL, PRINTED_ROUTES
from solver.model.text import words
from solver.studies.options.option import EXPECTED_COMPONENTS
from solver.studies.stress import CHANCES


class KeyEntry(NamedTuple):
    """One colour in the key of a chart or a map."""

    label: str
    colour: str


#: The colour of each kind of bar.
BAR_COLOURS = {
    "Recommended": BRAND,
    "Baseline": "#46525e",
    "Other options": NEUTRAL,
    "Other amounts of waste": NEUTRAL,
    "Set aside": "#e3d5c0",
}
#: The mark across each bar at the lower bound on its cost.
LOWER_BOUND = KeyEntry("No plan costs less", "#d98a1f")
RISK_TITLE = "Chance that a shift…"
_RISK_COLOURS = {
    "overtime": PRINTED_ROUTES[4],
    "overrun": PRINTED_ROUTES[1],
    "extra_trip": PRINTED_ROUTES[0],
    "missed_closing": PRINTED_ROUTES[3],
}


class ChartLine(NamedTuple):
    """One risk, across the options."""

    label: str
    colour: str
    chances: list[float]  # one for each option


class Bar(NamedTuple):
    """A labelled bar, with the figure that is printed at its end."""

    label: str
    size: float
    text: str
    colour: str


def cost_bars(brief: Brief) -> list[Bar]:
    """The parts of a lone plan's cost, the largest first. It has no other plan to be charted against."""
    parts = tables.cost_parts(brief, brief.featured)
    by_size = sorted(parts.items(), key=lambda part: -part[1])
    return [Bar(EXPECTED_COMPONENTS[key], amount, f"{amount:,}", BRAND) for key, amount in by_size if amount]


def risk_bars(brief: Brief) -> list[Bar]:
    """Each chance of a lone plan."""
    lines = risk_lines([brief.featured])
    return [Bar(line.label, line.chances[0], words.chance(line.chances[0]), line.colour) for line in lines]


def bar_kind(brief: Brief, entry: BriefOption) -> str:
    """The option's key in BAR_COLOURS."""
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
    return all(len(value) == 1 and isinstance(value[0], int | float) for value in values)


def risk_lines(entries: Sequence[BriefOption]) -> list[ChartLine]:
    closes = any(entry.has_closing_times for entry in entries)
    keys = [key for key in CHANCES if closes or key != "missed_closing"]
    chances = {key: [getattr(entry.stress.per_shift, key) for entry in entries] for key in keys}
    return [ChartLine(CHANCES[key], _RISK_COLOURS[key], chances[key]) for key in keys]
