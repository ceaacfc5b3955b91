"""Workbooks that earlier versions wrote, with their own column heads, are still read whole."""

from pathlib import Path

import pytest

from solver.files.spreadsheets import heads
from solver.files.spreadsheets.changes import changes_between
from solver.files.spreadsheets.read import read_workbook
from solver.model.street_edits.editing import edit_streets, edit_turns
from solver.model.street_edits.matching.turns import Turn
from solver.readers.columns import guess_columns
from solver.readers.files import read_table
from tests.towns import road, scenario, site, town

STREETS = town(
    {1: (0, 0), 2: (100, 0), 3: (400, 0), 4: (100, 100)},
    [
        road(1, 2, homes=1, name="High Street"),
        road(2, 3, homes=3, name="High Street"),
        road(2, 4, homes=2, name="=Église"),
    ],
)
#: What both workbooks hold: a value other than the default in every column.
SET_UP = {
    "depot": site((0, 0), extra_km=1, extra_min=2),
    "landfills": [
        site((400, 0), name="Tip", unload_min=9, closes="15:00", extra_km=3, extra_min=4, accepts=["Big"])
    ],
    "junctions": [site((100, 0), name="Market", kg=250, stops=3)],
    "vehicle_classes": [
        {"name": "Big", "payload_kg": 9000, "count": 2, "gross_t": 24, "width_m": 2.4, "height_m": 3.3}
        | {"loader": "side", "stop_s": 11, "collect_kmh": 9, "max_kmh": 70, "start_load_kg": 500},
        {
            "name": "Small",
            "overnight": True,
            "no_drive": ["1-2"],
            "no_collect": ["2-3"],
            "collect_only": ["2-4"],
        },
    ],
}
EDITS = {
    "1-2": {"kg": 80, "homes": 7, "collect": True, "sides": "one_side", "by_hand": True, "collect_min": 5},
    "2-3": {
        "kg_left": 3,
        "kg_right": 4,
        "homes_left": 1,
        "homes_right": 2,
        "drive_min": 2,
        "driven_by": ("Big",),
    },
    "2-4": {"speed_kmh": 20, "direction": "forward", "closed": False, "collected_by": ("Small",)}
    | {"weight_t": 12, "width_m": 3, "height_m": "none"},
}


@pytest.mark.parametrize(
    ("name", "planning"),
    [("five-sheets.xlsx", {}), ("eight-sheets.xlsx", {"on_time_pct": 95, "aim": "fewest_shifts"})],
)
def test_an_earlier_workbook_is_read_whole(name, planning):
    written = scenario(**SET_UP, **planning)
    edits = edit_turns(edit_streets(written.edits, STREETS, EDITS), STREETS, {Turn(2, "1-2", "2-4"): False})
    found = read_workbook(Path(__file__).with_name(name).read_bytes(), name, scenario(), STREETS)
    assert (found.notes, found.misses) == ((), ())
    assert changes_between(found.scenario, written.replace(edits=edits), STREETS) == []


@pytest.mark.parametrize("title", heads.SHEETS)
def test_each_head_that_is_written_is_recognised_as_its_own_column(title):
    own = heads.SHEETS[title].heads
    text = "\n".join(";".join(cells) for cells in ([head.title for head in own], ["1"] * len(own)))
    fields = [head.field for head in own]
    table = read_table(text.encode(), "sheet.csv", fields)
    assert guess_columns(table, fields) == {head.key: head.title for head in own}
