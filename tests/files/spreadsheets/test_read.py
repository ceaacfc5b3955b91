"""The workbook both ways, and lists of addresses, bins and weights."""

import datetime
import io

import openpyxl
import pytest

from solver.files.scenario import scenario_toml, uploaded_scenario
from solver.files.spreadsheets.changes import changes_between
from solver.files.spreadsheets.read import read_workbook
from solver.files.spreadsheets.waste import read_waste
from solver.files.spreadsheets.waste_list import waste_table
from solver.files.spreadsheets.write import setup_workbook
from solver.model.errors import InputError
from solver.model.file_settings import WasteFile
from solver.model.street_edits.edited_map import edited
from solver.model.street_edits.editing import edit_streets, edit_turns
from solver.model.street_edits.matching.turns import Turn
from solver.readers.questions import FileQuestion
from solver.routing.survey import survey
from tests.towns import lat_lon, random_case, road, scenario, site, town

STREETS = town(
    {1: (0, 0), 2: (100, 0), 3: (400, 0), 4: (100, 100)},
    [
        road(1, 2, homes=1, name="High Street"),
        road(2, 3, homes=3, name="High Street"),
        road(2, 4, homes=2, name="=Église"),
    ],
)
RULES = scenario(
    landfills=[site((400, 0), name="Tip", fee_per_t=9)], vehicle_classes=[{"costs": {"crew": 4}}]
)


def changed(cells, rules=RULES):
    """The workbook with {(sheet, row, start of the header): value} typed into it."""
    book, file = openpyxl.load_workbook(io.BytesIO(setup_workbook(rules, STREETS))), io.BytesIO()
    for (sheet, row, header), value in cells.items():
        column = next(cell.column for cell in book[sheet][1] if cell.value.startswith(header))
        book[sheet].cell(row, column).value = value
    book.save(file)
    return read_workbook(file.getvalue(), "book.xlsx", rules, STREETS)


def listed(content, rules=RULES, streets=STREETS, **keys):
    settings, data = WasteFile.from_dict(keys), content.encode() if isinstance(content, str) else content
    return read_waste(waste_table(data, "list.csv", settings), rules, streets, settings)


@pytest.mark.parametrize("seed", range(8))
def test_a_workbook_that_is_not_touched_changes_nothing_and_carries_everything(seed):
    bare, streets = random_case(seed)
    one, other, *_ = streets.streets
    values = {
        "kg_left": 1.234,
        "weight_t": "none",
        "direction": "backward",
        "collected_by": (),
        "closed": False,
    }
    edits = edit_streets(
        bare.edits, streets, {one.id: values, other.id: {"driven_by": tuple(bare.class_names)}}
    )
    rules = bare.replace(edits=edit_turns(edits, streets, {Turn(one.nodes[-1], one.id, one.id): True}))
    data = setup_workbook(rules, streets)
    same = read_workbook(data, "book.xlsx", rules, streets)
    assert (same.scenario.edits, same.misses, same.notes) == (rules.edits, (), ())
    assert (same.scenario, same.summary) == (rules, ())
    assert not changes_between(read_workbook(data, "book.xlsx", bare, streets).scenario, rules, streets)


def test_the_on_time_share_and_the_aim_go_both_ways():
    asked = RULES.replace(on_time_pct=97.5, aim="fewest_shifts")
    found = read_workbook(setup_workbook(asked, STREETS), "book.xlsx", RULES, STREETS)
    assert found.scenario == asked
    assert "Finish on time changes from on an average day to 97.5 days in 100." in found.summary
    assert uploaded_scenario(scenario_toml(asked).encode(), "town.toml")[0] == asked
    assert uploaded_scenario(scenario_toml(RULES).encode(), "town.toml")[0].on_time_pct is None
    assert (
        changed({("Planning", 2, "Finish"): None, ("Planning", 2, "Planning aims at"): None}, asked).scenario
        == RULES
    )
    assert changed({("Planning", 2, "Finish"): "90%"}).scenario.on_time_pct == 90
    other_sheet = read_workbook(b"Name,Payload (kg)\nRear loader,9000\n", "trucks.csv", asked, STREETS)
    assert other_sheet.scenario.on_time_pct == 97.5
    with pytest.raises(InputError, match=r"Finish on time.*less than 50"):
        changed({("Planning", 2, "Finish"): 9})


def test_every_sheet_can_be_edited_and_prices_stay():
    found = changed(
        {
            ("Streets", 3, "Waste (kg)"): "1.234,5",
            ("Streets", 4, "Closed"): " YES ",
            ("Vehicle classes", 2, "Name"): "Big one",
            ("Vehicle classes", 2, "Payload"): "9 t",
            ("Sites", 3, "Closes"): datetime.time(15, 30),
            ("Sites", 3, "Accepts"): "BIG ONE",
            **{("Containers", 2, head): value for head, value in (("Junction", 2), ("Waste", 70))},
            **{
                ("Turns", 2, head): value
                for head, value in (("From street id", "1-2"), ("Into street id", "2-4"))
            },
            ("Turns", 2, "Rule"): "Banned",
        }
    )
    new, now = found.scenario, edited(STREETS, found.scenario.edits)
    assert {key: row.changes for key, row in now.by_street.items()} == {
        "1-2": {"kg": 1234.5},
        "2-3": {"closed": True},
    }
    assert [*now.by_turn] == [Turn(2, "1-2", "2-4")]
    (truck,), (tip,) = new.vehicle_classes, new.landfills
    assert (truck.name, truck.payload_kg, truck.costs.crew) == ("Big one", 9000, 4)
    assert (tip.closes, tip.accepts, tip.fee_per_t, new.junctions[0].kg) == ("15:30", ("Big one",), 9, 70)
    assert not changed(
        {("Streets", 3, "Waste (kg)"): None, ("Streets", 4, "Closed"): None}, new
    ).scenario.edits.streets


