"""Costs, stress tests, answers and comparisons as files and as lines of text."""

import csv
import io
import json
from dataclasses import replace

import pytest

from solver.files.reports.answer import answer_json, answer_summary, options_csv
from solver.files.reports.comparison import comparison_csv, comparison_json, comparison_summary
from solver.files.reports.costs import costs_csv, costs_json, costs_summary
from solver.files.reports.stress import stress_csv, stress_json, stress_summary
from solver.files.writers.text import csv_text
from solver.studies.answer import recommend
from solver.studies.compare import compare
from solver.studies.stress import stress_test
from tests.routing.by_hand import plan_by_hand
from tests.studies.priced import option
from tests.towns import BARE, road, scenario, town

TODAY, LONGER = option("7:30", 5, 7), option("8:00", 4, 8)


def rows(text):
    return list(csv.DictReader(io.StringIO(text.removeprefix("\ufeff"))))


def words(lines):
    return [" ".join(line.split()) for line in lines]


def test_costs():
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


def test_a_stress_test():
    """300 s rolling, 1,500 s at stops, 100 s back and 1,200 s to unload, against a contract of 50 minutes."""
    still = dict.fromkeys(("town_waste_pct", "street_waste_pct", "town_travel_pct", "shift_travel_pct"), 0)
    set_up = scenario(**BARE, variation=still, costs={"contracted": "0:50"})
    streets = town({1: (0, 0), 2: (1000, 0)}, [road(1, 2, homes=50)])
    test = stress_test(set_up, streets, plan_by_hand(set_up, streets, "2B 1 unload"), days=4)
    data = json.loads(stress_json(test))
    assert (data["shifts"][0]["overtime_s"], data["truck_out"]["left_kg"]) == (100, 1000)
    (row,) = rows(stress_csv(test))
    assert (row["overtime"], row["overrun"], row["mean_min"]) == ("1", "0", "51.6667")
    assert (row["on_time"], row["median_min"], row["percentile_min"]) == ("1", "51.6667", "51.6667")
    assert stress_summary(test)[0] == (
        "100% of shifts finish on time. The longest takes 0 h 52 on a usual day, and 0 h 52 on a bad one (1 day in 10)."
    )
    assert "Works overtime 100% 100% 0%" in words(stress_summary(test))


def test_an_answer():
    advice = recommend([TODAY, LONGER, option("6:00", 3, 6, work=3, left_kg=10_000)], TODAY)
    data = json.loads(answer_json(advice, TODAY))
    assert (data["choice"], data["answer"]["saving"]) == ("8 h 00", 41_700)
    assert [(row["option"], row["standing"], row["saving"]) for row in rows(options_csv(advice, TODAY))] == [
        ("today's 7 h 30", "dearer", ""),
        ("8 h 00", "chosen", "41700"),
        ("6 h 00", "set_aside", ""),
    ]
    assert answer_summary(advice)[0].startswith("Choose 8 h 00")


def test_a_comparison():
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


@pytest.mark.parametrize("name", ["=1+1", "+1", "-2+3", "@SUM(A1)", " =1", "\t=1", "\n=1"])
def test_a_name_is_never_a_formula(name):
    (row,) = rows(options_csv(recommend([replace(TODAY, name=name)])))
    assert row["option"].startswith("'")


def test_only_a_file_with_other_letters_gets_a_byte_order_mark():
    assert csv_text([("a,b", -0.00001, 10, None)]) == '"a,b",0,10,\n'
    assert csv_text([("Łódź",)]) == "\ufeffŁódź\n"
