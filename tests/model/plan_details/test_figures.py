"""Figures for each trip, each shift and the whole plan."""

from solver.model.plan import Step
from solver.model.plan_details.figures import Figures, plan_figures
from tests.model.plans import collect, drive, plan_of, shift, unload


def test_trips_add_up_to_their_shift_and_shifts_to_the_plan():
    first = (drive(100, 1000), collect(500, 900, 2000), Step("haul", 200, 3000), unload(500, 600))
    second = (collect(100, 1200, 1000), unload(100, 600))
    figures = plan_figures(plan_of(shift(2, 1, *second), shift(1, 1, *first, *second)))
    monday, tuesday = figures.shifts
    assert monday.trips == (Figures(1800, 500, 2000, 4000), Figures(1800, 100, 1000, 0))
    assert (monday.total, tuesday.total) == (Figures(3600, 600, 3000, 4000), monday.trips[1])
    assert figures.total == Figures(5400, 700, 4000, 4000)
    assert (figures.total.metres, figures.total.collecting_share, monday.total.mean_kmh) == (8000, 0.5, 7)


def test_an_empty_plan_has_no_speed_and_no_share():
    total = plan_figures(plan_of()).total
    assert (total.collecting_share, total.mean_kmh) == (0, 0)
