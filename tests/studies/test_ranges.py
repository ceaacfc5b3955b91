"""The line that says how sure a recommendation is, and the one that tells of a smaller fleet."""

from dataclasses import replace

import pytest

from solver.files.reports.plan_summary import plan_summary
from solver.studies.advice.ranges import Range, RangeEnd, Sensitivity
from solver.studies.answer import recommend
from tests.studies.priced import option

FIRM_WAGE = Range("wage", 100, RangeEnd(70), RangeEnd(130))
CLOSE_TONNAGE = Range("tonnage", 100, RangeEnd(80), RangeEnd(102, 105, "five trucks no longer fit"))


@pytest.mark.parametrize(
    ("ranges", "sentence"),
    [
        (
            (Range("stop_s", 15, RangeEnd(13, 12, "x"), RangeEnd(16, 17, "y")), CLOSE_TONNAGE, FIRM_WAGE),
            "The answer holds from 13 to 16 seconds a home (planned with 15); measure this before deciding. "
            "It also changes with 5% more waste.",
        ),
        (
            (Range("stop_s", 15, RangeEnd(10), RangeEnd(20)), CLOSE_TONNAGE),
            "The answer holds from 20% less to 2% more waste; measure this before deciding.",
        ),
        (
            (Range("stop_s", 15, RangeEnd(10), RangeEnd(20)), FIRM_WAGE),
            "The answer holds from 10 to 20 seconds a home, and with every tested change in the wage.",
        ),
    ],
)
def test_the_line_leads_with_the_assumption_likeliest_to_overturn_the_answer(ranges, sentence):
    assert Sensitivity(ranges).sentence == sentence


def test_a_smaller_fleet_that_was_found_is_told_once_and_never_called_not_found():
    today, longer = option("7:30", 5, 7, proved=False), option("8:00", 4, 7.5)
    note = "A smaller fleet: four trucks can do the work within this limit only with tangled territories. Set it."
    today = replace(today, plan=replace(today.plan, notes=(note,)))
    found = recommend([longer], today)
    told = "For today's 7 h 30, four trucks can do the work only with tangled territories."
    assert found.sentences.count(told) == 1
    assert "ruled out" not in " ".join([*found.answer.caveats, *plan_summary(today.plan, by_cost=True)])
