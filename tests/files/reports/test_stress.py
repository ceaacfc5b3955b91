"""A stress test as files and as lines of text."""

import json

from solver.files.reports.stress import stress_csv, stress_json, stress_summary
from solver.studies.stress import stress_test
from tests.files.reports.examples import rows, words
from tests.routing.by_hand import plan_by_hand
from tests.towns import BARE, road, scenario, town


def test_the_stress_files_and_lines_hold_the_figures_worked_out_by_hand():
    """300 s rolling, 1,500 s at stops, 100 s back and 1,200 s to unload, against a contract of 50 minutes."""
    still = dict.fromkeys(("town_waste_pct", "street_waste_pct", "town_travel_pct", "shift_travel_pct"), 0)
    set_up = scenario(**BARE, variation=still, costs={"contracted": "0:50"})
    streets = town({1: (0, 0), 2: (1000, 0)}, [road(1, 2, homes=50)])
    plan = plan_by_hand(set_up, streets, "2B 1 unload")
    test = stress_test(set_up, streets, plan, days=4)
    data = json.loads(stress_json(test, plan))
    assert (data["shifts"][0]["overtime_s"], data["truck_out"]["left_kg"]) == (100, 1000)
    (row,) = rows(stress_csv(test, plan))
    assert (row["overtime"], row["overrun"], row["mean_min"]) == ("1", "0", "51.6667")
    assert (row["on_time"], row["median_min"], row["percentile_min"]) == ("1", "51.6667", "51.6667")
    assert stress_summary(test)[0] == (
        "100% of shifts finish on time. The longest takes 0 h 52 on a usual day, and 0 h 52 on a bad one (1 day in 10)."
    )
    assert "Works overtime 100% 100% 0%" in words(stress_summary(test))
