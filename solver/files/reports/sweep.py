"""Write a sweep as sweep.csv, break_even.csv and a few lines of text. docs/commands.md describes them."""

from collections.abc import Callable, Iterable, Mapping, Sequence

from solver.files.reports.plan_summary import kg_text
from solver.files.writers.text import Cell, aligned, csv_text, note_lines
from solver.model.plan import Plan
from solver.model.pricing.objective import aims_at_cost
from solver.model.text import words
from solver.studies.kinds import Kind, Value
from solver.studies.options.option import Option
from solver.studies.sweep import Sweep

#: The columns of a plan's totals in sweep.csv and batch.csv.
TOTALS: dict[str, Callable[[Plan], Cell]] = {
    "trucks": lambda plan: plan.trucks,
    "shifts": lambda plan: len(plan.shifts),
    "trips": lambda plan: plan.trips,
    "hours": lambda plan: f"{plan.seconds / 3600:.2f}",
    "km": lambda plan: f"{plan.metres / 1000:.2f}",
    "unserved_kg": lambda plan: round(plan.unserved_kg, 3),
    "lower_bound_trucks": lambda plan: plan.lower_bound.trucks,
    "lower_bound_shifts": lambda plan: plan.lower_bound.shifts,
    # Rounded down, so that it is still a bound.
    "lower_bound_hours": lambda plan: f"{plan.lower_bound.seconds // 36 / 100:.2f}",
}
#: The columns for each thing that a sweep can vary beside the shift length.
_VARIED = {
    "payload": ("payload_kg",),
    "tonnage": ("tonnage_pct",),
    "fleet": ("fleet",),
    "days": ("days",),
    "depot": ("depot", "lat", "lon", "extra_km"),
    "landfill": ("landfill", "lat", "lon", "extra_km"),
}
_BOUNDS_NOTE = "In brackets, the lower bound: no plan that collects the same waste needs less."


def sweep_csv(
    points: Iterable[Option], kinds: Sequence[Kind] = (), more: Mapping[str, Sequence[Cell]] | None = None
) -> str:
    """One row for each point. After the totals come what varies beside the shift length, and `more` columns."""
    more = more or {}
    rows: list[tuple[Cell, ...]] = [("shift_min", *TOTALS, *_varied_columns(kinds), *more)]
    for place, point in enumerate(points):
        further = (cells[place] for cells in more.values())
        rows.append((point.shift_min, *totals(point.plan), *_varied_cells(kinds, point.values), *further))
    return csv_text(rows)


def break_even_csv(sweep: Sweep) -> str:
    rows: list[tuple[Cell, ...]] = [
        ("trucks", "shift_min", "proven", "sentence", "plan", *_varied_columns(sweep.kinds))
    ]
    for found in sweep.break_evens:
        proven, name = "yes" if found.proven else "no", plan_name(sweep, found.point.values)
        varied = _varied_cells(sweep.kinds, found.point.values)
        rows.append((found.trucks, found.shift_min, proven, found.sentence, name, *varied))
    return csv_text(rows)


def plan_name(sweep: Sweep, values: Sequence[Value]) -> str:
    """A point's file name, such as plan-7h30-days-4.json. A site goes by number: its name may be anything."""
    parts = ["plan"]
    for kind, axis, value in zip(sweep.kinds, sweep.axes, values, strict=True):
        if kind.key == "shift":
            parts.append(kind.typed(value).replace(":", "h"))  # Windows allows no colon in a name
        elif kind.key in ("depot", "landfill"):
            parts += [kind.key, str(axis.values.index(value) + 1)]
        else:
            parts += [kind.key, kind.typed(value).replace("%", "")]
    return "-".join(parts) + ".json"


def sweep_lines(sweep: Sweep, options: Sequence[Option] = ()) -> list[str]:
    """The sweep as text, with each point's yearly cost and shifts on time if `options` has them all.

    Those must be priced and stress-tested.
    """
    heading = ", ".join(kind.label for kind in sweep.kinds)
    plans = [(sweep.label(point.values), point.plan) for point in sweep.points]
    more = _cost_columns(sweep, options) if options else {}
    lines = plan_table(heading, plans, more, by_cost=aims_at_cost(sweep.scenario))
    if options:
        lines.append("Costs allow for heavy and slow days. `kerbline answer` says which to choose.")
    for found in sweep.break_evens:
        other = "".join(f"{sweep.kinds[1].show(value)}: " for value in found.point.values[1:])
        lines.append(f"{other}{found.sentence} {found.doubt if found.proven else ''}".strip())
    notes = [kind.note for kind in sweep.kinds]
    for note in dict.fromkeys(note for point in sweep.points for note in point.plan.notes):
        where = [sweep.label(point.values) for point in sweep.points if note in point.plan.notes]
        notes.append(note if len(where) == len(sweep.points) else f"{'; '.join(where)}: {note}")
    return [*lines, *note_lines(notes)]


def _cost_columns(sweep: Sweep, options: Sequence[Option]) -> dict[str, list[str]]:
    by_scenario = {option.scenario: option for option in options}
    own = [by_scenario[point.scenario] for point in sweep.points]
    return {
        f"{own[0].cost.currency} a year": [f"{one.expected_cost:,.0f}" for one in own],
        "On time": [words.chance(one.stress.on_time) if one.stress else "" for one in own],
    }


def plan_table(
    heading: str,
    plans: Iterable[tuple[str, Plan]],
    more: Mapping[str, Sequence[str]] | None = None,
    *,
    by_cost: bool = False,
) -> list[str]:
    """Named plans' totals as lines of text, with `more` columns after them.

    Plans `by_cost` do not aim at few shifts, so no bound on those is given.
    """
    more = more or {}
    rows = [(heading, "Trucks", "Shifts", "Trips", "Hours", "km", "Unserved", *more)]
    for place, (name, plan) in enumerate(plans):
        bound = plan.lower_bound
        trucks = f"{plan.trucks} ({bound.trucks})"
        shifts = str(len(plan.shifts)) if by_cost else f"{len(plan.shifts)} ({bound.shifts})"
        hours = f"{plan.seconds / 3600:,.1f} ({bound.hours:,.1f})"
        km = f"{plan.metres / 1000:,.1f}"
        others = [column[place] for column in more.values()]
        rows.append((name, trucks, shifts, str(plan.trips), hours, km, kg_text(plan.unserved_kg), *others))
    return [*aligned(rows), _BOUNDS_NOTE]


def totals(plan: Plan) -> list[Cell]:
    return [cell(plan) for cell in TOTALS.values()]


def _varied_columns(kinds: Sequence[Kind]) -> tuple[str, ...]:
    return _VARIED.get(kinds[-1].key, ()) if kinds else ()


def _varied_cells(kinds: Sequence[Kind], values: Sequence[Value]) -> tuple[Cell, ...]:
    if not (values and _varied_columns(kinds)):
        return ("",) * len(_varied_columns(kinds))
    value = values[-1]
    if isinstance(value, int | float):
        return (value,)
    if isinstance(value, tuple):
        return (kinds[-1].typed(value),)
    return value.name, value.lat, value.lon, value.extra_km
