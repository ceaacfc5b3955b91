"""The choice of a trip's modes, against trying every combination."""

from itertools import product

import pytest

from solver.search.kernels.routes.mode_choice import choose_modes
from tests.search.kernels.random_routes import KINDS, Case
from tests.search.kernels.recount import trips_by_slot
from tests.seeds import seeds


@pytest.mark.parametrize("kind", ["plain", "everything"])
def test_the_modes_chosen_are_the_quickest_for_that_order(kind):
    changed = 0
    for seed in seeds(9):
        case = Case(KINDS[kind], seed)
        problem, time_of = case.problem, case.recounter.time_of
        for shift in case.recounter.routes().values():
            starts = [problem.depot, *(trip.landfill for trip in shift.trips)]
            for start, trip in zip(starts, shift.trips, strict=False):
                tasks = problem.task_of[list(trip.modes)].tolist()
                if len(tasks) > 7:
                    continue
                choose_modes(case.state, trip.slot)
                chosen = trips_by_slot(case.recounter.check().routes)[trip.slot].modes
                every = product(*(range(*problem.first_mode[task : task + 2]) for task in tasks))
                times = {modes: time_of(shift.vehicle, start, [*modes, trip.landfill]) for modes in every}
                assert times[chosen] == min(times.values())
                assert chosen == trip.modes or times[chosen] < times[trip.modes]
                changed += chosen != trip.modes
    assert changed > 10
