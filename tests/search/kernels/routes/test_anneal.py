"""The loop as a whole keeps its totals exact, and solutions get in and out of it unchanged."""

import math

import numpy as np
import pytest

from solver.search.kernels.routes.anneal import anneal, insert, read_shift, set_reserves
from solver.search.kernels.routes.state import Snapshot
from tests.search.kernels.random_routes import KINDS, Case, Kind
from tests.search.kernels.recount import close
from tests.seeds import seeds

MORE_KINDS = KINDS | {
    "one trip a shift": Kind(one_trip=True),
    "unserved tasks": Kind(unserved=6),
    "many tasks": Kind(territories=True, pay=True, fees=True, tasks=70),
}


@pytest.mark.parametrize("kind", MORE_KINDS)
def test_annealing_keeps_every_total_exact_and_its_best_solution_within_the_limits(kind):
    for seed in seeds(3):
        case = Case(MORE_KINDS[kind], seed)
        first, least = case.recounter.check(), math.inf
        case.params["overload_weight"] = case.params["late_weight"] = 50
        case.state.vehicles["most"] += case.kind.tasks // 30
        for temperature in (100, 50, 20, 10, 0):
            case.params["temperature"] = temperature
            anneal(case.state, case.best, 8)
            now = case.recounter.check()
            if not now.totals["late"] and not now.totals["overload"]:
                least = min(least, now.cost + now.totals["price"])
        assert now.cost < first.cost
        assert case.params["best_cost"] <= least + 0.01
        best = case.recounter.recount(case.recounter.routes(case.best))
        assert best.totals["late"] == best.totals["overload"] == 0
        assert close(best.cost + best.totals["price"], case.params["best_cost"])
        for vehicle, most in enumerate(case.state.vehicles["most"]):
            assert sum(shift.vehicle == vehicle for shift in now.routes.values()) <= most
        assert not case.kind.one_trip or all(len(shift.trips) == 1 for shift in now.routes.values())


@pytest.mark.parametrize(("free", "firm"), [("late", "overload"), ("overload", "late")])
def test_a_solution_that_breaks_either_limit_is_never_kept_as_the_best(free, firm):
    case = Case(KINDS["closing times"], 0)
    case.params[f"{free}_weight"], case.params[f"{firm}_weight"] = 0, 1000
    anneal(case.state, case.best, 25)
    totals = case.recounter.check().totals
    assert totals[free] and not totals[firm]
    best = case.recounter.recount(case.recounter.routes(case.best)).totals
    assert best["late"] == best["overload"] == 0


def test_shifts_are_read_out_as_they_were_loaded():
    case, modes = Case(KINDS["everything"], 0), np.empty(99, np.int32)
    snapshot = Snapshot(case.state.nodes, case.state.trips, case.state.shifts)
    for slot, shift in enumerate(case.shifts):
        count = read_shift(snapshot, 24, int(case.state.shifts["first"][slot]), modes)
        assert modes[:count].tolist() == shift.modes.tolist()
        assert case.recounter.routes()[slot][:3] == (shift.vehicle, shift.day, slot)


def test_a_shift_keeps_just_the_reserve_that_it_is_given():
    case, reserves = Case(KINDS["bad days"], 0), np.array([0, 1, 17, 400, 5000])
    set_reserves(case.state, reserves)
    shifts = case.recounter.check().shifts.values()
    kept = [case.problem.limit - shift.time - shift.trips[0].slack for shift in shifts]
    assert kept == pytest.approx(reserves, abs=1)


def test_every_task_that_is_inserted_is_served():
    case = Case(KINDS["everything"]._replace(unserved=8), 0)
    case.params["unserved_weight"] = 1e30
    insert(case.state, np.arange(16, 24))
    assert len(case.recounter.check().owner) == 24
