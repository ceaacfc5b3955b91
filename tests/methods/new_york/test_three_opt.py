"""3-opt, against trying every exchange of two stretches one by one."""

from itertools import combinations, pairwise, product

import numpy as np
import pytest

from solver.methods.new_york.three_opt import three_opt


@pytest.mark.parametrize("seed", range(5))
def test_no_exchange_shortens_the_result_although_legs_differ_by_direction(seed):
    times = np.random.default_rng(seed).integers(1, 100, (10, 10))

    def length(order):
        return sum(times[leg] for leg in pairwise(order))

    order = three_opt(times)
    assert (order[0], sorted(order), order[-1]) == (0, [*range(10)], 9)
    for start, middle, end in combinations(range(1, 10), 3):
        one, other = order[start:middle], order[middle:end]
        for first, second in product((one, one[::-1]), (other, other[::-1])):
            for inner in (first + second, second + first):
                assert length(order[:start] + inner + order[end:]) >= length(order)
