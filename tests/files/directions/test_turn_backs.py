"""From a map file to what the sheets and the register say where a truck turns back."""

import io
import json
import re
from dataclasses import replace

import openpyxl
import pytest

from solver.cli import main
from solver.files.brief import brief_pdf, council_brief
from solver.files.exports import export_plan
from solver.files.route_book import RouteBook
from solver.files.scenario import scenario_toml, uploaded_scenario
from solver.model.street_edits.editing import edit_turns
from solver.model.street_edits.edits import Edits
from solver.model.street_edits.matching.turns import Turn
from solver.streets.read import read_streets
from solver.studies.options.option import Option
from tests.files.directions.closes import (
    NOTE,
    RULES,
    block,
    close,
    lengths,
    marked,
    noted,
    pdf_text,
    planned,
    turns,
)
from tests.streets.sketch import Sketch, box, lat_lon


def test_a_map_file_gives_sheets_that_tell_circles_and_loops_from_reverses(streets, routes):
    text = pdf_text(export_plan(RULES, streets, routes, ["pdf"])["sheets.pdf"])
    assert "Turn in the circle Circle Close" in text
    assert "Turn in the loop Island Close" in text
    assert "Far End to the dead end: no turning place" in text
    assert "Long Close no turning place ahead" in text
    assert "Keep reversing Long Close and turn at Main Street" in text
    assert sorted(re.findall(r"Reverse (\d+ m \w+ \w+)", text)) == ["150 m Far End", "40 m Short Close"]
    assert "2, 190 m in all" in text
    assert "Turn round" not in text


def test_the_workbook_lists_the_reverses_longest_first_under_the_towns_names(streets, routes):
    rules = RULES.replace(edits=noted(streets, {"Long Close": "=1+1 children"}))
    content = export_plan(rules, streets, routes, ["xlsx"])["routes.xlsx"]
    book = openpyxl.load_workbook(io.BytesIO(content))
    heads, *rows = book["Reverses"].values
    listed = [dict(zip(heads, row, strict=True)) for row in rows]
    assert [(row["Place"], round(row["Length (m)"]), row["Hazard note"] or "") for row in listed] == [
        ("Far End", 150, "=1+1 children"),
        ("Short Close", 40, ""),
    ]
    assert {(row["Weekday"], row["Crew"], row["Back to"]) for row in listed} == {
        ("Thursday", "North", "Main Street")
    }
    assert (listed[0]["Latitude"], listed[0]["Longitude"]) == pytest.approx(lat_lon(200, 150))
    assert all(cell.data_type != "f" for sheet in book for row in sheet.iter_rows() for cell in row)
    summary = dict(book["Summary"].values)
    assert (summary["Reverses"], round(summary["Reversing (m)"])) == (2, 190)


def test_the_brief_gives_the_total_only_if_the_map_can_tell(streets, routes):
    def text(town):
        return pdf_text(brief_pdf(council_brief(town, [Option(RULES, routes)], days=20)))

    assert "Each collection has 2 reverses, 190 m in all, where the map shows no room" in text(streets)
    assert "reverses" not in text(replace(streets, turning_places=None))


def test_us_sheets_give_the_reverse_in_feet(streets, routes):
    said = {instruction for _, instruction, _ in turns(RouteBook(RULES, streets, routes, units="us"))}
    assert {"Reverse 490 ft", "Reverse 130 ft"} <= said


def test_the_command_prints_the_totals_and_the_notes_of_a_scenario_file(estate, streets, tmp_path, capsys):
    edits = noted(
        streets, {"Back Lane": "Low branches", "Main Street": NOTE}, marked(streets, {(300, 40): True})
    )
    text = scenario_toml(RULES.replace(edits=edits))
    assert uploaded_scenario(text.encode(), "town.toml")[0].edits == edits
    (tmp_path / "town.toml").write_text(f"streets = {json.dumps(str(estate.path))}\n{text}", encoding="utf-8")
    options = ["--iterations", "200", "--threads", "1", "--export", "pdf", "--out", str(tmp_path)]
    assert main(["plan", str(tmp_path / "town.toml"), *options]) == 0
    assert "The plan has 1 reverse, of 150 m, at Far End." in " ".join(capsys.readouterr().out.split())
    printed = pdf_text((tmp_path / "sheets.pdf").read_bytes())
    assert "Use the turning place Short Close" in printed
    assert f"Hazard {NOTE}" in printed


@pytest.mark.parametrize(
    ("circle_y", "expected"),
    [
        (60, ("to the dead end: no turning place", "Reverse 40 m", "to the turning circle")),
        (93, ("to the turning circle", "Turn in the circle", "")),
    ],
)
def test_a_turning_circle_part_way_along_ends_the_reverse(tmp_path, circle_y, expected):
    town = block(tmp_path)
    close(town, (100, 0), (100, circle_y), (100, 100))
    town.node((100, circle_y), highway="turning_circle")
    assert turns(planned(town.read())) == [expected]


@pytest.mark.parametrize(
    ("length", "tags", "metres"),
    [(30, {}, 50), (30, {"access": "private"}, 150), (30, {"maxweight": 3.5}, 150), (4, {}, 150)],
)
def test_only_a_side_road_that_takes_the_truck_ends_the_reverse(tmp_path, length, tags, metres):
    town = block(tmp_path)
    close(town, (100, 0), (100, 100), (100, 150))
    town.address(106, 50)
    town.road((100, 100), (100 - length, 100), highway="service", name="Side Road", **tags)
    book = planned(town.read())
    assert lengths(book) == [("Elm Close", metres)]
    assert turns(book)[0][2] == f"and turn at {'Side Road' if metres == 50 else 'Main Street'}"


