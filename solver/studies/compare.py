"""Two scenarios with their plans, side by side."""

from collections.abc import Iterator
from dataclasses import dataclass

from solver.model import words
from solver.model.errors import InputError
from solver.model.rates import DRIVING_KMH
from solver.studies.answer import Answer, Weight, answer
from solver.studies.costs import COMPONENTS
from solver.studies.differences import Difference, differences
from solver.studies.moves import Moves, moves
from solver.studies.noise import HOURS_SHARE, between
from solver.studies.option import Option
from solver.studies.stress import CHANCES


@dataclass(frozen=True)
class Figure:
    key: str
    label: str
    unit: str
    before: float
    after: float
    decimals: int = 0  # worth showing
    noise: float = 0.0

    @property
    def change(self) -> float:
        return self.after - self.before

    @property
    def tie(self) -> bool:
        """Whether the change is no more than another run of the search could make."""
        return abs(self.change) <= self.noise + 1e-6


@dataclass(frozen=True)
class Comparison:
    inputs: tuple[Difference, ...]
    figures: tuple[Figure, ...]
    streets: Moves
    answer: Answer | None  # None, and no figures of money, if a price is missing or the currencies differ
    notes: tuple[str, ...]


def compare(before: Option, after: Option, weight: Weight = words.weight) -> Comparison:
    figures = [*_plan_figures(before, after), *_risks(before, after)]
    verdict = None
    try:
        verdict = answer(before, after, weight)
    except InputError as error:
        notes = ("Costs are left out.", *dict.fromkeys(str(error).splitlines()))
    else:
        figures += _cost_figures(before, after)
        notes = verdict.caveats
        if verdict.saving is None:
            notes = ("The two do not collect the same waste, so a lower cost is not a saving.", *notes)
    inputs = tuple(differences(before.scenario, after.scenario))
    return Comparison(inputs, tuple(figures), moves(before.plan, after.plan), verdict, notes)


def _plan_figures(before: Option, after: Option) -> Iterator[Figure]:
    old, new = before.plan, after.plan
    yield Figure("trucks", "Trucks", "", old.trucks, new.trucks)
    yield Figure("shifts", "Shifts", "", len(old.shifts), len(new.shifts))
    yield Figure("trips", "Trips", "", old.trips, new.trips)
    hours = old.seconds / 3600, new.seconds / 3600
    noise_h = HOURS_SHARE * max(hours)
    yield Figure("hours", "Hours", "h", *hours, 1, noise_h)
    yield Figure("km", "Distance", "km", old.metres / 1000, new.metres / 1000, 1, noise_h * DRIVING_KMH)
    yield Figure("kg", "Collected", "kg", old.kg, new.kg)
    yield Figure("unserved_kg", "Left uncollected", "kg", old.unserved_kg, new.unserved_kg)


def _cost_figures(before: Option, after: Option) -> Iterator[Figure]:
    old, new, margin = before.cost, after.cost, between(before.noise, after.noise)
    money, yearly = new.currency, f"{new.currency} a year"
    yield Figure("cost", "Cost", yearly, old.total, new.total, 0, margin.cost)
    for key, label in COMPONENTS.items():
        if old.components[key] or new.components[key]:
            yield Figure(key, label, yearly, old.components[key], new.components[key])
    for key, label, was, now in (
        ("per_tonne", "Cost per tonne", old.per_tonne, new.per_tonne),
        ("per_household", "Cost per household", old.per_household, new.per_household),
    ):
        if was and now:
            yield Figure(key, label, money, was, now, 2, margin.cost * max(was / old.total, now / new.total))
    overtime = old.overtime_h_per_week, new.overtime_h_per_week
    yield Figure("overtime_h", "Hours of overtime", "h a week", *overtime, 1, margin.overtime_h_per_week)
    yield Figure("co2_t", "CO2", "t a year", old.co2_t, new.co2_t, 1, margin.co2_t)


def _risks(before: Option, after: Option) -> Iterator[Figure]:
    old, new = before.stress, after.stress
    if old and new:
        for key, label in CHANCES.items():
            was, now = (100 * getattr(test.per_shift, key) for test in (old, new))
            yield Figure(f"{key}_pct", label, "% of shifts", was, now, 0, 100 * max(old.margin, new.margin))
