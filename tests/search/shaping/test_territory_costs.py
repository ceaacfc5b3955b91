"""The borders between territories, and what they cost."""

import pytest

from solver.search.shaping.territory_costs import OTHER_DAY_FACTOR, TerritoryCosts
from solver.search.shaping.town_graph import TownGraph
from tests.search.one_road import in_blocks, places, road_problem, shift

PROBLEM = road_problem(streets=40, days=2)
GRAPH = TownGraph(PROBLEM, places(PROBLEM))
WEST, EAST = in_blocks(PROBLEM, 20)


def test_borders_are_the_share_of_near_streets_on_another_shift_or_day():
    """Each street has five neighbours on either side, so 5 + 4 + 3 + 2 + 1 pairs cross the border each way."""
    assert GRAPH.borders(PROBLEM, (WEST._replace(day=0), EAST._replace(day=0))) == (30 / 400, 0)
    assert GRAPH.borders(PROBLEM, (WEST._replace(day=0), EAST._replace(day=1))) == (30 / 400, 30 / 400)
    assert GRAPH.borders(PROBLEM, (WEST,)) == (0, 0)


def test_each_cut_bond_is_paid_once_and_costs_more_between_days():
    costs = TerritoryCosts(PROBLEM, GRAPH, shifts=2, scale=100)
    cut = sum(bond for row in costs.neighbour_bonds()[:20] for task, bond in row.tolist() if task >= 20)
    from_the_centres = 2 * sum(abs(street - 9.5) * 100 for street in range(20)) * costs.per_metre
    assert cut > 0
    assert costs.total((WEST, EAST)) == pytest.approx(cut + from_the_centres)
    assert costs.total((WEST, EAST._replace(day=1))) == pytest.approx(
        OTHER_DAY_FACTOR * cut + from_the_centres
    )


def test_interleaved_shifts_cost_far_more_than_compact_ones():
    costs = TerritoryCosts(PROBLEM, GRAPH, shifts=2, scale=100)
    interleaved = tuple(shift(PROBLEM, range(first, 40, 2)) for first in (0, 1))
    assert costs.total(interleaved) > 3 * costs.total((WEST, EAST))
