"""What recreate expects an insertion to cost, against a recount."""

import math
from collections import Counter

import pytest

from solver.search.kernels.constants import NEVER, NONE
from solver.search.kernels.routes.journal import undo
from solver.search.kernels.routes.recreate import recreate, try_new_trip
from solver.search.kernels.routes.ruin import ruin
from tests.search.kernels.probes import begin, best_insertion, total_cost
from tests.search.kernels.random_routes import KINDS, Case, Kind
from tests.search.kernels.recount import close, trips_by_slot, with_trips
from tests.seeds import seeds

MARGIN = 0.01


def with_waiting_tasks(kind, seed, tasks=24):
    """A case, and three tasks that wait to be inserted as after a ruin."""
    case = Case(KINDS[kind]._replace(unserved=3, tasks=tasks), seed)
    case.state.totals["unserved"], case.params["unserved_weight"] = 0, 1e30
    return case, range(tasks - 3, tasks)


def inserted(case, routes, before, mode):
    """The routes with a mode after a node, and the slot of that trip."""
    slot = int(case.state.nodes["trip"][before])
    modes = list(trips_by_slot(routes)[slot].modes)
    nodes = [case.problem.tasks + slot, *case.problem.task_of[modes]]
    modes.insert(nodes.index(before), mode)
    return with_trips(routes, {slot: modes}), slot


@pytest.mark.parametrize("kind", KINDS)
def test_an_insertion_costs_what_was_predicted(kind):
    """Two things are estimated: a reserve does not grow with its shift, and earlier trips' closings are not seen."""
    seen = Counter()
    for seed in seeds(24):
        case, waiting = with_waiting_tasks(kind, seed)
        trips = case.state.trips
        for task in waiting:
            for name in ("overload_weight", "late_weight"):  # low ones let it choose places that break limits
                case.params[name] = 10 ** case.rng.uniform(-3, 0)
            before = case.recounter.recount(case.recounter.routes(), waiting)
            best = best_insertion(case.state, task, math.inf)
            routes, slot = inserted(case, before.routes, best.before, best.mode)
            after = case.recounter.recount(routes, waiting, held=before)
            assert case.problem.task_of[best.mode] == task
            assert best.added_time == after.totals["time"] - before.totals["time"]
            if trips["slack"][slot] == trips["slack"][case.state.shifts["first"][trips["shift"][slot]]]:
                assert close(best.cost, after.cost - before.cost)
                seen.update({name: after.totals[name] > before.totals[name] for name in ("late", "overload")})
            else:
                assert best.cost > after.cost - before.cost - MARGIN
    assert all(seen.values()), seen


@pytest.mark.parametrize("kind", ["plain", "territories and pay", "fees", "bad days"])
def test_no_short_cut_overlooks_the_cheapest_place_among_a_few_tasks(kind):
    for seed in seeds(9):
        case, waiting = with_waiting_tasks(kind, seed, tasks=13)
        before = case.recounter.check(waiting)
        places = [*before.owner, *(case.problem.tasks + slot for slot in trips_by_slot(before.routes))]
        for task in waiting:
            modes = range(*case.problem.first_mode[task : task + 2])
            every = (inserted(case, before.routes, place, mode)[0] for place in places for mode in modes)
            least = min(case.recounter.recount(routes, waiting, held=before).cost for routes in every)
            found = min(
                best_insertion(case.state, task, math.inf).cost for _ in range(3)
            )  # since it may blink
            assert close(found, least - before.cost)
            assert best_insertion(case.state, task, found - MARGIN).before == NONE


def left_out_of_the_estimate(case, task, before, after):
    """What the estimate for a new trip omits: the weighting of lateness, and a new shift's bonds and lightness."""
    slot = after.owner[task]
    old, new = before.shifts.get(slot), after.shifts[slot]
    weighting = [shift.late - max(-shift.trips[0].slack, 0) if shift else 0 for shift in (old, new)]
    cost = case.params["late_weight"] * (weighting[1] - weighting[0])
    if case.kind.pay and not old:
        costs = case.soft.shift_costs
        cost += after.totals["territory_cost"] - before.totals["territory_cost"]
        cost -= case.recounter.assignments[task][-1]
        cost += costs.light_weight * (costs.lightest[after.routes[slot].vehicle] - new.load)
    return cost


