"""The charts of a plan."""

from pages.widgets.charts import plan_charts
from solver.model.units import METRIC


def test_the_three_charts_match_a_plan_worked_out_by_hand(two_trips):
    def bars(figure):
        return {trace.name: trace.y for trace in figure.data}

    shifts = two_trips.figures.shifts
    assert bars(plan_charts.distances(two_trips, shifts, METRIC)) == {
        "Collecting": (2, 1),
        "Driving only": (8, 4),
    }
    assert bars(plan_charts.loads(two_trips, shifts, METRIC)) == {
        "Payload": (3000, 3000),
        "Load": (2000, 500),
    }
    times = plan_charts.times(two_trips, shifts)
    assert (bars(times), times.layout.shapes[0].y0) == ({"Trip 1": (1,), "Trip 2": (0.5,)}, 7.5)
