"""The planner's sample of days has the distributions that it stands for."""

import numpy as np
import pytest

from solver.search.costs.varying_days import DAYS, NORMAL, lognormal


def test_the_dimensions_are_standard_normal_and_all_but_uncorrelated():
    assert NORMAL.mean(axis=1) == pytest.approx(0, abs=1e-9)
    assert np.cov(NORMAL) == pytest.approx(np.eye(len(NORMAL)), abs=0.05)
    assert NORMAL.shape[1] == DAYS


def test_a_factor_has_a_mean_of_one_and_the_spreads_combined():
    factors = lognormal(NORMAL[0], 0.12, 0.05)
    assert factors.mean() == pytest.approx(1, abs=1e-4)
    assert factors.std() == pytest.approx(0.13, abs=1e-3)