@pytest.mark.parametrize("kind", KINDS)
def test_a_trip_of_its_own_costs_what_was_predicted_but_for_what_the_estimate_leaves_out(kind):
    """With closing times, bad days, or lateness as well as pay it is rougher, and only the totals must be exact."""
    seen = Counter()
    for seed in seeds(18):
        case, waiting = with_waiting_tasks(kind, seed)
        for task in waiting:
            case.params["new_trips"], case.state.vehicles["most"] = [(0, 9), (1, 0), (1, 9)][task % 3]
            case.params["late_weight"] = 10 ** case.rng.uniform(-3, 0)
            before, arrays = case.recounter.check(waiting), case.solution_arrays()
            begin(case.state)
            saved = case.save()
            assert try_new_trip(case.state, task, math.inf)
            after = case.recounter.check(waiting)
            undo(case.state)
            assert case.solution_arrays() == arrays
            new_shift, late = after.owner[task] not in before.routes, after.shifts[after.owner[task]].late
            assert new_shift == (task % 3 == 0) or task % 3 == 2
            seen.update(
                {"new shift": new_shift, "new trip": not new_shift, "late": late > 0 or kind != "plain"}
            )
            if not (case.kind.closing_times or case.kind.on_time or (late and case.kind.pay)):
                expected = after.cost - before.cost - left_out_of_the_estimate(case, task, before, after)
                for margin in (MARGIN, -MARGIN):
                    case.restore(saved)
                    assert try_new_trip(case.state, task, expected + margin) == (margin > 0)
    assert all(seen.values()), seen


def test_a_trip_of_its_own_unloads_at_a_landfill_that_is_still_open():
    for seed in seeds(9):
        case, waiting = with_waiting_tasks("plain", seed)
        case.params["late_weight"], case.state.closes[seed % 2] = 1000, 0
        begin(case.state)
        assert try_new_trip(case.state, waiting[0], math.inf)
        trip = trips_by_slot(case.recounter.routes())[case.state.nodes["trip"][waiting[0]]]
        assert trip.landfill == case.problem.first_landfill + 1 - seed % 2


def test_no_trip_is_added_where_a_shift_has_only_one_and_the_fleet_is_used_up():
    case = Case(Kind(one_trip=True, unserved=1), 0)
    case.state.vehicles["most"] = 3, 2
    assert not try_new_trip(case.state, 23, math.inf)


@pytest.mark.parametrize("kind", [*KINDS.values(), Kind(unserved=6)], ids=[*KINDS, "unserved tasks"])
def test_recreate_stays_below_its_ceiling_or_is_undone_exactly(kind):
    seen = Counter()
    for seed in seeds(6):
        case = Case(kind, seed)
        now = case.recounter.check()
        for _ in range(12):
            arrays, ceiling = case.solution_arrays(), now.cost + case.rng.normal(-100, 200)
            case.params["focus"] = case.rng.integers(kind.tasks)
            begin(case.state)
            ruin(case.state)
            if kept := bool(recreate(case.state, ceiling)):
                now = case.recounter.check()
                assert close(total_cost(case.state), now.cost)
                assert now.cost <= ceiling and now.totals["time"] < NEVER
                assert kind.unserved or not now.totals["unserved"]
            else:
                undo(case.state)
                assert case.solution_arrays() == arrays
            seen[kept] += 1
    assert seen[True] and seen[False]


def test_the_exact_totals_decide_in_the_end():
    case = Case(Kind(), 0)
    cost = case.recounter.check().cost
    assert recreate(case.state, cost + MARGIN) and not recreate(case.state, cost - MARGIN)
