"""A seeded study is the same wherever it runs, and outlives a worker."""

import os
import socket
import sys
import time
from functools import partial
from pathlib import Path

import pytest

from solver.cli import main
from solver.model.errors import InputError
from solver.model.work import Budget, Watch
from solver.planning import plan
from solver.studies.batch import District, plan_each
from solver.studies.executor import Threads, open_executor
from solver.studies.fit import fit
from solver.studies.kinds import find_kind
from solver.studies.options.stress_testing import sweep_options
from solver.studies.sweep import run_sweep
from tests.loopback_cluster import cluster
from tests.towns import grid, random_case, scenario, site, town, write_osm

GRID, RULES = town(*grid(4, 4, homes=25)), scenario()
BUDGET = Budget(iterations=3000, seed=7, threads=1)
AXES = [find_kind(RULES, "shift").axis("3:00,4:00"), find_kind(RULES, "tonnage").axis("100%,130%")]
SHORT = scenario(shift="3:00", vehicle_classes=[{"count": 2}])


def swept(executor=None):
    return run_sweep(RULES, GRID, AXES, BUDGET, break_even=True, executor=executor)


@pytest.fixture(scope="module")
def local():
    return swept()


@pytest.fixture(scope="module")
def dask():
    return pytest.importorskip("solver.studies.solving.cluster", reason='needs the "cluster" extra')


@pytest.fixture(scope="module")
def address(dask, tmp_path_factory):
    with cluster(2, tmp_path_factory.mktemp("dask")) as (address, _):
        yield address


def test_more_threads_give_the_same_sweep(local):
    assert local.break_evens
    assert swept(Threads(3)) == local


def test_a_cluster_gives_the_same_studies(address, local):
    districts = [District(str(seed), *random_case(seed)) for seed in range(2)]
    with open_executor(address) as executor:
        assert executor.width == 2
        assert swept(executor) == local
        assert fit(SHORT, GRID, BUDGET, executor=executor) == fit(SHORT, GRID, BUDGET)
        assert [result for _, result in plan_each(districts, BUDGET, executor=executor)] == [
            plan(one.scenario, one.streets, BUDGET) for one in districts
        ]
        there, here = (sweep_options(local, GRID, days=5, executor=where) for where in (executor, None))
        assert [one.stress for one in there] == [one.stress for one in here]


def test_the_command_writes_the_same_files_from_a_cluster(address, tmp_path, monkeypatch):
    places, roads = grid(4, 4)
    monkeypatch.chdir(tmp_path)
    write_osm(Path("town.osm"), places, {way: (road["nodes"], {}) for way, road in enumerate(roads, 1)})
    Path("town.toml").write_text('streets = "town.osm"')
    command = ["sweep", "town.toml", "--shift", "1:00,2:00", "--iterations", "500", "--out"]
    assert (main([*command, "here"]), main([*command, "there", "--scheduler", address])) == (0, 0)
    here, there = (
        {path.name: path.read_bytes() for path in Path(out).iterdir()} for out in ("here", "there")
    )
    assert "sweep.csv" in here
    assert here == there


def test_a_cancel_and_an_error_cross_the_cluster(address):
    def until_cancelled(watch):
        while not watch.cancelled:
            time.sleep(0.01)
        watch.raise_if_cancelled()

    watch, results = Watch(), []
    with open_executor(address) as executor:
        for result in executor.run([lambda _: "first", *[until_cancelled] * 3], watch):
            results.append(result)
            watch.cancel()
        with pytest.raises(InputError, match="depot"):
            list(executor.run([partial(plan, scenario(depot=site((90_000, 0))), GRID, BUDGET)], Watch()))
    assert results == [(0, "first")]


def test_a_lost_worker_loses_no_point(dask, local, tmp_path):
    mark = tmp_path / "died"

    def then_die_once(work, watch):
        result = work(watch)
        if not mark.exists():
            mark.touch()
            os._exit(1)
        return result

    class Failing(dask.Cluster):
        def run(self, works, watch):
            doomed = len(works) > 1
            return super().run([*works[:-1], partial(then_die_once, works[-1])] if doomed else works, watch)

    with cluster(2, tmp_path) as (address, processes), open_executor(address) as executor:
        assert swept(Failing(executor._client)) == local
        assert [process.poll() for process in processes].count(1) == 1

        processes[0].kill()
        with pytest.raises(dask.ClusterError, match="lost"):
            swept(executor)


def test_a_scheduler_that_is_absent_or_has_no_workers_is_named(dask, monkeypatch, tmp_path):
    monkeypatch.setattr(dask, "CONNECT_S", 0.5)
    with socket.socket() as unanswered:
        unanswered.bind(("127.0.0.1", 0))
        for wrong in (f"tcp://127.0.0.1:{unanswered.getsockname()[1]}", "nothing://127.0.0.1:1", " "):
            with pytest.raises(InputError, match="Check the address"), open_executor(wrong):
                pass
    monkeypatch.setattr(dask, "CONNECT_S", 3)
    with (
        cluster(0, tmp_path) as (address, _),
        pytest.raises(InputError, match="no workers"),
        open_executor(address),
    ):
        pass


def test_without_dask_the_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    monkeypatch.delitem(sys.modules, "solver.studies.solving.cluster", raising=False)
    with pytest.raises(InputError, match=r"\[cluster\]"), open_executor("tcp://127.0.0.1:1"):
        pass


def test_one_bad_district_does_not_stop_the_others():
    districts = [District("far", scenario(depot=site((90_000, 0))), GRID), District("near", RULES, GRID)]
    (_, far), (_, near) = plan_each(districts, BUDGET)
    assert "depot" in str(far)
    assert near == plan(RULES, GRID, BUDGET)
