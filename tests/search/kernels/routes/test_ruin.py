"""Removing strings keeps every total exact, and the journal undoes it."""

from collections import Counter
from itertools import groupby

import pytest

from solver.search.kernels.routes.journal import undo
from solver.search.kernels.routes.ruin import ruin
from tests.search.kernels.probes import begin
from tests.search.kernels.random_routes import KINDS, Case, Kind
from tests.search.kernels.recount import trips_by_slot, with_trips
from tests.seeds import seeds


def ruined(case):
    """The tasks that one ruin takes out."""
    case.params["focus"] = case.rng.integers(case.kind.tasks)
    begin(case.state)
    ruin(case.state)
    return case.state.removed[: case.params["removed"]].tolist()


@pytest.mark.parametrize("kind", KINDS)
def test_a_ruin_takes_out_what_it_lists_and_an_undo_restores_every_field(kind):
    seen = Counter()
    for seed in seeds(9):
        case = Case(KINDS[kind], seed)
        before, arrays, task_of = case.recounter.check(), case.solution_arrays(), case.problem.task_of
        trips = trips_by_slot(before.routes)
        for _ in range(8):
            removed = ruined(case)
            after = case.recounter.check(waiting=removed)
            left = {n: [m for m in trip.modes if task_of[m] not in removed] for n, trip in trips.items()}
            assert 0 < len(removed) == len(set(removed))
            assert after.routes == with_trips(before.routes, left)
            seen["a trip is dropped"] += len(trips_by_slot(after.routes)) < len(trips)
            seen["a shift is dropped"] += len(after.routes) < len(before.routes)
            for trip in trips.values():
                strings = sum(out for out, _ in groupby(task_of[mode] in removed for mode in trip.modes))
                seen["a trip loses two strings"] += strings > 1
            undo(case.state)
            assert case.solution_arrays() == arrays
    assert all(seen.values()), seen


def test_a_ruin_gives_unserved_tasks_another_chance():
    case, queued = Case(Kind(unserved=8), 0), set()
    for _ in range(30):
        removed = ruined(case)
        assert len(removed) == len(set(removed))
        case.recounter.check(waiting=removed)
        queued |= set(removed)
        undo(case.state)
    assert queued >= set(range(16, 24))
