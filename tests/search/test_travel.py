"""Travel times and paths agree with scipy's Dijkstra, with a full table and without."""

from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise

import numpy as np
import pytest
from scipy.sparse.csgraph import csgraph_from_dense, dijkstra

from solver.model.errors import Cancelled
from solver.model.work import Watch
from solver.search.kernels.constants import NEVER
from solver.search.travel import hierarchy
from solver.search.travel import times as travel_module
from solver.search.travel.hierarchy import contract
from solver.search.travel.network import TravelNetwork
from solver.search.travel.times import Travel


def random_travel(seed):
    """Sparse enough for unreachable pairs, with loops, parallel links and times from none to long."""
    rng = np.random.default_rng(seed)
    vertices = int(rng.integers(2, 300))
    tails, heads = rng.integers(vertices, size=(2, int(vertices * rng.uniform(1, 4))))
    times = rng.integers(seed % 2, 10 ** rng.integers(1, 6), size=len(tails))
    matrix = np.full((vertices, vertices), np.inf)
    np.minimum.at(matrix, (tails, heads), times)
    exact = np.minimum(dijkstra(csgraph_from_dense(matrix, null_value=np.inf)), NEVER)
    entries, exits = rng.integers(vertices, size=(2, 70))
    travel = Travel([TravelNetwork(vertices, tails, heads, times)], entries, exits, sites=2)
    return travel, exact[exits][:, entries], matrix


def prepare(travel):
    with ThreadPoolExecutor(2) as pool:
        travel.prepare(1, pool, Watch())


@pytest.fixture(params=["full table", "tables on demand"])
def full(request, monkeypatch):
    if request.param != "full table":
        monkeypatch.setattr(travel_module, "FULL_TABLE_CELLS", 0)
    return request.param == "full table"


@pytest.mark.parametrize("seed", range(15))
def test_a_table_holds_the_quickest_times(seed, full):
    travel, exact, _ = random_travel(seed)
    prepare(travel)
    modes = np.random.default_rng(seed).permutation(70)[:40]
    table = travel.table(modes)
    assert (travel.full is not None) == full
    assert np.array_equal(table.times[0][table.rows][:, table.columns], exact[modes][:, modes])


@pytest.mark.parametrize("seed", range(15))
def test_a_path_takes_the_time_that_is_given_for_it(seed, full):
    travel, exact, matrix = random_travel(seed)
    prepare(travel)
    sources, targets = np.random.default_rng(seed).integers(70, size=(2, 200))
    times = travel.between(0, sources, targets)
    assert np.array_equal(times, exact[sources, targets])
    sources, targets, times = (column[times < NEVER] for column in (sources, targets, times))
    for source, target, time, path in zip(
        sources, targets, times, travel.paths(0, sources, targets), strict=True
    ):
        assert (path[0], path[-1]) == (travel.exits[source], travel.entries[target])
        assert sum(matrix[link] for link in pairwise(path)) == time


@pytest.mark.parametrize("quickest", [0, 1])
@pytest.mark.parametrize("many_links", [0, 10**6])
def test_a_grid_full_of_ties_is_exact_with_a_core_and_without(quickest, many_links, monkeypatch):
    monkeypatch.setattr(hierarchy, "_MANY_LINKS", many_links)
    monkeypatch.setattr(hierarchy, "_MOST_GROWTH", 0.9)
    rng, grid = np.random.default_rng(0), np.arange(900).reshape(30, 30)
    one, other = np.append(grid[:-1], grid[:, :-1]), np.append(grid[1:], grid[:, 1:])
    times = rng.integers(quickest, 4, size=2 * len(one))
    network = TravelNetwork(900, np.append(one, other), np.append(other, one), times)
    whole = contract(network, Watch())
    assert (whole.core.start < 900) == (many_links == 0)
    for vertices in (grid[3:10, 3:10].ravel(), grid.ravel()):
        table = np.empty((len(vertices),) * 2, np.int32)
        whole.around(vertices).fill(vertices, vertices, table)
        assert np.array_equal(table, [network.times_from(vertex)[vertices] for vertex in vertices])


def test_contracting_stops_when_cancelled():
    watch = Watch()
    watch.cancel()
    with pytest.raises(Cancelled):
        contract(random_travel(0)[0].networks[0], watch)
