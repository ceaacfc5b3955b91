"""The verdicts, on made-up results."""

from pathlib import Path

import pytest

from benchmarks.catalogue import Case
from benchmarks.results import KERBLINE, RunOutcome
from benchmarks.targets import TARGETS

ROWS = {target.name: target for target in TARGETS}


def judge(name, runs, others=()):
    target, results = ROWS[name], {}
    for case, (ours, theirs) in runs.items():
        results[target.our_job(case)] = ours
        if theirs:
            results[target.peer_job(case)] = theirs
    return target.row([*runs, *others], results)


def cases(family, count):
    return [Case(family, f"{family}{number}", Path(), best=1000) for number in range(count)]


@pytest.mark.parametrize(("misses", "met"), [(1, "yes"), (2, "no")])
def test_the_share_of_optima(misses, met):
    runs = {case: (RunOutcome(1000 + (n < misses)), None) for n, case in enumerate(cases("gdb", 20))}
    row = judge("small", runs)
    assert (row.met, row.peer, row.coverage) == (met, "not run", "20 of 20")


def test_a_sample_says_that_it_is_one():
    first, second, third = cases("di-nearp", 3)
    row = judge(
        "di-nearp", {first: (RunOutcome(1002), RunOutcome(1030)), second: (RunOutcome(1006), None)}, [third]
    )
    assert (row.measured, row.coverage, row.met) == (
        "mean gap +0.40%, worst +0.60%",
        "2 of 3",
        "yes, on those run",
    )
    assert row.peer.startswith("mean gap +3.00%, worst +3.00% (run on 1; Kerbline on those: mean gap +0.20%")


def test_a_failed_run_fails_its_row():
    first, second = cases("egl-large", 2)
    row = judge("egl-large", {first: (RunOutcome(1000), None), second: (RunOutcome(None), None)})
    assert row.met == "no"
    assert "no valid routes on 1" in row.measured


@pytest.mark.parametrize(("cost", "met"), [(999, "yes"), (1000, "no")])
def test_below_means_strictly_below(cost, met):
    turns = Case("mcgrp-tp", "turns", Path(), stored_hgs=1000)
    assert judge("cities", {cases("hefei", 1)[0]: (RunOutcome(cost), None)}).met == met
    assert judge("turns", {turns: (RunOutcome(cost), None)}).met == met


@pytest.mark.parametrize(
    ("name", "ours", "met"),
    [
        ("Cen-IF-x", RunOutcome(99, 10), "yes"),
        ("Cen-IF-x", RunOutcome(100, 10), "no"),
        ("Cen-IF-x", RunOutcome(99, 11), "no"),
        ("Cen-IF-a", RunOutcome(99, 10), "no"),
        ("Cen-IF-a", RunOutcome(99, 9), "yes"),
    ],
)
def test_landfill_instances_need_no_more_vehicles_and_less_time(name, ours, met):
    assert judge("landfills", {Case("cen-if", name, Path()): (ours, RunOutcome(100, 10))}).met == met


@pytest.mark.parametrize(
    ("needed", "budgets", "text", "met"),
    [
        (1, [2.85, 1.425, 0.7125], "least 42.1", "yes"),
        (5, [2.85, 5.7], "least 10.5", "no"),
        (99, [2.85, 5.7, 11.4, 22.8], "not reached in 23 s on 1", "no"),
    ],
)
def test_the_time_to_pyvrps_cost_is_found_by_halving_or_doubling(needed, budgets, text, met):
    target, (case,), results = ROWS["sooner"], cases("hefei", 1), {}
    while due := target.due(case, results):
        for job in due:
            slow = job.solver == KERBLINE and job.seconds < needed
            results[job] = RunOutcome(1020 + slow, seconds=job.seconds)
    row = target.row([case], results)
    assert [job.seconds for job in results if job.solver == KERBLINE] == budgets
    assert text in row.measured
    assert (row.peer, row.met) == ("mean gap +2.00% after 60 s", met)
