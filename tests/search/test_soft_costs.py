import numpy as np

from solver.search.kernels.constants import NONE
from solver.search.kernels.routes.state import NEIGHBOUR_BOND
from solver.search.soft_costs import SoftCosts


def test_bonds_to_tasks_outside_a_part_go_last_and_the_others_are_renumbered():
    bonds = np.array([[(1, 5), (2, 6)], [(0, 5), (NONE, 0)], [(0, 6), (NONE, 0)]], NEIGHBOUR_BOND)
    among = SoftCosts(neighbour_bonds=bonds).bonds_among(np.array([2, 0]), np.array([1, NONE, 0]))
    assert among["task"].tolist() == [[1, NONE], [0, NONE]]
    assert among["bond"][:, 0].tolist() == [6, 6]