def test_a_road_that_is_closed_to_this_truck_further_on_means_reversing(tmp_path):
    town = block(tmp_path)
    close(town, (100, 0), (100, 70))
    town.road((100, 70), (200, 70), (200, 0), highway="service", maxweight=7.5)
    book = planned(town.read())
    assert turns(book) == [
        ("to where it is closed: no turning place", "Reverse 70 m", "and turn at Main Street")
    ]
    assert book.register.reverses[0].why == "The road ahead is closed to this truck"


def test_a_mini_roundabout_is_a_turning_place(tmp_path):
    town = block(tmp_path)
    close(town, (100, 0), (100, 70))
    town.road((100, 70), (150, 70), access="private")
    town.node((100, 70), highway="mini_roundabout")
    assert turns(planned(town.read()))[0][:2] == ("to the mini-roundabout", "Turn at the roundabout")


def test_turning_at_a_junction_or_by_an_allowed_u_turn_is_no_reverse(tmp_path):
    town = block(tmp_path)
    close(town, (100, 0), (100, 70))
    town.road((100, 70), (100, 2000), highway="service")
    streets = town.read()
    elm = next(street for street in streets.streets if street.name == "Elm Close")
    allowed = edit_turns(Edits(), streets, {Turn(elm.nodes[-1], elm.id, elm.id): True})
    book = planned(streets, RULES.replace(edits=allowed))
    assert ([said for _, said, _ in turns(book)], lengths(book)) == (["Make a U-turn"], [])

    town.road((100, 70), (-2000, 70), highway="service")
    book = planned(town.read(), RULES.replace(turns={"u_turns": "junctions"}))
    assert ({said for _, said, _ in turns(book)}, lengths(book)) == ({"Turn at the junction"}, [])


@pytest.mark.parametrize("cut_by", ["a missing node", "the stated box", "the download"])
def test_a_road_that_only_ends_with_the_map_is_listed_but_not_counted(tmp_path, cut_by):
    town = block(tmp_path)
    close(town, (100, 0), (100, 100), *[(100, 101)] * (cut_by == "a missing node"))
    close(town, (300, 0), (300, 40), name="Short Close")
    text = town.xml(without=[(100, 101)])
    if cut_by == "the stated box":
        (south, west), (north, east) = lat_lon(-50, -250), lat_lon(650, 80)
        bounds = f'<bounds minlat="{south}" minlon="{west}" maxlat="{north}" maxlon="{east}"/>'
        text = text.replace("<node", f"{bounds}<node", 1)
    town.path.write_text(text, encoding="utf-8")
    streets = read_streets(town.path)
    if cut_by == "the download":
        streets = replace(streets, fetched=(box(-50, -250, 650, 80),))
    book = planned(streets)
    assert sorted(said for _, said, _ in turns(book)) == ["Reverse 40 m", "Turn where it is safe"]
    assert lengths(book) == [("Short Close", 40)]
    assert [entry.place for entry in book.register.at_the_edge] == ["Elm Close"]


@pytest.mark.parametrize(("missing", "said"), [([(100, 300)], "Turn where it is safe"), ([], "Reverse 70 m")])
def test_a_one_way_street_with_no_way_back_means_reversing_unless_it_leaves_the_map(tmp_path, missing, said):
    town = block(tmp_path)
    close(town, (100, 0), (100, 70))
    town.road((100, 70), (100, 200), (100, 300), highway="service", oneway="yes")
    assert [words for _, words, _ in turns(planned(town.read(without=missing)))] == [said]


def test_the_box_of_a_large_file_is_told_from_the_roads_that_cross_it(tmp_path):
    town = Sketch(tmp_path)
    for x in range(0, 2100, 100):
        for y in range(0, 1000, 100):
            town.road((x, y + 100), (x, y), (x + 100, y))
    town.road((0, 1000), (100, 1000))
    town.road((700, 1000), (700, 1100), (800, 1100))
    town.road((500, 500), (540, 540))
    assert town.read().cut_ends == ()
    for y in range(100, 600, 100):
        town.road((200, y), (-300, y + 20))
    cut = town.read().cut_ends
    assert set(cut) == {town.node((-300, y + 20)) for y in range(100, 600, 100)}


def test_streets_stored_without_turning_places_claim_no_reverse(streets, routes):
    stored = replace(streets, turning_places=None)
    book = RouteBook(RULES.replace(edits=marked(stored, {(100, 80): True, (300, 40): False})), stored, routes)
    assert sorted(said for _, said, _ in turns(book)) == [
        "Reverse 40 m",
        "Turn or reverse 150 m",
        "Turn or reverse 70 m",
        "Use the turning place",
    ]
    total, remark = book.register.sentences(book.units)
    assert total.startswith("The plan has up to 3 reverses, 260 m in all.")
    assert "download the map again" in remark


def test_marks_add_and_take_away_turning_places_without_a_new_plan(streets, routes):
    edits = marked(streets, {(100, 80): False, (300, 40): True, (200, 110): True})
    assert edits.for_planning == Edits()
    book = RouteBook(RULES.replace(edits=edits), streets, routes)
    assert lengths(book) == [("Circle Close", 80), ("Far End", 40)]
    assert ("to the end: no room to turn", "Reverse 80 m", "and turn at Main Street") in turns(book)
    assert marked(streets, {(100, 80): None, (300, 40): None, (200, 110): None}, edits) == Edits()
