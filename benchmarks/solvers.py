"""Run Kerbline or PyVRP on one instance. For both, the cost is what the independent checker counts."""

import hashlib
import math
import time
import warnings
from importlib.metadata import version
from pathlib import Path

import pyvrp
from pyvrp.exceptions import PenaltyBoundWarning
from pyvrp.stop import FirstFeasible, MaxRuntime, MultipleCriteria

import solver.search
from benchmarks.pyvrp_model import PeerModel
from benchmarks.results import KERBLINE, BenchmarkRun, RunOutcome
from solver.bench import read_instance, run_bench
from solver.bench.check import check_routes
from solver.model.errors import CheckError
from solver.model.work import Budget

SEED = 1
#: The share of its budget that PyVRP gets, on top, for each fleet that it tries.
_TRIAL_SHARE = 0.1
_FLEET_GROWTH = 1.2


def _search_version() -> str:
    sources = sorted(Path(solver.search.__file__).parent.rglob("*.py"))
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:8]


#: Taken on import, so that it names the code that runs even if the files change meanwhile.
SEARCH_VERSION = _search_version()


def run_job(job: BenchmarkRun, path: Path) -> RunOutcome:
    label = SEARCH_VERSION if job.solver == KERBLINE else version("pyvrp")
    try:
        outcome = _run_kerbline(job, path) if job.solver == KERBLINE else _run_pyvrp(job, path)
    except CheckError as error:
        outcome = RunOutcome(None, failure=str(error))
    return outcome._replace(version=label)


def _run_kerbline(job: BenchmarkRun, path: Path) -> RunOutcome:
    answer = run_bench(path, Budget(seconds=job.seconds, seed=SEED, threads=job.threads))
    return RunOutcome(answer["cost"], answer["vehicles"], answer["seconds"])


def _run_pyvrp(job: BenchmarkRun, path: Path) -> RunOutcome:
    """PyVRP's clock starts after its travel times, neighbours and first solution; ours covers those."""
    instance = read_instance(path)
    started = time.perf_counter()
    model = PeerModel(instance)
    with warnings.catch_warnings(action="ignore", category=PenaltyBoundWarning):
        data, start = model.data, None
        if instance.dumping_sites:
            data, start = _smallest_fleet(data, len(instance.tasks), job.seconds * _TRIAL_SHARE)
        best = pyvrp.solve(
            data, MaxRuntime(job.seconds), SEED, collect_stats=False, initial_solution=start
        ).best
    seconds = round(time.perf_counter() - started, 3)
    routes = model.routes(best)
    return RunOutcome(check_routes(instance, routes), len(routes), seconds)


def _smallest_fleet(
    data: pyvrp.ProblemData, most: int, seconds: float
) -> tuple[pyvrp.ProblemData, pyvrp.Solution]:
    """The smallest fleet, from the model's estimate up, for which PyVRP soon finds routes that fit.

    A fixed cost alone leaves it with several vehicles too many, since it seldom empties a long route.
    """

    def attempt(fleet: int) -> tuple[pyvrp.ProblemData, pyvrp.Solution]:
        resized = data.replace(vehicle_types=[data.vehicle_type(0).replace(num_available=fleet)])
        stop = MultipleCriteria([FirstFeasible(), MaxRuntime(seconds)])
        return resized, pyvrp.solve(resized, stop, SEED, collect_stats=False).best

    too_few, enough = data.num_vehicles - 1, data.num_vehicles
    while not (found := attempt(enough))[1].is_feasible():
        if enough >= most:
            return found
        too_few, enough = enough, math.ceil(enough * _FLEET_GROWTH)
    while enough - too_few > 1:
        middle = (too_few + enough) // 2
        if (smaller := attempt(middle))[1].is_feasible():
            enough, found = middle, smaller
        else:
            too_few = middle
    return found
