"""The kernels as plain Python: they pass the same tests, with every index checked, and compute the same."""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

import pytest

from solver.search.kernels.jit import IS_COMPILED
from solver.search.kernels.routes import anneal as routes
from solver.search.kernels.tours import anneal as tours
from tests.search.kernels.random_routes import KINDS, Case
from tests.search.kernels.random_tours import TourCase

HERE = Path(__file__).parent
#: Hands the compiled kernels' result to the run without them.
FINGERPRINT = "KERBLINE_TEST_FINGERPRINT"


def fingerprint():
    """Of all that a little annealing leaves behind, down to the last bit of each sum and the random state."""
    results = []
    for kind in ("plain", "everything"):
        case = Case(KINDS[kind], 0)
        case.params["temperature"] = 30
        routes.anneal(case.state, case.best, 30)
        results += [case.solution_arrays(), case.params.item()]
    for kind in ("closing times", "tide"):
        case = TourCase(kind, 0)
        case.params["temperature"] = 30
        tours.anneal(case.state, 15, False)
        results += [case.tours(), case.params.item()]
    return hashlib.sha256(repr(results).encode()).hexdigest()


def test_the_kernels_pass_their_tests_and_give_the_same_bits_with_numba_disable_jit():
    if not IS_COMPILED:
        if FINGERPRINT not in os.environ:
            pytest.skip("there is no compiled result to compare with")
        assert fingerprint() == os.environ[FINGERPRINT]
        return
    environment = os.environ | {"NUMBA_DISABLE_JIT": "1", FINGERPRINT: fingerprint()}
    command = [sys.executable, "-m", "pytest", "-q", "-x", "-p", "no:cacheprovider", str(HERE)]
    run = subprocess.run(command, env=environment, cwd=HERE.parents[2], capture_output=True, text=True)
    assert run.returncode == 0, run.stdout + run.stderr
