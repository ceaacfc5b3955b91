"""Compare two options: their inputs, their figures, and the streets that change day or crew."""

from collections.abc import Iterator
from dataclasses import dataclass

from solver.model.errors import InputError
from solver.model.units import METRIC
from solver.studies.advice.verdict import Answer, WeightInWords, answer
from solver.studies.choice import TIE_SHARE
from solver.studies.comparing.street_moves import StreetMoves, street_moves
from solver.studies.differences import Difference, differences
from solver.studies.options.option import EXPECTED_COMPONENTS, Option, comparable
from solver.studies.stress import CHANCES


@dataclass(frozen=True)
class ComparedFigure:
    """One figure of two options, such as their trucks or their yearly cost."""

    key: str
    label: str
    unit: str
    before: float
    after: float
    decimals: int = 0  # worth showing
    noise: float = 0.0  # the change up to which it is a tie

    @property
    def change(self) -> float:
        return self.after - self.before

    @property
    def tie(self) -> bool:
        """Whether the change is too small to rely on."""
        return abs(self.change) <= self.noise + 1e-6


@dataclass(frozen=True)
class Comparison:
    """Everything in which two options differ."""

    inputs: tuple[Difference, ...]
    figures: tuple[ComparedFigure, ...]
    streets: StreetMoves
    answer: Answer | None  # None, and no figures of money, if a price is missing or the currencies differ
    notes: tuple[str, ...]


def compare(before: Option, after: Option, weight: WeightInWords = METRIC.weight) -> Comparison:
    """Compare two options. Costs are left out, with a note, if they cannot be set side by side."""
    before, after = comparable([before, after])
    figures = [*_plan_figures(before, after), *_risks(before, after)]
    verdict = None
    try:
        verdict = answer(before, after, weight)
    except InputError as error:
        notes = ("Costs are left out.", *dict.fromkeys(str(error).splitlines()))
    else:
        figures += _cost_figures(before, after, verdict.noise)
        notes = verdict.caveats
        if verdict.saving is None:
            notes = ("The two do not collect the same waste, so a lower cost is not a saving.", *notes)
    inputs = tuple(differences(before.scenario, after.scenario))
    return Comparison(inputs, tuple(figures), street_moves(before.plan, after.plan), verdict, notes)


def _plan_figures(before: Option, after: Option) -> Iterator[ComparedFigure]:
    old, new = before.plan, after.plan
    yield ComparedFigure("trucks", "Trucks", "", old.trucks, new.trucks)
    yield ComparedFigure("shifts", "Shifts", "", len(old.shifts), len(new.shifts))
    yield ComparedFigure("trips", "Trips", "", old.trips, new.trips)
    yield _measured("hours", "Hours", "h", old.seconds / 3600, new.seconds / 3600)
    yield _measured("km", "Distance", "km", old.metres / 1000, new.metres / 1000)
    yield ComparedFigure("kg", "Collected", "kg", old.kg, new.kg)
    yield ComparedFigure("unserved_kg", "Left uncollected", "kg", old.unserved_kg, new.unserved_kg)


def _cost_figures(before: Option, after: Option, margin: float) -> Iterator[ComparedFigure]:
    """`margin` is the yearly difference up to which the two tie."""
    old, new = before.cost, after.cost
    money, yearly = new.currency, f"{new.currency} a year"
    if after.stress:
        was, now = before.expected_cost, after.expected_cost
        yield ComparedFigure("expected_cost", "Cost", yearly, was, now, noise=margin)
    label = "Cost if every day were average" if after.stress else "Cost"
    yield ComparedFigure("cost", label, yearly, old.total, new.total, noise=margin)
    old_parts, new_parts = before.expected_components, after.expected_components
    for key, label in EXPECTED_COMPONENTS.items():
        if old_parts[key] or new_parts[key]:
            yield ComparedFigure(key, label, yearly, old_parts[key], new_parts[key])
    for key, label, first, second in (
        ("per_tonne", "Cost per tonne", before.expected_per_tonne, after.expected_per_tonne),
        ("per_household", "Cost per household", before.expected_per_household, after.expected_per_household),
    ):
        if first and second:
            noise = TIE_SHARE * max(first, second) if margin else 0
            yield ComparedFigure(key, label, money, first, second, 2, noise)
    was, now = before.overtime_h_per_week, after.overtime_h_per_week
    yield _measured("overtime_h", "Hours of overtime", "h a week", was, now)
    yield _measured("co2_t", "CO2", "t a year", old.co2_t, new.co2_t)


def _measured(key: str, label: str, unit: str, before: float, after: float) -> ComparedFigure:
    return ComparedFigure(key, label, unit, before, after, 1, TIE_SHARE * max(before, after))


def _risks(before: Option, after: Option) -> Iterator[ComparedFigure]:
    old, new = before.stress, after.stress
    if old and new:
        margin = 100 * max(old.margin, new.margin)
        was, now = 100 * old.on_time, 100 * new.on_time
        yield ComparedFigure("on_time_pct", "Finishes on time", "% of shifts", was, now, noise=margin)
        for key, label in CHANCES.items():
            was, now = (100 * getattr(test.per_shift, key) for test in (old, new))
            yield ComparedFigure(f"{key}_pct", label, "% of shifts", was, now, noise=margin)
