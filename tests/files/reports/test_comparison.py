"""A comparison as files and as lines of text."""

import json

from solver.files.reports.comparison import comparison_csv, comparison_json, comparison_summary
from solver.studies.compare import compare
from tests.files.reports.examples import LONGER, TODAY, rows, words


def test_the_comparisons_files_and_lines_hold_each_change():
    result = compare(TODAY, LONGER)
    data = json.loads(comparison_json(result))
    assert data["inputs"] == [{"label": "Shift limit", "before": "7:30", "after": "8:00"}]
    (cost,) = (row for row in rows(comparison_csv(result)) if row["key"] == "cost")
    assert (cost["before"], cost["after"], cost["change"], cost["tie"]) == (
        "270796",
        "229096",
        "-41700",
        "no",
    )
    assert {"Trucks 5 4 -1", "Distance (km) 240.0 240.0 same"} <= set(words(comparison_summary(result)))
