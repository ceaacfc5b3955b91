"""A kept sweep comes back exactly, or not at all."""

import gzip
import re
import shutil
from pathlib import Path

import pytest

from solver.files.kept import describe, keep_sweep, kept_sweeps, read_sweep, write_sweep
from solver.model.errors import InputError
from solver.model.pricing.costs import yearly_cost
from solver.model.work import Budget, Watch
from solver.studies.kinds import find_kind, kinds
from solver.studies.sweep import run_sweep
from tests.studies.ring import PLACES, RING, ROADS, ring_rules
from tests.towns import random_case, town

BUDGET, RULES = Budget(iterations=500, threads=1), ring_rules(name='Łódź "=1+1"')
AXES = [find_kind(RULES, "shift").axis("2:30,3:30,4:00")]


@pytest.fixture(scope="module")
def sweep():
    return run_sweep(RULES, RING, AXES, BUDGET, break_even=True)


@pytest.fixture
def path(tmp_path, sweep):
    write_sweep(tmp_path / "sweep.kerbline", sweep, RING)
    return tmp_path / "sweep.kerbline"


def test_a_sweep_comes_back_with_its_break_evens(sweep, path):
    assert sweep.break_evens
    back = read_sweep(path, RING)
    assert back == sweep
    assert (back.points, back.break_evens) == (sweep.points, sweep.break_evens)
    assert {*back.points} == {*sweep.points} and back.points[0] != sweep.points[1]


def test_every_kind_of_value_comes_back(tmp_path):
    rules, streets = random_case(3)
    for kind in kinds(rules):
        made = run_sweep(rules, streets, [kind.axis(kind.suggest(streets)[:2])], BUDGET)
        write_sweep(tmp_path / "kept", made, streets)
        back = read_sweep(tmp_path / "kept", streets)
        assert back == made
        assert [back.label(one.values) for one in back.points] == [
            made.label(one.values) for one in made.points
        ]


def test_a_stopped_sweep_is_kept_and_can_go_on(sweep, tmp_path, monkeypatch):
    monkeypatch.setenv("KERBLINE_HOME", str(tmp_path))
    watch = Watch()
    stopped = run_sweep(
        RULES, RING, AXES, BUDGET, watch, lambda so_far: (keep_sweep(so_far, RING), watch.cancel())
    )
    (kept,) = kept_sweeps(RING)
    assert (kept.points, kept.outline.wanted, kept.outline.finished) == (len(stopped.points), 3, False)
    assert kept.points < 3
    assert read_sweep(kept.path, RING) == stopped

    whole = run_sweep(RULES, RING, AXES, BUDGET, known=stopped.points)
    assert (len(whole.points), whole.finished) == (3, True)
    resumed = {point.scenario: point.plan for point in whole.points}
    for point in stopped.points:
        before, after = (
            yearly_cost(point.scenario, plan).total for plan in (point.plan, resumed[point.scenario])
        )
        assert after <= before
    assert keep_sweep(whole, RING) == keep_sweep(stopped, RING) == kept.path
    assert read_sweep(kept.path, RING) == whole
    assert kept_sweeps(town(PLACES, ROADS[1:])) == []


@pytest.mark.parametrize("far_apart", [False, True])
def test_the_file_holds_no_path_of_this_computer_and_still_finds_its_map(tmp_path, far_apart):
    map_file = tmp_path / ("downloads" if far_apart else "work/town/maps") / "ring.osm"
    out = tmp_path / "work" / "town" / "out"
    out.mkdir(parents=True)
    map_file.parent.mkdir()
    map_file.touch()
    rules = RULES.replace(streets=map_file)
    made = run_sweep(rules, RING, [find_kind(rules, "shift").axis("3:30")], BUDGET)
    write_sweep(out / "sweep.kerbline", made, RING)
    assert not re.search(
        f"downloads|{tmp_path.name}", gzip.decompress((out / "sweep.kerbline").read_bytes()).decode()
    )
    assert read_sweep(out / "sweep.kerbline", RING) == made

    moved = out.parent.rename(tmp_path / "moved")
    wanted = Path(shutil.copy(map_file, moved / "out")) if far_apart else moved / "maps" / "ring.osm"
    assert describe(moved / "out" / "sweep.kerbline").outline.scenario.streets == wanted


def test_a_plan_is_checked_again_on_todays_map(path):
    turned = town(PLACES, [given | {"forward": False, "backward": True} for given in ROADS])
    with pytest.raises(InputError, match="2 h 30 does not hold on this map"):
        read_sweep(path, turned)


def edited(old, new):
    return lambda data: gzip.compress(gzip.decompress(data).replace(old, new, 1))


@pytest.mark.parametrize(
    ("harm", "words"),
    [
        (lambda data: b"", "damaged"),
        (lambda data: data[:-4], "damaged"),
        (lambda data: data[: len(data) // 2], "damaged"),
        (lambda data: data + data, "damaged"),
        (lambda data: b"shift_min,trucks\n", "not a kept sweep"),
        (lambda data: gzip.compress(b"[1]\n"), "not a kept sweep"),
        (edited(b'"format":1', b'"format":2'), "later Kerbline"),
        (edited(b'"key":"shift"', b'"key":"depot"'), "damaged"),
        (edited(b'"finished":true,', b""), "damaged"),
        (edited(b'"map_file":""', b'"map_file":null'), "damaged"),
        (edited(b'"seconds":1810', b'"seconds":810'), "does not hold"),
    ],
)
def test_a_harmed_file_is_refused(path, harm, words):
    path.write_bytes(harm(path.read_bytes()))
    with pytest.raises(InputError, match=words):
        read_sweep(path, RING)
