import numpy as np
import pytest

from solver.model.work import Budget
from solver.search.default_budget import budget_for_tours
from solver.search.tours.problem import TourProblem


def usual_iterations(sites, **budget):
    """For sites that are each visited on five days."""
    days, places = np.ones(5), sites + 2
    problem = TourProblem(
        np.ones((places, places)),
        np.zeros(places),
        np.ones(sites),
        ((0b11111,),) * sites,
        days,
        days,
        days[:1],
    )
    return budget_for_tours(problem, Budget(**budget)).iterations


def test_the_usual_work_stops_growing_once_iterations_are_slow():
    assert usual_iterations(20) < usual_iterations(150)
    # An iteration's time is in proportion to the visits.
    assert 1000 * usual_iterations(1000) == pytest.approx(250 * usual_iterations(250))
    assert usual_iterations(1000, effort=3) == 3 * usual_iterations(1000)
    assert usual_iterations(1000, iterations=5_000_000) == 5_000_000
