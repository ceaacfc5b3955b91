"""A yearly cost as files and as lines of text."""

import json

from solver.files.reports.costs import costs_csv, costs_json, costs_summary
from tests.files.reports.examples import LONGER, rows, words


def test_the_cost_files_and_lines_hold_the_options_figures():
    data = json.loads(costs_json(LONGER))
    assert (data["total"], data["components"]["overtime"], data["co2_t"]) == (229_096, 7_800, 29.12)
    assert 4 * 49_500 < data["lower_bound_cost"] < data["expected_cost"] == 229_096
    bases = {item["key"]: item["basis"] for item in data["inputs"]}
    assert (bases["vehicle_classes.0.costs.price"], bases["costs.crews_paid"]) == ("given", "assumed")
    (row,) = rows(costs_csv(LONGER))
    assert (row["trucks"], row["total"], row["wages"], row["litres"]) == ("4", "229096", "78000", "11648")
    lines = words(costs_summary(LONGER))
    assert "Total 229,096" in lines
    assert "EUR 110.14 a tonne, EUR 81.82 a household, 29.1 t of CO2 a year." in lines
