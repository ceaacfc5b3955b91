"""The searches reach known optima, or come within a stated gap, where the greedy methods miss by far more."""

from collections import Counter
from dataclasses import replace

import pytest

from solver.bench.check import check_routes
from solver.bench.problem import build_problem, routes_of
from solver.methods.new_york.periodic import days_first
from solver.methods.new_york.split_loads import plain_savings
from solver.methods.path_scanning import path_scanning
from solver.model.work import Budget, Watch
from solver.search.construct import construct
from solver.search.engine import search
from solver.search.tours.engine import search_tours
from tests.search import known_optima as known
from tests.seeds import seeds

SEEDS = seeds(6)


def solve(instance, iterations, threads=1, fewest_vehicles=True):
    """The search's vehicles and cost, and the better cost of two greedy methods. The checker counts the costs."""
    problem = build_problem(instance)
    if fewest_vehicles:
        problem = replace(problem, vehicles=(problem.vehicles[0]._replace(cost=1.0),))
    budget = Budget(iterations=iterations, threads=threads)
    solutions = search(problem, budget, Watch()), construct(problem), path_scanning(problem, budget, Watch())
    cost, *greedy = (check_routes(instance, routes_of(instance, solution)) for solution in solutions)
    return len(solutions[0]), cost, min(greedy)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(
    ("trips", "streets_per_trip", "one_way_share", "spare_load", "iterations", "threads"),
    [(5, 8, 0, 0, 20_000, 1), (8, 12, 0.5, 1, 40_000, 1), (10, 20, 1, 1, 40_000, 2)],
    ids=[
        "40 two-way streets in exactly full trips",
        "96 mixed streets",
        "200 one-way streets on two threads",
    ],
)
def test_planted_trips_are_found_within_half_a_percent(
    seed, trips, streets_per_trip, one_way_share, spare_load, iterations, threads
):
    instance, optimum = known.planted_trips(seed, trips, streets_per_trip, one_way_share, spare_load)
    vehicles, cost, greedy = solve(instance, iterations, threads)
    assert vehicles == optimum.vehicles
    assert optimum.cost <= cost <= 1.005 * optimum.cost
    assert greedy > 1.02 * optimum.cost


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(("shifts", "streets_per_trip"), [(4, 8), (5, 12)], ids=["64 streets", "120 streets"])
def test_with_landfills_and_a_limit_the_fewest_shifts_are_found_within_one_percent(
    seed, shifts, streets_per_trip
):
    instance, optimum = known.planted_shifts(seed, shifts, streets_per_trip, slack=15)
    vehicles, cost, greedy = solve(instance, 40_000)
    assert vehicles == optimum.vehicles
    assert optimum.cost <= cost <= 1.01 * optimum.cost
    assert greedy > 1.05 * optimum.cost


@pytest.mark.parametrize("seed", SEEDS)
def test_the_chinese_postman_is_within_one_percent_of_the_matching(seed):
    instance, optimum = known.chinese_postman(seed, side=10)
    _, cost, greedy = solve(instance, 20_000)
    assert optimum.cost <= cost <= 1.01 * optimum.cost
    assert greedy > 1.02 * optimum.cost


@pytest.mark.parametrize("seed", SEEDS)
def test_the_directed_postman_equals_the_minimum_cost_flow(seed):
    instance, optimum = known.directed_postman(seed, side=8)
    _, cost, greedy = solve(instance, 10_000)
    assert cost == optimum.cost
    assert greedy > 1.01 * optimum.cost


@pytest.mark.parametrize("seed", SEEDS)
def test_scattered_streets_for_several_trucks_equal_the_dynamic_programme(seed):
    instance, optimum = known.scattered_streets(seed, streets=12)
    _, cost, greedy = solve(instance, 10_000, fewest_vehicles=False)
    assert cost == optimum.cost < greedy


def total_time(problem, tours):
    """Once every tour is seen to keep to the capacity, and every site to get its load on days that it allows."""
    taken = Counter()
    for tour in tours:
        assert sum(tour.amounts) <= problem.capacity[tour.day]
        for stop, amount in zip(tour.stops, tour.amounts, strict=True):
            taken[stop, tour.day] += amount
    for site, load in enumerate(problem.loads):
        days = [day for day in range(problem.days) if taken[site, day]]
        assert sum(1 << day for day in days) in problem.patterns[site]
        assert all(taken[site, day] == load for day in days)
    return sum(problem.time(tour) for tour in tours)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_planted_week_of_tours_is_found_within_two_percent(seed):
    problem, optimum = known.planted_week(seed, vehicles=3, sites_per_tour=6)
    tours = search_tours(problem, Budget(iterations=40_000, threads=1), Watch())
    assert len(tours) == problem.days * optimum.vehicles
    assert optimum.cost <= total_time(problem, tours) <= 1.02 * optimum.cost
    savings = days_first(problem, Budget(iterations=2_000, threads=1), Watch())
    assert total_time(problem, savings) > 1.05 * optimum.cost


@pytest.mark.parametrize("seed", SEEDS)
def test_planted_split_loads_take_the_fewest_tugs_and_mostly_the_cheap_legs(seed):
    """Each tug that misses its cheap leg adds 1."""
    problem, optimum = known.planted_splits(seed, triples=10)
    budget = Budget(iterations=40_000, threads=1)
    tours = search_tours(problem, budget, Watch())
    assert len(tours) == optimum.vehicles
    assert optimum.cost <= total_time(problem, tours) <= optimum.cost + optimum.vehicles / 3
    assert total_time(problem, plain_savings(problem, budget, Watch())) > 1.4 * optimum.cost
