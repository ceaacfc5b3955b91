"""Recognise the columns of a list of addresses, bins or weights, and work out each row's waste."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from solver.model.errors import InputError
from solver.model.file_settings import WasteFile
from solver.model.pricing.rates import terms
from solver.model.scenario import Scenario
from solver.readers import units
from solver.readers.cells import Faults, numbers
from solver.readers.columns import Columns, Field, guess_columns
from solver.readers.files import read_table
from solver.readers.places import PLACE_FIELDS
from solver.readers.questions import ask
from solver.readers.table import Table

HOLDS = {
    "addresses": "Addresses: each row is a home, or several",
    "bins": "Bins at the kerb, collected along their street",
    "containers": "Containers or litter bins, each emptied where it stands",
    "tonnages": "Weights by street",
    "total": "Weights that add up to the town's total",
}
_PERIODS = {"round": "One cycle", "day": "A day", "week": "A week", "month": "A month", "year": "A year"}
_DAYS = {"day": 1, "week": 7, "month": 365.25 / 12, "year": 365.25}

_KG = Field(
    "kg",
    "Weight of waste",
    "waste, weight, kg, tonnes, tons, tonnage, toneladas, t, lb, lbs, net weight, peso, gewicht, menge, poids",
    units.KG,
    ask_unit=True,
    most=1e12,
)
_COUNT = Field(
    "count",
    "Homes or bins",
    "homes, households, dwellings, units, flats, bins, containers, carts, quantity, qty",
    most=10_000,
    loose=False,
)
_LITRES = Field(
    "litres", "Bin size", "volume, size, capacity, litres, liters", units.LITRES, ask_unit=True, most=50_000
)
FIELDS = (
    Field("street", "Street id", "street id, segment id, way, way id, osm id", loose=False),
    Field("name", "Street name", "street name, street, road, strasse, calle, rua, rue, straat", loose=False),
    Field("address", "Address", "address, full address, adresse, direccion, morada, adres, indirizzo"),
    *PLACE_FIELDS,
    _COUNT,
    _KG,
    _LITRES,
    Field("label", "Name of the bin", "name, label, site, bin id, container id, gid, id", loose=False),
)


class Amount(NamedTuple):
    """What one row stands for, each cycle."""

    stops: float
    kg: float | None


def waste_table(data: bytes, name: str, settings: WasteFile) -> Table:
    return read_table(data, name, FIELDS, settings.answers)


def guess_holds(table: Table, columns: Columns) -> str:
    """Guess what each row stands for. Empty if that is open, as for points: they may be homes, bins or containers."""
    placed = table.shapes is not None or bool(columns.keys() & {"lat", "shape"})
    if not placed and not columns.keys() & {"street", "name", "address"}:
        return "total" if "kg" in columns else ""
    if "litres" in columns and not placed:
        return "bins"
    if "kg" in columns and not placed and "address" not in columns:
        return "tonnages"
    return "addresses" if columns.keys() & {"address", "name"} and "litres" not in columns else ""


def chosen_rows(table: Table, only: Mapping[str, tuple[str, ...]]) -> Table:
    """The rows that have one of the given values in each of the given columns."""
    kept = list(range(len(table)))
    for header, values in only.items():
        column = guess_columns(table, [Field("only", "")], {"only": header})["only"]
        texts, wanted = table.texts(column), {value.casefold() for value in values}
        if absent := wanted - {text.casefold() for text in texts}:
            some = ", ".join(sorted(set(texts))[:20])
            raise InputError(
                f'{table.name}, column "{column}" has no value "{min(absent):.40}". It has: {some}.'
            )
        kept = [index for index in kept if texts[index].casefold() in wanted]
    if not kept:
        raise InputError(f"{table.name} has no row with all the chosen values.")
    rows, row_numbers = [table.rows[index] for index in kept], [table.numbers[index] for index in kept]
    shapes = table.shapes and [table.shapes[index] for index in kept]
    return replace(table, rows=rows, numbers=row_numbers, shapes=shapes)


def amounts(
    table: Table, columns: Columns, holds: str, scenario: Scenario, settings: WasteFile, faults: Faults
) -> list[Amount]:
    """Each row's stops and waste. Every row has a weight or none has, so a blank is never taken for an estimate."""
    answers = settings.answers
    counts = [
        1 if one is None else one for one in numbers(table, columns.get("count"), _COUNT, answers, faults)
    ]
    weights: list[float | None] = [None] * len(table)
    column = columns.get("kg")
    if column:
        given = numbers(table, column, _KG, answers, faults)
        cycles = _cycles(table, column, holds, scenario, settings)
        weights = [kg and kg / cycles for kg in given]
    elif holds in ("tonnages", "total"):
        raise InputError(f"{table.name} has no column of weights. It has: {', '.join(table.columns[:40])}.")
    elif column := columns.get("litres"):
        sizes = zip(numbers(table, column, _LITRES, answers, faults), counts, strict=True)
        weights = [litres and count * litres / 1000 * settings.kg_per_m3 for litres, count in sizes]
    elif holds == "containers" and not settings.kg_each:
        raise InputError(
            f"{table.name} gives no weight or size. Say how much waste each one holds (kg_each)."
        )
    for index, count in enumerate(counts):
        if weights[index] is None and settings.kg_each and holds not in ("tonnages", "total"):
            weights[index] = count * settings.kg_each
        elif weights[index] is None and column:
            faults.setdefault(index, f'Column "{column}" is empty.')
    return list(map(Amount, counts, weights))


def _cycles(table: Table, column: str, holds: str, scenario: Scenario, settings: WasteFile) -> float:
    """How many cycles the weights cover."""
    what = "all the chosen rows together" if holds == "total" else "each weight"
    question = f'{table.name}, column "{column}": how long a time is covered by {what}?'
    period = ask(settings.answers, "per", question, _PERIODS)
    return 1 if period == "round" else _DAYS[period] / 7 * terms(scenario).cycles_per_week
