"""The exact models against brute force and published optima; and the export to node routing."""

import pytest
import pyvrp
from pyvrp.stop import MaxIterations

from solver.bench import run_bench
from solver.cli import main
from solver.files.vrplib import vrplib
from solver.methods.exact.cutting_planes import solve_with_cuts
from solver.methods.exact.model import ExactModel
from solver.model.errors import InputError
from solver.model.work import Budget, Watch
from solver.planning import Planner, plan
from solver.search.effort import EffortMeter
from solver.search.solution import rank, unserved
from tests.seeds import seeds
from tests.towns import BARE, SHORTEST, grid, random_case, road, scenario, site, town

AMPLE = Budget(seconds=60, threads=1)


@pytest.mark.parametrize("flow", [False, True])
@pytest.mark.parametrize("seed", seeds(8))
def test_with_no_plan_to_start_from_each_model_finds_the_best(seed, flow):
    """The search is held to brute force on the same towns."""
    rules, streets = random_case(seed, columns=3, rows=2, with_homes=3)
    planner = Planner(rules, streets, Watch())
    problem = planner.problem(rules)
    best = planner.solve(problem, Budget(iterations=20_000, threads=1))
    if not best or len(left := unserved(problem, best)):
        problem = problem.without(left) if best else pytest.skip("nothing can be collected")
    found, bound = solve_with_cuts(
        ExactModel(problem, best, Watch(), flow=flow).for_time(None), None, EffortMeter(60, timed=True)
    )
    assert rank(problem, found) == rank(problem, best)
    assert bound == pytest.approx(rank(problem, best).time)


@pytest.mark.parametrize(("name", "cost"), [("gdb19", 55), ("gdb1", 316), ("gdb4", 287)])
def test_published_optima_are_proven(shared, name, cost):
    answer = run_bench(shared / "benchmarks" / "gdb" / f"{name}.dat", AMPLE, method="exact")
    assert (answer["cost"], answer["lower_bound"], answer["optimal"]) == (cost, cost, True)


def test_the_flow_model_keeps_to_the_time_limit_and_the_minimum_load():
    streets = town(
        {n: (100 * n, 0) for n in range(5)}, [road(n, n + 1, homes=h) for n, h in enumerate((1, 9, 9, 1))]
    )
    rules = scenario(**BARE, shift="0:32")
    even = plan(rules.replace(even_days={"min_load_pct": 95}), streets, AMPLE, method="exact")
    assert [shift.kg for shift in even.shifts] == [200, 200]
    assert "The flow model proves this plan optimal." in even.notes


def test_what_is_too_large_or_outside_the_model_is_declined():
    with pytest.raises(InputError, match="at most 60 streets or sides to collect, and there are 84"):
        plan(scenario(), town(*grid(7, 7, homes=1)), AMPLE, method="exact")
    short = scenario(shift="1:00", vehicle_classes=[{"count": 1}])
    with pytest.raises(InputError, match="a fleet that can do all the work"):
        plan(short, town(*grid(3, 3, homes=20)), AMPLE, method="exact")


def test_with_no_time_a_gap_is_reported_and_nothing_is_claimed(shared):
    answer = run_bench(shared / "benchmarks" / "gdb" / "gdb8.dat", Budget(seconds=0.001), method="exact")
    assert (answer["optimal"], answer["lower_bound"] <= 348 <= answer["cost"]) == (False, True)


def solved(path):
    return pyvrp.solve(pyvrp.read(path), MaxIterations(500), seed=1, display=False).best


def test_pyvrp_reaches_the_optimum_of_an_exported_instance(shared, tmp_path):
    assert (
        main(["vrplib", str(shared / "benchmarks" / "gdb" / "gdb19.dat"), "--out", str(tmp_path / "a.vrp")])
        == 0
    )
    best = solved(tmp_path / "a.vrp")
    assert (best.is_feasible(), best.distance()) == (True, 55)


@pytest.mark.parametrize(
    "fleet", [[{"payload_kg": 300}], [{"payload_kg": 300}, {"payload_kg": 50, "no_collect": ["1-2"]}]]
)
def test_pyvrp_solves_an_exported_town_with_its_landfill_trips(tmp_path, fleet):
    rules = scenario(**BARE, **SHORTEST, landfills=[site((200, 100))], vehicle_classes=fleet)
    planner = Planner(rules, town(*grid(3, 2, homes=5)), Watch())
    problem = planner.problem(rules)
    (tmp_path / "a.vrp").write_text(vrplib(problem, "Town", Watch())[0])
    best = solved(tmp_path / "a.vrp")
    assert best.is_feasible()
    assert best.distance() == pytest.approx(
        rank(problem, planner.solve(problem, Budget(iterations=9000))).time, rel=0.02
    )
