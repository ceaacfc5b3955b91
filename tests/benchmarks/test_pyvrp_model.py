"""PyVRP solves the same problem as we do: what it minimises is what the checker counts."""

import pytest

from solver.bench import read_instance
from solver.bench.check import check_routes

pyvrp = pytest.importorskip("pyvrp")

from benchmarks.pyvrp_model import PeerModel  # noqa: E402
from benchmarks.results import PYVRP, BenchmarkRun  # noqa: E402
from benchmarks.solvers import run_job  # noqa: E402


@pytest.mark.parametrize(
    "name",
    ["gdb/gdb1.dat", "lpr/Lpr-a-01.txt", "bhw/BHW2.dat", "lpr-if/Lpr_IF-a-02.txt", "mcgrp-tp/BHW1-TP.dat"],
)
def test_pyvrps_objective_is_the_checked_cost(shared, name):
    instance = read_instance(shared / "benchmarks" / name)
    model = PeerModel(instance)
    best = pyvrp.solve(model.data, pyvrp.stop.MaxIterations(300), seed=1).best
    assert best.is_feasible()
    service = sum(task.service for task in instance.tasks)
    assert best.distance() + service == check_routes(instance, model.routes(best))


def test_pyvrps_fleet_grows_until_the_shifts_fit(tmp_path):
    """The estimate is one vehicle, but each of the two streets is a long way out."""
    path = tmp_path / "far.txt"
    path.write_text(
        "NODES : 5\nREQ_EDGES : 2\nNOREQ_EDGES : 2\nREQ_ARCS : 0\nNOREQ_ARCS : 0\n"
        "CAPACITY : 9\nMAX_TRIP : 50\n"
        "LIST_REQ_EDGES :\n(2,3) serv_cost 1 trav_cost 1 demand 1\n(4,5) serv_cost 1 trav_cost 1 demand 1\n"
        "LIST_NOREQ_EDGES :\n(1,2) cost 20\n(1,4) cost 20\nDEPOT : 1\nDUMPING_SITES : 1\n"
    )
    assert PeerModel(read_instance(path)).data.num_vehicles == 1
    assert run_job(BenchmarkRun(PYVRP, "far", 0.05), path)[:2] == (84, 2)
