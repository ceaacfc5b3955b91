from dataclasses import replace

import pytest

from solver.model.errors import Cancelled, InputError
from solver.model.work import Budget, Progress, Watch


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"seconds": 1, "iterations": 1}, "not both"),
        ({"seconds": 0}, "seconds"),
        ({"iterations": 0}, "iterations"),
        ({"threads": 65}, "threads"),
        ({"seed": -1}, "seed"),
        ({"effort": 0}, "effort"),
    ],
)
def test_a_budget_that_makes_no_sense_names_the_cause(given, cause):
    with pytest.raises(InputError, match=cause):
        Budget(**given)


def test_the_default_amount_is_scaled_by_effort_and_never_replaces_a_given_one():
    assert Budget(effort=0.5, seed=7).sized(1000) == Budget(iterations=500, seed=7, threads=2)
    assert Budget(seconds=3).sized(1000) == Budget(seconds=3)


def test_a_part_of_a_budget_is_in_the_same_measure():
    parts = [budget.part(0.25) for budget in (Budget(seconds=8), Budget(iterations=1), Budget(effort=2))]
    assert parts == [Budget(seconds=2), Budget(iterations=1), Budget(effort=0.5)]


def test_a_part_of_the_work_reports_to_the_whole_and_is_cancelled_with_it():
    seen = []
    whole = Watch(seen.append)
    part = whole.within(lambda progress: replace(progress, share=progress.share / 2))
    part.report(Progress("Searching", 0.5))
    assert seen == [Progress("Searching", 0.25)]
    whole.cancel()
    with pytest.raises(Cancelled):
        part.raise_if_cancelled()
