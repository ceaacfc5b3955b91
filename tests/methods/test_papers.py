"""The papers' worked examples, and each heuristic on towns with every kind of rule."""

import numpy as np
import pytest

from solver.bench import build_problem, read_instance
from solver.methods import METHODS
from solver.methods.greedy import TruckState
from solver.methods.path_scanning import choose
from solver.methods.set_partitioning import partition
from solver.methods.vda.fleet_mix import mix_by_cost, mix_by_preference, remaining_row
from solver.methods.vda.growing import grow, positions_by_road
from solver.methods.vda.workload import Workload, WorkloadFigures
from solver.model.street_edits.editing import edit_streets
from solver.model.work import Budget, Watch
from solver.planning import Planner, plan
from solver.routing.problem_builder import ProblemBuilder
from solver.search.solution import measure, rank
from tests.seeds import seeds
from tests.towns import BARE, grid, random_case, road, scenario, site, town

QUICK = Budget(iterations=2000, threads=1)
HEURISTICS = ["path-scanning", "vda", "vda:cost", "nearest", "search:partition"]


def collected(result):
    return [
        [step.street for step in trip if step.kind == "collect"]
        for one in result.shifts
        for trip in one.trips
    ]


def test_spare_time_passes_to_the_next_row_of_the_workload_matrix():
    """Philadelphia's example in section 11.3.2.1."""
    assert remaining_row(np.array([3.2, 2.7]), 0, 2 - 1.1) == pytest.approx([2.3, 1.941], abs=5e-4)


def test_the_fleet_mix_follows_the_preference_list_or_the_costs():
    """Philadelphia's example in section 11.3.2.3."""
    matrix = np.array([[4.7, np.inf, np.inf], [4.1, 2.2, np.inf], [9.1, 5.0, 3.1]])
    classes, counts = [2, 0, 1, 0], [2, 7, 4, 4]
    assert np.bincount(classes, mix_by_preference(matrix[:, classes], counts)).tolist() == [7, 3, 2]
    assert mix_by_cost(matrix, [20] * 3, [1, 3, 9], np.zeros((3, 3)), Watch()) == [18, 0, 0]
    assert mix_by_cost(matrix, [20] * 3, [1, 1.1, 1.2], np.zeros((3, 3)), Watch()) == [5, 4, 2]


def test_the_best_number_of_trips_balances_payload_and_time():
    """Philadelphia's example in section 11.3.2.8."""
    work = WorkloadFigures(load=100, payload=10, time=1200 + 120, target=480, fixed=120, further_trip=100)
    assert (work.best_trips, work.trips, work.partitions(2)) == pytest.approx((1.98, 2, 5.08), abs=5e-3)


def test_growing_over_restricted_streets_first_leaves_none_unassigned():
    """After Philadelphia's section 11.3.3: nine streets of one unit, and three trucks of three units.

    The large truck may do only three streets in the middle.
    """
    streets = town({n: (100 * n, 0) for n in range(10)}, [road(n, n + 1, homes=5) for n in range(9)])
    fleet = [
        {"name": "Small", "payload_kg": 300},
        {"name": "Large", "payload_kg": 301, "collect_only": ["2-3", "4-5", "6-7"]},
    ]
    rules = scenario(**BARE, vehicle_classes=fleet, shift="1:00")
    problem = ProblemBuilder(rules, streets).problem(rules)
    work, positions = Workload(problem), positions_by_road(problem)
    assert [len(tasks) for _, tasks in grow(work, positions, [2, 1])] == [3, 3, 3]


def test_a_class_twice_in_the_list_has_a_target_for_each_entry():
    preferences = [
        {"vehicle_class": "Rear loader", "count": 1, "target": "3:00"},
        {"vehicle_class": "Rear loader", "target": "6:00"},
    ]
    result = plan(
        scenario(**BARE, methods={"preferences": preferences}),
        town(*grid(7, 7, homes=15)),
        QUICK,
        method="vda",
    )
    short, *longer = sorted(shift.seconds / 3600 for shift in result.shifts)
    assert len(longer) == 2
    assert all(2.7 < hours - short < 3.3 for hours in longer)


@pytest.mark.parametrize("method", ["search", "path-scanning", "vda", "nearest", "exact"])
def test_a_banned_left_turn_makes_the_route_of_coimbras_appendix_pass_a_junction_twice(method):
    places = {9: (0, -100), 1: (0, 0), 2: (0, 100), 3: (-100, 0)}
    streets = town(places, [road(9, 1), road(1, 2), road(1, 3, homes=1)], bans=[(9, 1, 3)])
    (shift,) = plan(scenario(**BARE, depot=site((0, -100))), streets, QUICK, method=method).shifts
    assert [step.nodes[-1] for step in shift.steps if step.nodes][:4] == [1, 2, 1, 3]


