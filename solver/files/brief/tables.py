"""Format the brief's tables and headline figures as text. Its PDF and HTML file both print these, so they agree."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from solver.files.brief.content import Brief, BriefOption
from solver.files.pdf.document import PrintedTable
from solver.files.reports.stress import bad_days, rounded_duration
from solver.model.text import words
from solver.studies.options.option import EXPECTED_COMPONENTS


class Tile(NamedTuple):
    """A headline figure in a box."""

    label: str
    value: str
    detail: str


_STANDINGS = {"chosen": "Recommended", "tied": "As cheap", "dearer": "Not cheapest", "set_aside": "Set aside"}
_REASONS = {"tangled": "Tangled routes", "small_saving": "Saves too little"}
PARTS_NOTE = "Heavy and slow days add overtime and landfill trips to the lines above. Amounts are rounded."


def rounded(brief: Brief, amount: float) -> float:
    """Round an amount to the fourth digit of the dearest option's cost, so that all are equally coarse."""
    return _rounding_step(brief) * round(amount / _rounding_step(brief))


def _money(brief: Brief, amount: float) -> str:
    return f"{rounded(brief, amount):z,.0f}"


def least_cost(brief: Brief, entry: BriefOption) -> int:
    """The lower bound, rounded down so that it still holds."""
    return _rounding_step(brief) * int(entry.option.lower_bound_cost // _rounding_step(brief))


def _co2(brief: Brief, entry: BriefOption) -> str:
    return brief.units.weight(1000 * entry.option.cost.co2_t)


def cost_heading(brief: Brief) -> str:
    return f"Cost a year ({brief.currency})"


def options_heading(brief: Brief) -> str:
    return "The options" if brief.recommendation.is_a_choice else "The figures"


def options_note(brief: Brief) -> str:
    sentences = ["Costs allow for heavy and slow days."]
    if brief.is_named_by_shift and len(brief.entries) > 1:
        sentences.insert(0, "Each option is the longest that a shift may last.")
    if any(entry.answer and entry.answer.verdict == "tie" for entry in brief.entries):
        sentences.append("A tie is the same trucks at about the same cost.")
    return " ".join(sentences)


def tiles(brief: Brief, entry: BriefOption) -> list[Tile]:
    """An option's four headline figures, each with the baseline's if there is one."""
    option, plan, currency = entry.option, entry.option.plan, brief.currency
    base = brief.baseline if brief.baseline is not entry else None

    def versus(show: Callable[[BriefOption], str], otherwise: str) -> str:
        return f"Baseline: {show(base)}" if base else otherwise

    per_home = option.expected_per_household
    detail = f"{currency} {per_home:,.2f} a household" if per_home else ""
    first = Tile("Cost a year", words.about(option.expected_cost, currency, 3), detail)
    if base and entry.answer and (saving := entry.answer.saving):
        label = "Saves a year, about" if saving > 0 else "Costs more a year, about"
        first = Tile(label, words.about(abs(saving), currency), "Against the baseline")
    elif entry.standing == "set_aside" and plan.unserved_kg:
        left = brief.units.weight(option.unserved_kg_per_week)
        first = Tile("Left uncollected a week", left, f"The rest costs {first.value}")
    shifts = words.capitalised(f"{words.count(len(plan.shifts), 'shift')} in all")
    return [
        first,
        Tile("Trucks", f"{plan.trucks:,}", versus(lambda one: f"{one.option.plan.trucks:,}", shifts)),
        Tile("Shifts that finish on time", _on_time(entry), versus(_on_time, "With heavy and slow days")),
        Tile("CO2 a year", _co2(brief, entry), versus(partial(_co2, brief), "From fuel and electricity")),
    ]


def options_table(brief: Brief, entries: Sequence[BriefOption]) -> PrintedTable:
    """The options side by side, with a row for each of `entries`."""
    columns: dict[str, Callable[[BriefOption], str]] = {
        "Option": lambda one: one.label,
        "Trucks": lambda one: f"{one.option.plan.trucks:,}",
        cost_heading(brief): lambda one: _money(brief, one.option.expected_cost),
    }
    if brief.baseline:
        columns["Against the baseline"] = lambda one: _against_baseline(brief, one)
    columns |= {
        "Overtime a week": lambda one: f"{one.option.overtime_h_per_week:,.1f} h",
        "Shifts on time": _on_time,
        "CO2 a year": partial(_co2, brief),
    }
    if any(one.option.plan.unserved_kg for one in brief.entries):
        columns["Uncollected a week"] = lambda one: brief.units.weight(one.option.unserved_kg_per_week)
    if brief.recommendation.is_a_choice:
        columns["Verdict"] = lambda one: _verdict(brief, one)
    rows = (tuple(show(one) for show in columns.values()) for one in entries)
    return PrintedTable(tuple(columns), tuple(rows))


def cost_table(brief: Brief, entry: BriefOption) -> PrintedTable:
    """The parts of an option's yearly cost, beside the baseline's."""
    pair, units = _with_baseline(brief, entry), brief.units
    options = [one.option for one in pair]

    def per_unit(amount: float | None, factor: float = 1) -> str:
        return "none" if amount is None else f"{amount * factor:,.2f}"

    columns = [cost_parts(brief, one) for one in pair]
    charged = [key for key in EXPECTED_COMPONENTS if any(column[key] for column in columns)]
    rows = [(EXPECTED_COMPONENTS[key], *(f"{column[key]:,}" for column in columns)) for key in charged]
    per_ton = (per_unit(one.expected_per_tonne, units.tonnage.size / 1000) for one in options)
    totals = [
        ("Total", *(_money(brief, one.expected_cost) for one in options)),
        (f"For each {units.ton_name}", *per_ton),
        ("For each household", *(per_unit(one.expected_per_household) for one in options)),
        ("No plan costs less than", *(f"{least_cost(brief, one):,}" for one in pair)),
    ]
    head = f"{brief.currency} a year", *(one.label for one in pair)
    return PrintedTable(head, (*rows, *totals), total=len(rows))


def risk_table(brief: Brief, entry: BriefOption) -> PrintedTable:
    """An option's stress test, beside the baseline's."""
    pair = _with_baseline(brief, entry)

    def bad_day(one: BriefOption) -> str:
        """A baseline may have been asked for another share of days on time."""
        length, percentile = rounded_duration(one.stress.long_day_s), one.stress.percentile
        return length if percentile == entry.stress.percentile else f"{length} ({100 - percentile:g}%)"

    lines: dict[str, Callable[[BriefOption], str]] = {
        "Longest shift on a usual day": lambda one: rounded_duration(one.stress.usual_day_s),
        f"On a bad day ({bad_days(entry.stress)})": bad_day,
        "Shifts with overtime": lambda one: words.chance(one.stress.per_shift.overtime),
        "Shifts that run past the limit": lambda one: words.chance(one.stress.per_shift.overrun),
        "Shifts with an extra landfill trip": lambda one: words.chance(one.stress.per_shift.extra_trip),
    }
    if any(one.has_closing_times for one in pair):
        lines["Shifts that miss closing time"] = lambda one: words.chance(one.stress.per_shift.missed_closing)
    lines |= {
        "A truck out: days with waste left": lambda one: words.chance(one.stress.truck_out.waste_left),
        "A truck out: waste left, on average": lambda one: brief.units.weight(one.stress.truck_out.left_kg),
    }
    head = f"Over {entry.stress.days:,} days", *(one.label for one in pair)
    return PrintedTable(head, tuple((label, *map(show, pair)) for label, show in lines.items()))


def _rounding_step(brief: Brief) -> int:
    dearest = max(entry.option.expected_cost for entry in brief.entries)
    return 10 ** max(math.floor(math.log10(max(dearest, 1))) - 3, 0)


def cost_parts(brief: Brief, entry: BriefOption) -> dict[str, int]:
    """The parts of the cost, each rounded up or down so that they add up to the total: somebody will check."""
    step, amounts = _rounding_step(brief), entry.option.expected_components
    down = {key: step * int(amount // step) for key, amount in amounts.items()}
    steps_short = round((rounded(brief, sum(amounts.values())) - sum(down.values())) / step)
    up = sorted(amounts, key=lambda key: down[key] - amounts[key])[:steps_short]
    return {key: amount + step if key in up else amount for key, amount in down.items()}


def _with_baseline(brief: Brief, entry: BriefOption) -> list[BriefOption]:
    return [brief.baseline, entry] if brief.baseline and brief.baseline is not entry else [entry]


def _on_time(entry: BriefOption) -> str:
    return words.chance(entry.stress.on_time)


def _verdict(brief: Brief, entry: BriefOption) -> str:
    reason = brief.recommendation.reasons.get(entry.option, "")
    return _REASONS.get(reason) or _STANDINGS[entry.standing]


def _against_baseline(brief: Brief, entry: BriefOption) -> str:
    if not (entry.answer and brief.baseline):
        return "baseline"
    if entry.answer.verdict in ("tie", "leaves_waste"):
        return "a tie" if entry.answer.verdict == "tie" else "leaves waste"
    if entry.answer.verdict == "other_work" and brief.recommendation.is_a_choice:
        return "other waste"
    # From the rounded costs, so that a reader who subtracts them gets the same.
    change = rounded(brief, entry.option.expected_cost) - rounded(brief, brief.baseline.option.expected_cost)
    return f"{change:+,.0f}".replace("-", "\N{MINUS SIGN}") if change else "the same"
