"""Searches of the network itself for what is nearest, against the quickest times by Floyd and Warshall."""

import numpy as np
import pytest

from solver.search.kernels.constants import NONE
from solver.search.kernels.travel import nearest as kernel
from solver.search.kernels.travel.nearest_fitting import nearest_fitting
from solver.search.travel.neighbours import entrances_to, find_neighbours, nearest_tour
from solver.search.travel.network import TravelNetwork
from tests.search.kernels.random_routes import Case, Kind
from tests.seeds import seeds


@pytest.fixture(params=seeds(9))
def case(request):
    return Case(Kind(), request.param)


def test_neighbours_are_listed_nearest_first_by_any_modes_direction_and_network(case):
    problem, times = case.problem, np.min(case.recounter.times, axis=0)
    apart = problem.least_by_task(problem.least_by_task(np.minimum(times, times.T)).T)
    for task, near in enumerate(find_neighbours(problem).near):
        listed = near[near != NONE]
        assert task not in listed and len(set(listed)) == len(listed) > 12
        assert apart[task, listed[:10]].tolist() == sorted(np.delete(apart[task], task))[:10]


def test_a_part_keeps_only_its_own_neighbours_under_their_new_numbers():
    near, kept = (
        np.array([[1, 2, 3], [0, 2, 3], [3, 1, 0], [2, 0, NONE]], np.int32),
        np.full((3, 3), NONE, np.int32),
    )
    kernel.keep_neighbours(near, np.array([3, 0, 2], np.int32), np.array([1, NONE, 2, 0], np.int32), kept)
    assert kept.tolist() == [[2, 1, NONE], [2, 0, NONE], [0, 1, NONE]]


def test_a_nearest_neighbour_tour_always_goes_to_the_nearest_task_left(case):
    problem, times = case.problem, np.array(case.recounter.times[1])
    left = set(np.flatnonzero(problem.allowed_service[1, : problem.first_landfill] < 10**6))
    here = problem.depot
    for mode in nearest_tour(problem, 1, np.arange(problem.tasks)):
        assert mode in left and times[here, mode] == times[here, list(left)].min()
        here, left = mode, {other for other in left if problem.task_of[other] != problem.task_of[mode]}
    assert not left


def test_a_tour_goes_on_from_the_depot_at_a_dead_end_and_stops_when_nothing_more_is_in_reach():
    """One-way streets lead from the depot at 0 to the tasks at 1 and 2, and none to the task at 3."""
    network = TravelNetwork(4, np.array([0, 0]), np.array([1, 2]), np.array([9, 5]))
    first, modes, exits = (np.array(row, np.int32) for row in ([0, 0, 1, 2, 3], [0, 1, 2], [1, 2, 3, 0]))
    frontier, tour = network.frontier(), np.empty(3, np.int32)
    frontier.weight[1:] = 1
    count = kernel.nearest_tour(
        network.graph, frontier, kernel.Entrances(first, modes, modes), exits, np.zeros(3, np.bool_), tour
    )
    assert tour[:count].tolist() == [1, 0]


def test_the_nearest_fitting_modes_are_all_that_tie_within_payload_and_time(case):
    problem, modes = case.problem, np.arange(case.problem.first_landfill)
    (entrances, frontier), found = entrances_to(problem, modes), np.empty(len(modes), np.int32)
    for start, space in zip(modes[:12].tolist(), range(0, 240, 20), strict=True):
        latest, times = (
            case.rng.integers(200, size=len(modes)),
            np.array(case.recounter.times[0][start])[modes],
        )
        truck, graph = (int(problem.travel.exits[start]), 50, space), problem.travel.networks[0].graph
        count, time = nearest_fitting(graph, frontier, entrances, problem.loads, latest, truck, found)
        fits = (50 + times <= latest) & (problem.loads[problem.task_of] <= space)
        assert sorted(found[:count]) == modes[fits & (times == time)].tolist()
        assert time == times[fits].min() if fits.any() else count == 0