def test_each_of_the_five_rules_picks_its_own_street():
    places = {1: (0, 0), 2: (100, 0), 3: (0, 100), 4: (-400, 0), 5: (0, -200)}
    streets = town(
        places, [road(1, 2, homes=9), road(1, 3, homes=1), road(1, 4, homes=8), road(1, 5, homes=4)]
    )
    rules = scenario(**BARE, landfills=[site((0, -200))])
    firsts = [
        collected(plan(rules, streets, QUICK, method=f"path-scanning:{rule}"))[0][0] for rule in range(1, 6)
    ]
    assert firsts == ["1-2", "1-3", "1-5", "1-4", "1-4"]
    problem = ProblemBuilder(rules, streets).problem(rules)
    outward = problem.first_mode[:-1]
    assert choose(problem, 5, outward, TruckState(0, problem.vehicles[0].payload)) == outward[3]


def test_path_scanning_looks_for_a_street_that_fits_and_the_nearest_procedure_unloads():
    places = {n: (100 * n, 0) for n in range(4)}
    streets = town(places, [road(0, 1, homes=3), road(1, 2, homes=4), road(2, 3, homes=1)])
    rules = scenario(**BARE, vehicle_classes=[{"payload_kg": 100}], methods={"household_cost": 2})
    assert collected(plan(rules, streets, QUICK, method="path-scanning")) == [["0-1", "2-3"], ["1-2"]]
    result = plan(rules, streets, QUICK, method="nearest")
    assert collected(result) == [["0-1"], ["1-2", "2-3"]]
    assert "32 for the households" in " ".join(result.notes)


def test_the_grace_takes_one_more_street():
    streets = town({n: (100 * n, 0) for n in range(4)}, [road(n, n + 1, homes=4) for n in range(3)])
    shifts = [
        len(plan(scenario(**BARE, shift="0:26", grace_min=m), streets, QUICK, method="path-scanning").shifts)
        for m in (0, 5)
    ]
    assert shifts == [2, 1]


@pytest.mark.parametrize("method", ["path-scanning", "vda", "nearest"])
def test_the_small_truck_does_the_narrow_street(method):
    streets = town(*grid(4, 4, homes=5))
    rules = scenario(vehicle_classes=[{"name": "Big"}, {"name": "Mini", "payload_kg": 400}])
    rules = rules.replace(edits=edit_streets(rules.edits, streets, {"6-7": {"width_m": 2}}))
    result = plan(rules, streets, QUICK, method=method)
    assert not result.unserved
    assert {
        one.vehicle_class for one in result.shifts if any(step.street == "6-7" for step in one.steps)
    } == {"Mini"}


@pytest.mark.parametrize("seed", seeds(30))
def test_every_heuristic_passes_the_checker_and_leaves_waste_only_for_want_of_trucks(seed):
    rules, streets = random_case(seed)
    for method in HEURISTICS:
        result = plan(rules, streets, QUICK, method=method)
        assert result.method == method
        assert not any(item.cause == "fleet" for item in result.unserved) or any(
            row.count for row in rules.vehicle_classes
        )


def test_set_partitioning_joins_the_good_halves_of_two_plans():
    rules = scenario(**BARE, shift="0:45")
    planner = Planner(rules, town(*grid(4, 4, homes=5)), Watch())
    problem = planner.problem(rules)
    best = planner.solve(problem, QUICK)
    spoilt = [measure(problem, 0, one.modes)._replace(time=one.time + 9) for one in best]
    first, second = (best[0], *spoilt[1:]), (spoilt[0], *best[1:])
    assert rank(problem, partition(problem, second, first, None, Watch())) == rank(problem, best)


@pytest.mark.parametrize("name", ["gdb/gdb1.dat", "bhw/BHW1.dat", "lpr-if/Lpr_IF-a-01.txt"])
def test_the_heuristics_solve_published_instances(shared, name):
    problem = build_problem(read_instance(shared / "benchmarks" / name))
    for method in HEURISTICS:
        found = METHODS[method](problem, QUICK, Watch())
        assert (rank(problem, found).unserved_tasks, all(one.feasible for one in found)) == (0, True)
