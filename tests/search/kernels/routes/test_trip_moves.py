"""A move of a whole trip is made first and priced afterwards, so its totals must be exact and its undo complete."""

from collections import Counter

import pytest

from solver.search.kernels.routes.trip_moves import move_trip
from tests.search.kernels.random_routes import KINDS, Case, Kind
from tests.search.kernels.recount import trips_by_slot
from tests.seeds import seeds

ALWAYS = {"cut", "sent", "reordered", "relocated", "swapped", "kept", "undone"}


def name_of_move(before, after):
    """Asserts that nothing else changed."""
    old, new = trips_by_slot(before), trips_by_slot(after)
    if len(old) != len(new):
        orders = [
            [[m for trip in shift.trips for m in trip.modes] for shift in r.values()] for r in (before, after)
        ]
        assert orders[0] == orders[1]
        return {1: "cut", -1: "joined"}[len(new) - len(old)]
    assert all(new[slot].modes == old[slot].modes for slot in old)
    if old != new:
        assert sum(new[slot] != old[slot] for slot in old) == 1
        return "sent"
    owners = [
        {(t.slot, n, shift.vehicle) for n, shift in r.items() for t in shift.trips} for r in (before, after)
    ]
    assert {(slot, vehicle) for slot, _, vehicle in owners[0]} == {
        (slot, vehicle) for slot, _, vehicle in owners[1]
    }
    return ["reordered", "relocated", "swapped"][len(owners[1] - owners[0])]


@pytest.mark.parametrize("kind", KINDS)
def test_a_cold_trip_move_is_kept_just_if_a_recount_finds_it_no_dearer(kind):
    seen = Counter()
    for seed in seeds(9):
        case = Case(KINDS[kind], seed)
        before = case.recounter.check()
        for turn in range(70):
            saved, nodes = case.save(), case.state.nodes.tolist()
            case.params["temperature"] = 1e15
            move_trip(case.state)
            if case.recounter.routes() == before.routes:
                continue
            moved = case.recounter.check()
            seen[name_of_move(before.routes, moved.routes)] += 1
            case.restore(saved)
            case.params["temperature"] = -1e15  # so that any move is undone
            move_trip(case.state)
            assert case.recounter.check().routes == before.routes and case.state.nodes.tolist() == nodes
            case.restore(saved)
            case.params["temperature"] = 0
            move_trip(case.state)
            after = case.recounter.check()
            if moved.cost > before.cost + 0.01:
                assert after.routes == before.routes
                seen["undone"] += 1
            elif moved.cost < before.cost - 0.01:
                assert after.routes == moved.routes
                seen["kept"] += 1
            before = after
            if turn % 4:
                case.renew_running_totals()
    assert set(seen) == ALWAYS | ({"joined"} if case.params["soft_costs"] else set())


def test_no_trip_is_cut_where_shifts_may_get_no_more():
    case = Case(Kind(unserved=2), 0)
    case.params["temperature"], case.params["new_trips"] = 1e15, False
    before = case.recounter.check()
    assert before.totals["overloaded"]
    for _ in range(100):
        move_trip(case.state)
    assert len(trips_by_slot(case.recounter.check().routes)) == len(trips_by_slot(before.routes))
