"""Hazard notes and marked turning places: on the sheets, on a newer map, and in spreadsheets."""

import json
import re

import pypdfium2
import pytest

from solver.files.exports import export_plan
from solver.files.route_book import RouteBook
from solver.files.services.results import route_book_of
from solver.files.spreadsheets.read import read_workbook
from solver.files.spreadsheets.write import setup_workbook
from solver.model.errors import InputError
from solver.model.services import Services
from solver.model.street_edits.edits import Edits
from solver.model.street_edits.hazards import hazards
from solver.model.work import Budget, Watch
from solver.services import plan_context, plan_service
from solver.streets.turning_places import turning_places
from tests.files.directions.closes import (
    NOTE,
    RULES,
    close,
    filled,
    lengths,
    marked,
    noted,
    pdf_text,
    planned,
    turns,
)
from tests.streets.sketch import Sketch


def test_notes_and_marks_follow_their_streets_to_a_newer_map(streets, tmp_path):
    notes = {"Short Close": "Dogs", "Long Close": "Steep", "Far End": "Ditch", "Island Close": "Gone"}
    edits = noted(streets, notes, marked(streets, {(300, 40): True, (100, 80): False, (500, 70): False}))
    town = Sketch(tmp_path)
    town.road((102, 84), (100, 0), name="Circle Close")
    town.node((102, 84), highway="turning_circle")
    close(town, (200, 0), (200, 150), name="Long Close")
    close(town, (300, 0), (300, 20), name="Short Close")
    close(town, (300, 20), (300, 46), name="Short Close")
    town.address(106, 40)
    town.road(*((x, 0) for x in range(0, 700, 100)), (600, -200), (0, -200), (0, 0), name="Main Street")
    newer = town.read()

    found = hazards(newer, edits)
    assert sorted((newer.by_id[key].name, note) for key, note in found.by_street.items()) == [
        ("Long Close", "Steep / Ditch"),
        ("Short Close", "Dogs"),
        ("Short Close", "Dogs"),
    ]
    assert [mark.name for mark in turning_places(newer, edits).unmatched] == ["Island Close"]
    book = planned(newer, RULES.replace(edits=edits))
    assert lengths(book) == [("Long Close", 150), ("Circle Close", 84)]
    assert (
        "Not printed: 1 hazard note whose street is not on this map, as on Island Close."
        in book.register.remarks
    )
    # What fits nothing is kept, and comes back with its street.
    later = noted(newer, {"Short Close": None}, edits)
    assert sorted(hazards(streets, later).by_street.values()) == ["Ditch", "Gone", "Steep"]


def test_a_long_note_is_printed_whole_wherever_its_street_is_used(streets, routes):
    words = " ".join(f"word{number}" for number in range(100)) + " " + "x" * 300
    edits = noted(streets, {"Main Street": words, "Short Close": NOTE})
    files = export_plan(RULES.replace(edits=edits), streets, routes, ["pdf", "html"])
    rows = RouteBook(RULES.replace(edits=edits), streets, routes).shifts[0].rows
    assert all((row.words.hazard == words) == (row.words.place == "Main Street") for row in rows)
    uses = sum(row.words.hazard == words for row in rows)
    assert pdf_text(files["sheets.pdf"]).replace(" ", "").count(words.replace(" ", "")) == uses > 3
    for page in pypdfium2.PdfDocument(files["sheets.pdf"]):
        text = page.get_textpage()
        boxes = [text.get_rect(at) for at in range(text.count_rects())]
        assert all(right < page.get_width() - 20 and bottom > 20 for _, bottom, right, _ in boxes)
    page = files["map.html"].decode()
    data = json.loads(re.search(r'id="data" type="application/json">(.*?)</script>', page, re.DOTALL)[1])
    assert sum(NOTE in row for row in data["shifts"][0]["rows"]) == 2
    assert [(one["place"], one["hazard"]) for one in data["reverses"]] == [
        ("Far End", ""),
        ("Short Close", NOTE),
    ]


def test_a_sweepers_sheet_has_the_notes_but_no_reverses(streets):
    rules = RULES.replace(edits=noted(streets, {"Short Close": "Dogs"}))
    settings = Services.from_dict({"sweepers": {"kerbs": [{"period": "Morning", "street": "Short Close"}]}})
    run = plan_service("sweepers", settings, rules, streets, Budget(iterations=200, threads=1), Watch(), "")
    book = route_book_of(run, plan_context(run))
    rows = [row for shift in book.shifts for row in shift.rows]
    assert {row.words.hazard for row in rows if row.words.place == "Short Close"} == {"Dogs"}
    assert {said for _, said, _ in turns(book)} == {"Turn round"}


def test_notes_and_marks_go_round_the_streets_workbook(streets):
    marks = marked(streets, {(300, 40): True, (100, 80): False, (200, 110): True})
    rules = RULES.replace(edits=noted(streets, {"Short Close": NOTE, "Back Lane": "=1+1"}, marks))
    content = setup_workbook(rules, streets)
    same = read_workbook(content, "town.xlsx", rules, streets)
    assert (same.scenario.edits, same.misses, same.notes) == (rules.edits, (), ())
    elsewhere = read_workbook(content, "town.xlsx", RULES, streets).scenario.edits
    assert set(elsewhere.hazards) == set(rules.edits.hazards)
    assert set(elsewhere.turning_places) == set(marks.turning_places)


def test_a_workbook_sets_notes_and_marks_and_keeps_those_made_since_its_download(streets, routes):
    def say_yes_to_far_end(sheet):
        next(row for row in sheet.iter_rows() if row[0].value == "Far End")[3].value = "Yes"

    content = filled(setup_workbook(RULES, streets, project="town"), "Turning places", say_yes_to_far_end)
    content = filled(content, "Hazard notes", lambda sheet: sheet.append([None, "main st", "Low cables"]))
    since = RULES.replace(edits=noted(streets, {"Short Close": "Dogs"}, marked(streets, {(100, 80): False})))
    taken = read_workbook(content, "town.xlsx", since, streets, project="town")
    book = RouteBook(taken.scenario, streets, routes)
    assert lengths(book) == [("Circle Close", 80), ("Short Close", 40)]
    assert {(row.words.place, row.words.hazard) for row in book.shifts[0].rows if row.words.hazard} == {
        ("Main Street", "Low cables"),
        ("Short Close", "Dogs"),
    }


def test_a_csv_file_of_hazards_names_the_rows_that_match_nothing(streets):
    content = b"Street;Hazard\nFar End;Ditch\nFar End;No lights\nNowhere Road;Ice\n"
    taken = read_workbook(content, "list.csv", RULES, streets)
    assert list(hazards(streets, taken.scenario.edits).by_street.values()) == ["Ditch / No lights"]
    assert [miss.where for miss in taken.misses] == ["list.csv, row 4"]


def test_a_note_that_is_too_long_is_refused_with_its_length(streets):
    with pytest.raises(InputError, match="The hazard note should have 1 to 1,000 characters, not 1,001"):
        noted(streets, {"Main Street": "x" * 1001})


def test_edits_without_notes_are_stored_as_before():
    assert json.loads(Edits().model_dump_json()).keys().isdisjoint({"hazards", "turning_places"})