@pytest.mark.parametrize(
    "typed", ["7:30", 7.5, "7,5", "7h30", datetime.time(7, 30), datetime.timedelta(hours=7.5)]
)
def test_a_time_however_it_is_typed(typed):
    assert changed({("Sites", 3, "Closes"): typed}).scenario.landfills[0].closes == "7:30"


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        (
            {("Streets", 3, "Waste (kg)"): "lots"},
            r'"Streets", row 3: Column "Waste \(kg\)": "lots" is not a number',
        ),
        ({("Streets", 2, "May drive here"): "Rear loder"}, 'row 2: Column "May drive here": .* Did you mean'),
        ({("Streets", 2, "Driving speed"): 0}, 'row 2: Column "Driving speed'),
        ({("Vehicle classes", 2, "Trucks"): 2.5}, 'row 2: Column "Trucks available"'),
        ({("Sites", 2, "Latitude"): 48.1}, 'row 2: Columns "Latitude" and "Longitude": .* from every street'),
        ({("Sites", 2, "Latitude"): 11, ("Sites", 2, "Longitude"): 48}, "row 2: .* swapped"),
    ],
)
def test_a_wrong_cell_is_named_by_row_and_column(cells, words):
    with pytest.raises(InputError, match=words):
        changed(cells)


def test_a_street_that_is_not_on_the_map_is_reported():
    found = changed({("Streets", 9, "Street name"): "Hihg Street", ("Streets", 9, "Homes on the left"): 4})
    assert "row 9" in found.misses[0].where
    assert 'Did you mean "High Street"' in found.misses[0].why


CLEAN = "Street,Waste (kg)\nHigh Street,1200.5\n=Église,30\n"


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "cp1252")),
        "STREET;WASTE (KG)\r\nHIGH ST;1.200,5\r\n=église;30\r\n",
        "Waste by street, 2026\n\n street \t Waste [t] \n High Street \t 1,2005 \n\t\n=Église\t0,03\nTotal\t1,2305\n",
        'Street,Waste kg\nhigh street,"1,200.5"\n\n=Église,30 kg\n',
    ],
    ids=range(6),
)
def test_however_it_was_saved_it_is_the_same_list(content):
    found = listed(content, use="alone", per="round")
    assert found.scenario == listed(CLEAN, use="alone", per="round").scenario
    assert survey(found.scenario, STREETS).kg == pytest.approx({"1-2": 300.125, "2-3": 900.375, "2-4": 30})


@pytest.mark.parametrize(
    ("content", "keys", "key"),
    [
        ("Street,Waste\nHigh Street,12", {}, "kg_unit"),
        ("Street;Waste (kg)\nHigh Street;1,200", {}, "decimal"),
        ("Street,Waste (kg)\nHigh Street,12", {}, "per"),
        ("Street,Waste (kg)\nHigh Street,12", {"per": "week"}, "use"),
        ("lat,lon\n48.0001,11.0001", {}, "holds"),
        ("lat,lon\n11.0001,48.0001", {"holds": "bins"}, "axes"),
        ("X,Y\n649200,5318240", {"holds": "bins"}, "crs"),
    ],
)
def test_what_is_open_is_asked(content, keys, key):
    with pytest.raises(FileQuestion) as asked:
        listed(content, **keys)
    assert asked.value.key == key


def test_addresses_go_to_their_side_of_the_street_and_misses_are_listed():
    rows = [
        ("", *lat_lon(50, 9), 3),
        ("", *lat_lon(50, -9), ""),
        ("", *lat_lon(50, 900), 1),
        ("4 High St", "", "", 8),
    ]
    text = "\n".join(
        ",".join(map(str, row)) for row in [("Address", "Lat", "Lon", "Units"), *rows, ("1 Elm Road",)]
    )
    found = listed(text, use="alone")
    now = edited(STREETS, found.scenario.edits).streets.streets
    assert [(one.homes_left, one.homes_right) for one in now] == [(4, 2), (3, 3), (0, 0)]
    assert [miss.where for miss in found.misses] == ["list.csv, row 4", "list.csv, row 6"]


def test_montevideo_s_projected_containers_are_asked_about_and_then_placed(shared):
    from dataclasses import replace

    points = ((-34.855, -56.165), (-34.845, -56.155))
    streets = replace(STREETS, streets=(replace(STREETS.streets[0], points=points),))
    data, keys = (shared / "city-files" / "montevideo_containers.csv").read_bytes(), {"holds": "containers"}
    with pytest.raises(FileQuestion, match=r'row \d+, columns "Y" and "X"') as asked:
        listed(data, streets=streets, **keys)
    assert next(iter(asked.value.options)) == "EPSG:32721"
    found = listed(data, streets=streets, **keys, crs="32721", use="alone", kg_each=80)
    assert found.scenario.junctions
    assert len(found.scenario.junctions) + len(found.misses) == 6455


def test_madrid_s_monthly_tonnes_become_a_round(shared):
    data = (shared / "city-files" / "madrid_monthly_tonnes_2021.csv").read_bytes()
    rows = [line.split(";") for line in data.decode("utf-8-sig").splitlines()]
    tonnes = sum(float(row[6].replace(",", ".")) for row in rows if row[3] == "RESTO" and row[5] == "Centro")
    found = listed(data, only={"residuo": "resto", "Nombre Distrito": "Centro"}, per="year")
    assert found.scenario.waste.total_kg == pytest.approx(1000 * tonnes * 7 / 365.25)
