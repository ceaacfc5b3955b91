"""Every input is declared in full, and one that is added shows everywhere with no other change."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from solver.model.descriptions import declare, describe, description_at, inputs_of, tables_within
from solver.model.file_settings import StreetFile
from solver.model.scenario import Scenario
from solver.model.services import Services
from solver.model.street_edits.edits import ANCHOR_KEYS, StreetAnchor, TurnEdit, TurningMark
from solver.model.units import METRIC, US
from solver.model.validation import Settings

TABLES = {*tables_within(Scenario), *tables_within(Services)}
INPUTS = [one for table in TABLES for one in inputs_of(table)]
UNITS_BY_ENDING = {"kg": "kg", "t": "t", "m": "m", "km": "km", "kmh": "km/h", "min": "min", "s": "s"}


def is_no_input(table, key):
    """Replies about a file, what is drawn on the map, and what is kept only to find a street or a file again."""
    return (
        table in (StreetFile, TurnEdit)
        or (issubclass(table, StreetAnchor) and key in (*ANCHOR_KEYS, "kg_covers"))
        or (table is TurningMark and key != "can_turn")
        or key in ("imported_from", "area")
    )


def test_every_input_is_declared():
    undeclared = [
        f"{table.__name__}.{key}"
        for table in TABLES
        for key, one in describe(table).items()
        if not (one.label or one.table or is_no_input(table, key))
    ]
    assert undeclared == []


def test_every_number_has_a_range_and_the_unit_that_its_key_ends_in():
    numbers = [one for one in INPUTS if one.is_number]
    # A street's limit may also be "none", so its own validator holds its range.
    assert [
        one.key for one in numbers if one.most - one.least == float("inf") and not one.words_allowed
    ] == []
    endings = [(one, one.key.rpartition("_")[2]) for one in numbers if "_per_" not in one.key]
    assert [one.key for one, ending in endings if one.unit != UNITS_BY_ENDING.get(ending, one.unit)] == []


def test_prices_are_declared_only_in_the_tables_that_are_repriced():
    with_prices = {table.__name__ for table in TABLES for one in inputs_of(table) if one.role != "rule"}
    assert with_prices <= {"Costs", "TruckCosts", "EnergyFigures", "Landfill", "Methods"}


def test_a_choice_that_has_words_has_them_for_each_value():
    assert [one.key for one in INPUTS if one.choices and {*one.choices} != {*one.words_allowed}] == []


def test_no_two_inputs_of_a_table_share_a_label():
    assert [
        table for table in TABLES if len({one.label for one in inputs_of(table)}) < len(inputs_of(table))
    ] == []


@pytest.mark.parametrize(
    ("address", "kind", "least", "most"),
    [
        (("days",), "whole", 1, 31),
        (("landfills", 0, "unload_min"), "number", 0, 1440),
        (("costs", "spare_crew_pct"), "number", 0, 100),
        (("vehicle_classes", 3, "costs", "life_years"), "number", 1, 50),
        (("vehicle_classes", 3, "costs", "electric", "price"), "number", 0, 1e12),
    ],
)
def test_the_range_is_found_on_the_field_or_in_its_type(address, kind, least, most):
    found = description_at(Scenario, address)
    assert (found.kind, found.least, found.most) == (kind, least, most)


@pytest.mark.parametrize(
    ("address", "value", "words"),
    [
        (("grace_min",), 1200.5, "1,200.5 minutes"),
        (("even_days", "min_load_pct"), 80, "80% of the mean"),
        (("on_time_pct",), 90, "9 days in 10"),
        (("on_time_pct",), None, "on an average day"),
        (("aim",), "least_cost", "the least cost"),
        (("shift",), "7:30", "7:30"),
        (("streets",), Path("maps/town.osm"), "town.osm"),
        (("vehicle_classes", 0, "overnight"), True, "yes"),
        (("vehicle_classes", 0, "collect_only"), (), "any street"),
        (("landfills", 0, "accepts"), None, "every truck type"),
        (("landfills", 0, "accepts"), (), "none"),
        (("landfills", 0, "accepts"), ("Van", "Big"), "Big and Van"),
    ],
)
def test_a_value_in_words(address, value, words):
    assert description_at(Scenario, address).in_words(value) == words


@pytest.mark.parametrize(
    ("address", "energy", "metric", "us", "size"),
    [
        (("vehicle_classes", 0, "payload_kg"), "", "kg", "lb", 0.45359),
        (("waste", "total_kg"), "", "t", "US tons", 907.185),
        (("grace_min",), "", "min", "min", 1),
        (("costs", "diesel_per_l"), "", "USD a litre", "USD a US gallon", 1 / 3.78541),
        (
            ("vehicle_classes", 0, "costs", "idling_per_h"),
            "diesel",
            "litres an hour",
            "US gallons an hour",
            3.78541,
        ),
        (
            ("vehicle_classes", 0, "costs", "driving_per_100km"),
            "electric",
            "kWh per 100 km",
            "kWh per 100 mi",
            0.62137,
        ),
    ],
)
def test_the_unit_on_screen(address, energy, metric, us, size):
    found = description_at(Scenario, address).with_unit("USD", energy)
    assert (found.shown_unit(METRIC).symbol, found.shown_unit(US).symbol) == (metric, us)
    assert found.shown_unit(US).size == pytest.approx(size, rel=1e-4)


def test_a_misspelt_detail_is_refused():
    class Table(Settings):
        size_m: float = declare(1, "Size", "m", sektion="main")

    with pytest.raises(TypeError, match="sektion"):
        describe(Table)


def test_an_input_that_is_only_declared_shows_everywhere(tmp_path):
    """In a process of its own, since the declarations are added to the source as it is imported."""
    done = subprocess.run(
        [sys.executable, "-m", "tests.model.added_inputs"],
        cwd=Path(__file__).parents[2],
        env=os.environ | {"KERBLINE_HOME": str(tmp_path)},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    missing = json.loads(done.stdout.splitlines()[-1])
    assert len(missing) == 9
    assert {place: labels for place, labels in missing.items() if labels} == {}
