"""A plan's yearly cost as costs.json, costs.csv and a few lines of text. docs/costs.md describes them."""

from collections.abc import Iterable
from dataclasses import asdict, replace

from solver.files.writers.text import Cell, aligned, csv_text, json_text
from solver.model.inputs import cost_inputs
from solver.model.pricing.objective import cost_of_variation
from solver.model.text import words
from solver.studies.costs import COMPONENTS
from solver.studies.options.option import EXPECTED_COMPONENTS, Option

_TOTALS = (
    "total",
    "components",
    "per_tonne",
    "per_household",
    "co2_t",
    "litres",
    "kwh",
    "overtime_h_per_week",
)


_OF_THE_OPTION = (
    "expected_cost",
    "cost_of_variation",
    "expected_per_tonne",
    "expected_per_household",
    "lower_bound_cost",
)


def costs_json(option: Option) -> str:
    """With every input that went into the cost, and where it came from."""
    inputs = [
        {
            "key": ".".join(map(str, item.path)),
            "group": item.group,
            "label": item.label,
            "value": item.value,
            "unit": item.unit,
            "basis": item.basis,
            "source": "" if item.basis == "given" else item.default.source,
        }
        for item in cost_inputs(option.scenario)
    ]
    cost = option.cost
    totals = {key: getattr(cost, key) for key in _TOTALS} | {
        key: getattr(option, key) for key in _OF_THE_OPTION
    }
    return json_text({"currency": cost.currency, **totals, **asdict(cost), "inputs": inputs})


def costs_csv(option: Option) -> str:
    """One row for each vehicle class in use. `total` is for average days, and the expected costs add up to its own."""
    head = ("vehicle_class", "trucks", "currency", "total", *COMPONENTS, "litres", "kwh", "co2_t")
    rows: Iterable[tuple[Cell, ...]] = (
        (
            part.name,
            part.trucks,
            option.cost.currency,
            part.total,
            *part.components.values(),
            part.litres,
            part.kwh,
            part.co2_t,
            part.total + _added_by_variation(option, part.name),
        )
        for part in option.cost.classes
    )
    return csv_text([(*head, "expected_cost"), *rows])


def _added_by_variation(option: Option, vehicle_class: str) -> float:
    """What heavy and slow days add to a year of one class's shifts."""
    if not option.stress:
        return 0.0
    shifts = tuple(shift for shift in option.plan.shifts if shift.vehicle_class == vehicle_class)
    risks = [risk for risk in option.stress.shifts if risk.vehicle_class == vehicle_class]
    return sum(cost_of_variation(option.scenario, replace(option.plan, shifts=shifts), risks).values())


def costs_summary(option: Option) -> list[str]:
    cost, parts = option.cost, option.expected_components
    rows = [(EXPECTED_COMPONENTS[key], f"{amount:z,.0f}") for key, amount in parts.items() if amount]
    shares = [
        f"{cost.currency} {amount:,.2f} a {noun}"
        for amount, noun in (
            (option.expected_per_tonne, "tonne"),
            (option.expected_per_household, "household"),
        )
        if amount is not None
    ]
    notes = [*cost.notes]
    if assumed := sum(
        item.basis == "assumed" and item.value is not None for item in cost_inputs(option.scenario)
    ):
        notes.append(f"{assumed} of the cost figures {'is' if assumed == 1 else 'are'} assumed.")
    return [
        *aligned([("A year", cost.currency), *rows, ("Total", f"{option.expected_cost:,.0f}")]),
        f"{', '.join([*shares, f'{cost.co2_t:,.1f} t of CO2 a year'])}.",
        least_cost_sentence(option),
        *(f"Note: {note}" for note in notes),
    ]


def cost_sentence(option: Option) -> str:
    """The expected cost of a stress-tested option, in words."""
    amount = words.about(option.expected_cost, option.cost.currency, 3)
    return f"It costs about {amount} a year, allowing for heavy and slow days."


def least_cost_sentence(option: Option) -> str:
    """The lower bound on the yearly cost, in words."""
    least = words.at_least(option.lower_bound_cost, option.cost.currency)
    limit = words.duration(option.scenario.shift_min)
    return f"With shifts of up to {limit}, no plan can collect this waste for less than {least} a year."
