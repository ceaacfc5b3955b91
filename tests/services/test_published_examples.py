"""The worked examples of Beltrami and Bodin (1974)."""

import math
import random

import numpy as np
import pytest

from solver import services
from solver.methods.new_york import street_sweeping
from solver.methods.new_york.periodic import days_first, perturbed, routing_first
from solver.methods.new_york.savings import savings
from solver.model.scenario import Scenario
from solver.model.services import Services
from solver.model.streets import Streets
from solver.model.work import Budget, Watch
from solver.search.tours.problem import TourProblem

BUDGET = Budget(iterations=20_000, threads=1)


def round_trips(from_dump, between, capacity, patterns=None, days=1):
    """Sites count from 1. Where no time is given, going direct saves nothing."""
    count = len(from_dump)
    way = np.array([*from_dump, 0, 0], float)
    times = way[:, None] + way
    for (one, other), time in between.items():
        times[one - 1, other - 1] = times[other - 1, one - 1] = time
    np.fill_diagonal(times, 0)
    every = np.ones(days)
    return TourProblem(
        times, np.zeros(count + 2), np.ones(count), patterns or ((1,),) * count, capacity * every, 1000 * every,
        np.array([math.inf]), vehicles=count, one_trip=True,
    )  # fmt: skip


def test_savings_joins_routes_down_its_list():
    """The paper's example 1."""
    saved = {(2, 3): 14, (5, 6): 13, (3, 5): 12.5, (1, 2): 12, (2, 5): 11.5, (6, 4): 11}
    problem = round_trips([10] * 6, {pair: 20 - saving for pair, saving in saved.items()}, 3)
    trips = savings(problem, 0, [(site, 1) for site in range(6)])
    assert sorted(sorted(site + 1 for site in trip) for trip in trips) == [[1, 2, 3], [4, 5, 6]]


@pytest.mark.parametrize("seed", range(8))
def test_routing_first_never_closes_an_odd_cycle(seed):
    """The paper's example 2. Three daily sites, two to a truck: plain savings would pair them off in a triangle."""
    chance, count = random.Random(seed), 3 + 2 * seed
    between = {(one, other): chance.uniform(1, 5) for one in range(1, count + 1) for other in range(1, one)}
    patterns = tuple(
        (0b111111,) if site < 3 or chance.random() < 0.5 else (0b010101, 0b101010) for site in range(count)
    )
    tours = routing_first(round_trips([10] * count, between, 2, patterns, 6), BUDGET, Watch())
    for site, allowed in enumerate(patterns):
        assert sum(1 << tour.day for tour in tours for stop in tour.stops if stop == site) in allowed


def test_perturbed_savings_finds_what_plain_savings_misses():
    """The paper's example 5."""
    problem = round_trips([6] * 6, {(1, 2): 2, (3, 4): 2.3, (5, 6): 2.6, (2, 3): 3, (4, 5): 3.5}, 3)
    assert problem.rank(days_first(problem, BUDGET, Watch()))[2] == pytest.approx(42.9)
    assert problem.rank(perturbed(problem, BUDGET, Watch()))[2] == pytest.approx(35.1)


def test_the_transportation_problem_gives_the_published_deadhead():
    """The paper's example 4."""
    assert street_sweeping.transportation(np.array([[8, 5], [14, 11]]))[1] == 19


def tow(loads, hours, capacity, limit, method):
    barges = {
        "stations": [{"name": name, "loads": own} for name, own in loads.items()],
        "landfill": {"name": "0"},
        "times": [{"start": pair[0], "end": pair[1], "minutes": 60 * own} for pair, own in hours.items()],
        "tug_loads": capacity,
        "shift": limit,
    }
    own = Services.from_dict({"barges": barges})
    return services.plan_service("barges", own, Scenario(), Streets(()), BUDGET, Watch(), method)


@pytest.mark.parametrize("method", ["search", "randomized"])
def test_splitting_saves_two_hours(method):
    """The paper's figure 7."""
    hours = {"0A": 2, "0B": 2, "0C": 2, "AB": 1, "BC": 1, "AC": 1}
    run = tow(dict.fromkeys("ABC", 2), hours, 3, "6:00", method)
    assert (run.reference["whole_s"], run.plan.seconds) == (12 * 3600, 10 * 3600)


@pytest.mark.parametrize("method", ["search", "randomized"])
def test_tugs_match_the_published_plans_with_and_without_splitting(method):
    """The paper's example 3."""
    given = "0A4 0B2 0C1 0D2 0E1 0F2 AB1 AC4 AD6 AE5 AF7 BC2 BD1 BE3 BF5 CD5 CE1 CF3 DE4 DF4 EF1"
    case = (
        dict(zip("ABCDEF", (2, 5, 4, 1, 1, 1), strict=True)),
        {one[:2]: int(one[2]) for one in given.split()},
        5,
        "8:00",
    )
    plain, split = tow(*case, "savings").plan, tow(*case, method).plan
    assert (plain.seconds, plain.trips) == (22 * 3600, 5)
    assert (split.seconds, split.trips) <= (18 * 3600, 3)
