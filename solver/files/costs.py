"""A plan's yearly cost as costs.json, costs.csv and a few lines of text. docs/costs.md describes them."""

from collections.abc import Iterable
from dataclasses import asdict

from solver.files.rows import Cell, aligned, csv_text, json_text
from solver.model.inputs import cost_inputs
from solver.model.scenario import Scenario
from solver.studies.costs import COMPONENTS, YearlyCost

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


def costs_json(scenario: Scenario, cost: YearlyCost) -> str:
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
        for item in cost_inputs(scenario)
    ]
    totals = {key: getattr(cost, key) for key in _TOTALS}
    return json_text({"currency": cost.currency, **totals, **asdict(cost), "inputs": inputs})


def costs_csv(cost: YearlyCost) -> str:
    """One row for each vehicle class in use. Money is for a year."""
    head = ("vehicle_class", "trucks", "currency", "total", *COMPONENTS, "litres", "kwh", "co2_t")
    rows: Iterable[tuple[Cell, ...]] = (
        (
            part.name,
            part.trucks,
            cost.currency,
            part.total,
            *part.components.values(),
            part.litres,
            part.kwh,
            part.co2_t,
        )
        for part in cost.classes
    )
    return csv_text([head, *rows])


def costs_summary(scenario: Scenario, cost: YearlyCost) -> list[str]:
    rows = [(COMPONENTS[key], f"{amount:,.0f}") for key, amount in cost.components.items() if amount]
    shares = [
        f"{cost.currency} {amount:,.2f} a {noun}"
        for amount, noun in ((cost.per_tonne, "tonne"), (cost.per_household, "household"))
        if amount is not None
    ]
    assumed = sum(item.basis == "assumed" and item.value is not None for item in cost_inputs(scenario))
    return [
        *aligned([("A year", cost.currency), *rows, ("Total", f"{cost.total:,.0f}")]),
        f"{', '.join([*shares, f'{cost.co2_t:,.1f} t of CO2 a year'])}.",
        *(f"Note: {note}" for note in cost.notes),
        *(
            [f"Note: {assumed} of the cost figures {'is' if assumed == 1 else 'are'} assumed."]
            * bool(assumed)
        ),
    ]
