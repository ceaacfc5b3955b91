"""The table of a plan's shifts and trips."""

from pages.widgets.routes import plan_table
from solver.model.units import METRIC, US


def test_the_table_matches_a_plan_worked_out_by_hand(two_trips):
    assert plan_table.table(two_trips, METRIC).iloc[:, 2:].to_numpy().tolist() == [
        ["Total", "1 h 30 min", 2500, 15.0, 20, 10.0],
        ["Whole shift", "1 h 30 min", 2500, 15.0, 20, 10.0],
        ["Trip 1", "1 h 00 min", 2000, 10.0, 20, 10.0],
        ["Trip 2", "0 h 30 min", 500, 5.0, 20, 10.0],
    ]
    total = plan_table.table(two_trips, US).iloc[0]
    assert (total["Load (lb)"], total["Length (mi)"], total["Mean speed (mph)"]) == (5512, 9.3, 6.2)
