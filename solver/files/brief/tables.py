"""A brief's figures as text. The PDF and the HTML file both print these, so they cannot disagree."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from solver.files.brief.content import Brief, Entry
from solver.files.paper.sheet import Table
from solver.model import words
from solver.studies.costs import COMPONENTS


class Tile(NamedTuple):
    label: str
    value: str
    detail: str


_STANDINGS = {"chosen": "Recommended", "tied": "As cheap", "dearer": "Not cheapest", "set_aside": "Set aside"}


def rounded(brief: Brief, amount: float) -> float:
    """To the fourth digit of the dearest option's cost, so that all amounts are equally coarse."""
    return _step(brief) * round(amount / _step(brief))


def money(brief: Brief, amount: float) -> str:
    return f"{rounded(brief, amount):z,.0f}"


def tiles(brief: Brief, entry: Entry) -> list[Tile]:
    cost, plan, currency = entry.option.cost, entry.option.plan, brief.currency
    base = brief.baseline if brief.baseline is not entry else None

    def versus(show: Callable[[Entry], str], otherwise: str) -> str:
        return f"Baseline: {show(base)}" if base else otherwise

    def overrun(one: Entry) -> str:
        return words.chance(one.stress.per_shift.overrun)

    def co2(one: Entry) -> str:
        return f"{one.option.cost.co2_t:,.1f} t"

    per_home = f"{currency} {cost.per_household:,.2f} a household" if cost.per_household else ""
    first = Tile("Cost a year", words.about(cost.total, currency, 3), per_home)
    if base and entry.answer and (saving := entry.answer.saving):
        label = "Saves a year, about" if saving > 0 else "Costs more a year, about"
        first = Tile(label, words.about(abs(saving), currency), "Against the baseline")
    elif entry.standing == "set_aside" and plan.unserved_kg:
        left = brief.measures.weight(_left_kg(entry))
        first = Tile("Left uncollected a week", left, f"The rest costs {first.value}")
    shifts = f"{words.count(len(plan.shifts), 'shift')} in all"
    return [
        first,
        Tile(
            "Trucks",
            f"{plan.trucks:,}",
            versus(lambda one: f"{one.option.plan.trucks:,}", words.opening(shifts)),
        ),
        Tile("Shifts that run past the limit", overrun(entry), versus(overrun, "In the stress test")),
        Tile("CO2 a year", co2(entry), versus(co2, "From fuel and electricity")),
    ]


def options_table(brief: Brief, entries: Sequence[Entry]) -> Table:
    """One row for each of `entries`."""
    columns: dict[str, Callable[[Entry], str]] = {
        "Option": lambda one: one.label,
        "Trucks": lambda one: f"{one.option.plan.trucks:,}",
        f"Cost a year ({brief.currency})": lambda one: money(brief, one.option.cost.total),
    }
    if brief.baseline:
        columns["Against the baseline"] = lambda one: _against(brief, one)
    columns |= {
        "Overtime a week": lambda one: f"{one.option.cost.overtime_h_per_week:,.1f} h",
        "Shifts past the limit": lambda one: words.chance(one.stress.per_shift.overrun),
        "CO2 a year": lambda one: f"{one.option.cost.co2_t:,.1f} t",
    }
    if any(one.option.plan.unserved_kg for one in brief.entries):
        columns["Uncollected a week"] = lambda one: brief.measures.weight(_left_kg(one))
    columns["Verdict"] = lambda one: _STANDINGS[one.standing]
    return Table(tuple(columns), tuple(tuple(show(one) for show in columns.values()) for one in entries))


def cost_table(brief: Brief, entry: Entry) -> Table:
    pair, measures = _with_baseline(brief, entry), brief.measures
    costs = [one.option.cost for one in pair]

    def share(amount: float | None, factor: float = 1) -> str:
        return "none" if amount is None else f"{amount * factor:,.2f}"

    columns = [_adding_up(brief, cost.components) for cost in costs]
    rows = [
        (label, *(f"{column[key]:,}" for column in columns))
        for key, label in COMPONENTS.items()
        if any(cost.components[key] for cost in costs)
    ]
    totals = [
        ("Total", *(money(brief, cost.total) for cost in costs)),
        (f"For each {measures.ton}", *(share(cost.per_tonne, measures.ton_kg / 1000) for cost in costs)),
        ("For each household", *(share(cost.per_household) for cost in costs)),
    ]
    return Table((f"{brief.currency} a year", *(one.label for one in pair)), (*rows, *totals), len(rows))


def risk_table(brief: Brief, entry: Entry) -> Table:
    pair, unplanned = _with_baseline(brief, entry), f"Unplanned overtime, {brief.currency} a year"
    lines: dict[str, Callable[[Entry], str]] = {
        "Shifts with overtime": lambda one: words.chance(one.stress.per_shift.overtime),
        "Shifts that run past the limit": lambda one: words.chance(one.stress.per_shift.overrun),
        "Shifts with an extra landfill trip": lambda one: words.chance(one.stress.per_shift.extra_trip),
    }
    if any(site.closes for one in pair for site in one.option.scenario.landfills):
        lines["Shifts that miss closing time"] = lambda one: words.chance(one.stress.per_shift.missed_closing)
    lines |= {
        "Longest shift on a bad day (1 in 20)": lambda one: words.duration(
            round(max((risk.bad_day_s for risk in one.stress.shifts), default=0) / 60)
        ),
        "All overtime a week, on average": lambda one: f"{one.stress.overtime_h_per_week:,.1f} h",
        unplanned: lambda one: money(brief, one.option.further_overtime or 0),
        "A truck out: days with waste left": lambda one: words.chance(one.stress.truck_out.waste_left),
        "A truck out: waste left, on average": lambda one: brief.measures.weight(
            one.stress.truck_out.left_kg
        ),
    }
    return Table(
        (f"Over {entry.stress.days:,} days", *(one.label for one in pair)),
        tuple((label, *map(show, pair)) for label, show in lines.items()),
    )


def _step(brief: Brief) -> int:
    dearest = max(entry.option.cost.total for entry in brief.entries)
    return 10 ** max(math.floor(math.log10(max(dearest, 1))) - 3, 0)


def _adding_up(brief: Brief, amounts: dict[str, float]) -> dict[str, int]:
    """Each rounded up or down so that they add up to the rounded total, because somebody will check."""
    step = _step(brief)
    down = {key: step * int(amount // step) for key, amount in amounts.items()}
    short = round((rounded(brief, sum(amounts.values())) - sum(down.values())) / step)
    up = sorted(amounts, key=lambda key: down[key] - amounts[key])[:short]
    return {key: amount + step * (key in up) for key, amount in down.items()}


def _with_baseline(brief: Brief, entry: Entry) -> list[Entry]:
    return [brief.baseline, entry] if brief.baseline and brief.baseline is not entry else [entry]


def _left_kg(entry: Entry) -> float:
    return entry.option.unserved_share * entry.option.waste_kg_per_week


def _against(brief: Brief, entry: Entry) -> str:
    if not (entry.answer and brief.baseline):
        return "baseline"
    if not entry.answer.saving:
        return {"tie": "a tie", "leaves_waste": "leaves waste"}.get(entry.answer.verdict, "other waste")
    # From the rounded costs, so that a reader who subtracts them gets the same.
    change = rounded(brief, entry.option.cost.total) - rounded(brief, brief.baseline.option.cost.total)
    return f"{change:+,.0f}".replace("-", "\N{MINUS SIGN}")
