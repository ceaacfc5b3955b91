"""Imports are told from edits by hand, and a workbook that is out of date loses nothing unannounced."""

import io

import openpyxl
import pytest

from solver.files.scenario import scenario_toml, uploaded_scenario
from solver.files.spreadsheets.changes import changes_between, sentences
from solver.files.spreadsheets.read import read_workbook
from solver.files.spreadsheets.waste import read_waste
from solver.files.spreadsheets.waste_list import waste_table
from solver.files.spreadsheets.write import setup_workbook
from solver.model.file_settings import WasteFile
from solver.model.street_edits.edited_map import edited
from solver.model.street_edits.editing import AS_ON_THE_MAP, edit_streets, edit_turns
from solver.model.street_edits.imported_files import imports_of, without_import
from solver.model.street_edits.matching.turns import Turn
from solver.routing.survey import survey
from tests.towns import lat_lon, road, scenario, site, town

PLACES = {1: (0, 0), 2: (100, 0), 3: (400, 0), 4: (100, 100)}
ROADS = [road(1, 2, homes=1, name="Ash Road"), road(2, 3, homes=3, name="Birch Way")]
STREETS = town(PLACES, [*ROADS, road(2, 4, homes=2, name="Cedar Close")])
TURN = Turn(2, "1-2", "2-4")
START = scenario(
    landfills=[site((400, 0), name="Tip")],
    vehicle_classes=[{"name": "Big"}, {"name": "Small", "payload_kg": 2000}],
    junctions=[site((100, 0), name="Market", kg=50)],
)
WEIGHTS = "Street,Waste (kg)\nAsh Road,120\nBirch Way,300\n"


def by_hand(rules, changes):
    return rules.replace(edits=edit_streets(rules.edits, STREETS, changes))


def imported(rules, text=WEIGHTS, name="weights.csv", **keys):
    settings = WasteFile.from_dict({"use": "instead", "per": "round", **keys})
    return read_waste(waste_table(text.encode(), name, settings), rules, STREETS, settings)


def values(rules, streets=STREETS):
    return {key: row.changes for key, row in edited(streets, rules.edits).by_street.items()}


def typed_into(data, cells):
    """The workbook with {(sheet, row, start of the header): value} typed into it."""
    book, file = openpyxl.load_workbook(io.BytesIO(data)), io.BytesIO()
    for (sheet, row, header), value in cells.items():
        column = next(cell.column for cell in book[sheet][1] if cell.value.startswith(header))
        book[sheet].cell(row, column).value = value
    book.save(file)
    return file.getvalue()


def edited_on_every_sheet(rules):
    rules = by_hand(rules, {"1-2": {"closed": True}, "2-3": {"width_m": 2.1}})
    return rules.replace(
        edits=edit_turns(rules.edits, STREETS, {TURN: False}),
        junctions=[*rules.junctions, site((100, 100), name="School", kg=20)],
        landfills=[rules.landfills[0].replace(closes="16:00"), site((0, 0), name="Depot tip")],
        vehicle_classes=[
            rules.vehicle_classes[0].replace(count=4),
            rules.vehicle_classes[1],
            {"name": "Hired"},
        ],
        on_time_pct=90,
    )


def test_putting_back_an_edit_by_hand_returns_to_the_imported_weight():
    rules = imported(START).scenario
    changed = by_hand(rules, {"1-2": {"kg": 75, "width_m": 3}})
    assert survey(changed, STREETS).kg["1-2"] == 75
    assert [*edited(STREETS, changed.edits).by_hand.streets] == ["1-2"]
    assert by_hand(changed, {"1-2": AS_ON_THE_MAP}) == rules
    assert survey(rules, STREETS).kg["1-2"] == 120


def test_an_import_is_removed_by_itself_and_what_goes_is_named():
    lat, lon = lat_lon(400, 0)
    bins = f"lat,lon,kg\n{lat},{lon},40\n"
    rules = imported(imported(START).scenario, bins, "bins.csv", holds="containers", use="on_top").scenario
    rules = by_hand(rules, {"1-2": {"kg": 75}, "2-3": {"closed": True}})
    assert [(one.name, one.extent) for one in imports_of(rules)] == [
        ("weights.csv", "2 streets"),
        ("bins.csv", "1 container"),
    ]
    less = without_import(rules, "weights.csv")
    assert (values(less), less.junctions) == ({"1-2": {"kg": 75}, "2-3": {"closed": True}}, rules.junctions)
    assert sentences(changes_between(rules, less, STREETS)) == [
        "Birch Way: waste (300 kg with 150 on the left, from weights.csv) is removed."
    ]
    assert without_import(less, "bins.csv").junctions == START.junctions


def test_a_list_says_which_entries_it_replaces_and_leaves_the_others():
    rules = by_hand(START, {"1-2": {"kg": 75, "width_m": 3}, "2-4": {"kg": 9}}).replace(
        waste={"total_kg": 900}
    )
    found = imported(rules, use="alone")
    assert set(found.summary[:3]) == {
        "Weighed total (900 kg) is removed.",
        "Market: the container (50 kg at 48.00000, 11.00134, set by hand) is removed.",
        "Cedar Close: waste (9 kg, set by hand) is removed.",
    }
    assert (
        found.summary[3] == "Ash Road: waste changes from 75 kg (set by hand) to 120 kg with 60 on the left."
    )
    assert values(without_import(found.scenario, "weights.csv")) == {"1-2": {"width_m": 3}}


