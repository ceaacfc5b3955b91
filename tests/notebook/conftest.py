import pytest

import solver
from tests.notebook.village import BUDGET, RULES, STREETS


@pytest.fixture(scope="session")
def result():
    return solver.plan(RULES, STREETS, BUDGET)
