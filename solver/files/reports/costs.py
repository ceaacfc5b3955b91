"""Write a plan's yearly cost as costs.json, costs.csv and a few lines of text. docs/costs.md describes them."""

from dataclasses import asdict, replace

from solver.files.writers.text import Cell, aligned, csv_text, json_text, note_lines
from solver.model.inputs import cost_inputs
from solver.model.pricing.objective import cost_of_variation
from solver.model.text import words
from solver.studies.costs import COMPONENTS
from solver.studies.options.option import EXPECTED_COMPONENTS, Option


def costs_json(option: Option) -> str:
    """The cost, with every input that went into it and where that came from."""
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
    totals = {
        "currency": cost.currency,
        "total": cost.total,
        "components": cost.components,
        "per_tonne": cost.per_tonne,
        "per_household": cost.per_household,
        "co2_t": cost.co2_t,
        "litres": cost.litres,
        "kwh": cost.kwh,
        "overtime_h_per_week": cost.overtime_h_per_week,
        "expected_cost": option.expected_cost,
        "cost_of_variation": option.cost_of_variation,
        "expected_per_tonne": option.expected_per_tonne,
        "expected_per_household": option.expected_per_household,
        "lower_bound_cost": option.lower_bound_cost,
    }
    return json_text({**totals, **asdict(cost), "inputs": inputs})


def costs_csv(option: Option) -> str:
    """One row for each vehicle class in use. `total` is for average days; `expected_cost` adds up to the option's."""
    money_heads = "currency", "total", *COMPONENTS
    rows: list[tuple[Cell, ...]] = [
        ("vehicle_class", "trucks", *money_heads, "litres", "kwh", "co2_t", "expected_cost")
    ]
    for part in option.cost.classes:
        money: tuple[Cell, ...] = option.cost.currency, part.total, *part.components.values()
        expected = part.total + _added_by_variation(option, part.name)
        rows.append((part.name, part.trucks, *money, part.litres, part.kwh, part.co2_t, expected))
    return csv_text(rows)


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
    rates = {"tonne": option.expected_per_tonne, "household": option.expected_per_household}
    shares = [f"{cost.currency} {rate:,.2f} a {noun}" for noun, rate in rates.items() if rate is not None]
    notes = [*cost.notes]
    inputs = cost_inputs(option.scenario)
    if assumed := sum(item.basis == "assumed" and item.value is not None for item in inputs):
        notes.append(f"{assumed} of the cost figures {'is' if assumed == 1 else 'are'} assumed.")
    return [
        *aligned([("A year", cost.currency), *rows, ("Total", f"{option.expected_cost:,.0f}")]),
        f"{', '.join([*shares, f'{cost.co2_t:,.1f} t of CO2 a year'])}.",
        least_cost_sentence(option),
        *note_lines(notes),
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