def test_imports_and_edits_by_hand_stay_apart_in_a_scenario_file_and_on_a_newer_map():
    rules = by_hand(imported(START).scenario, {"2-3": {"kg": 30}})
    assert uploaded_scenario(scenario_toml(rules).encode(), "town.toml")[0] == rules
    halves = [road(2, 5, homes=1, name="Birch Way"), road(5, 3, homes=1, name="Birch Way")]
    newer = town(PLACES | {5: (250, 0)}, [ROADS[0], *halves])
    assert survey(rules, newer).kg["2-5"] == pytest.approx(15, rel=0.01)
    put_back = rules.replace(edits=edit_streets(rules.edits, newer, {"2-5": AS_ON_THE_MAP}))
    assert survey(put_back, newer).kg == pytest.approx({"1-2": 120, "2-5": 150, "5-3": 15}, rel=0.01)


def test_a_turn_rule_by_hand_lies_over_an_imported_one():
    rules = read_workbook(
        b"From street,Into street\nAsh Road,Cedar Close\n", "bans.csv", START, STREETS
    ).scenario
    allowed = edit_turns(rules.edits, STREETS, {TURN: True})
    assert edited(STREETS, allowed).by_turn[TURN].allowed
    assert edit_turns(allowed, STREETS, {TURN: None}) == rules.edits
    assert without_import(rules, "bans.csv") == START


def test_a_workbook_downloaded_before_later_edits_changes_only_what_was_typed_into_it():
    cells = {("Streets", 2, "Waste (kg)"): 80, ("Vehicle classes", 2, "Payload"): 9000}
    data, later = (
        typed_into(setup_workbook(START, STREETS, project="ours"), cells),
        edited_on_every_sheet(START),
    )
    found = read_workbook(data, "book.xlsx", later, STREETS, project="ours")
    assert found.summary == (
        "Big: payload changes from 10,000 kg to 9,000 kg.",
        "Ash Road: waste (80 kg) is added.",
    )
    big, *others = later.vehicle_classes
    assert without_import(found.scenario, 'book.xlsx, sheet "Streets"') == later.replace(
        vehicle_classes=[big.replace(payload_kg=9000), *others]
    )
    assert len(found.outdated) == 9


def test_a_workbook_that_is_taken_whole_names_each_change_on_every_sheet_removals_first():
    data = typed_into(setup_workbook(START, STREETS), {("Streets", 2, "Waste (kg)"): 80})
    book, released = openpyxl.load_workbook(io.BytesIO(data)), io.BytesIO()
    del book["As downloaded"]
    book.save(released)
    for content in (data, released.getvalue()):
        found = read_workbook(content, "book.xlsx", edited_on_every_sheet(START), STREETS, project="another")
        assert [change.kind for change in found.changes] == ["Removed"] * 9 + ["Added"]
        removals = " ".join(found.summary[:9])
        for words in (
            *(
                "Ash Road: the closure",
                "Birch Way: width limit (2.1 m",
                "Ash Road into Cedar Close: the turn ban",
            ),
            *(
                "School",
                "Depot tip",
                "Tip: closes (16:00)",
                "Hired",
                "Big: trucks available (4)",
                "Finish on time",
            ),
        ):
            assert words in removals


def test_a_changed_cell_wins_over_a_later_edit_and_follows_a_renamed_truck():
    before = by_hand(START, {"1-2": {"kg": 10, "closed": True}})
    cells = {
        ("Streets", 2, "Waste (kg)"): 80,
        ("Streets", 2, "Closed"): None,
        ("Streets", 3, "May drive here"): "Small",
        ("Vehicle classes", 2, "Name"): "Large",
    }
    data = typed_into(setup_workbook(before, STREETS, project="ours"), cells)
    later = by_hand(before, {"1-2": {"kg": 20}, "2-4": {"driven_by": ["Big"]}})
    later = later.replace(
        vehicle_classes=[START.vehicle_classes[0], START.vehicle_classes[1].replace(name="Mini")]
    )
    found = read_workbook(data, "book.xlsx", later, STREETS, project="ours")
    assert found.scenario.class_names == ["Large", "Mini"]
    assert values(found.scenario) == {
        "1-2": {"kg": 80},
        "2-3": {"driven_by": ("Mini",)},
        "2-4": {"driven_by": ("Large",)},
    }
    assert found.summary[0] == "Ash Road: the closure (set by hand) is removed."
    assert "Ash Road: waste changes from 20 kg (set by hand) to 80 kg." in found.summary


def test_many_changes_of_one_sort_are_told_in_one_sentence_and_defaults_that_follow_are_not_told():
    streets = town(
        {node: (100 * node, 0) for node in range(8)}, [road(n, n + 1, name="Long Lane") for n in range(7)]
    )
    closed = scenario(edits={"streets": [{"street": one.id, "closed": True} for one in streets.streets]})
    lighter = scenario(vehicle_classes=[closed.vehicle_classes[0].replace(payload_kg=8000)])
    assert sentences(changes_between(closed, lighter, streets)) == [
        "The closure (set by hand) is removed for 7 stretches of Long Lane.",
        "Rear loader: payload changes from 10,000 kg to 8,000 kg.",
    ]


def test_a_workbook_whose_hidden_sheet_is_damaged_is_taken_whole():
    data = typed_into(
        setup_workbook(START, STREETS, project="ours"), {("As downloaded", 2, "Kerbline"): "ABC"}
    )
    found = read_workbook(data, "book.xlsx", by_hand(START, {"1-2": {"kg": 5}}), STREETS, project="ours")
    assert found.summary == ("Ash Road: waste (5 kg, set by hand) is removed.",)
