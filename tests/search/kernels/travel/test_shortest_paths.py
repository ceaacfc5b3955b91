"""Dijkstra's algorithm and PHAST, on networks small enough to run as plain Python too."""

from itertools import pairwise

import numpy as np
import pytest

from solver.model.work import Watch
from solver.search.kernels.travel.dijkstra import find_path, time_pairs
from solver.search.travel import hierarchy
from solver.search.travel.network import TravelNetwork
from tests.search.kernels.random_routes import random_network


@pytest.mark.parametrize("unit", [1, 10_000])
def test_dijkstra_finds_the_quickest_path_with_fine_buckets_and_coarse(unit):
    rng = np.random.default_rng(0)
    network, _ = random_network(rng, 30)
    # Beside one very long link, all others fall within a few buckets.
    times = network.times * np.where(np.arange(len(network.times)), 1, unit)
    network, (sources, targets) = (
        TravelNetwork(30, network.tails, network.heads, times),
        rng.integers(30, size=(2, 40)),
    )
    sources, targets, found = sources.astype(np.int32), targets.astype(np.int32), np.empty(40, np.int64)
    links = dict(zip(zip(network.tails, network.heads, strict=True), times, strict=True))
    frontier, path = network.frontier(), np.empty(30, np.int32)
    time_pairs(network.graph, frontier, sources, targets, found)
    for source, target, time in zip(sources.tolist(), targets.tolist(), found, strict=True):
        way = path[: find_path(network.graph, frontier, source, target, path)][::-1]
        assert (way[0], way[-1]) == (source, target)
        assert time == sum(links[link] for link in pairwise(way)) == network.times_from(source)[target]


@pytest.mark.parametrize("with_core", [False, True])
def test_phast_fills_a_table_with_the_quickest_times(with_core, monkeypatch):
    if with_core:
        monkeypatch.setattr(hierarchy, "_MANY_LINKS", 0)
        monkeypatch.setattr(hierarchy, "_MOST_GROWTH", 0.9)
        monkeypatch.setattr(hierarchy, "_STRIDE", 0.5)
    network, quickest = random_network(np.random.default_rng(1), 36)
    whole = hierarchy.contract(network, Watch())
    assert (whole.core.start < 36) == with_core
    for vertices in (np.arange(36), np.arange(3)):
        table = np.empty((len(vertices),) * 2, np.int32)
        whole.around(vertices).fill(vertices, vertices, table)
        assert np.array_equal(table, quickest[np.ix_(vertices, vertices)])
