"""The line that says how sure a recommendation is, and the one that tells of a smaller fleet."""

from dataclasses import replace

import pytest

from solver.files.summary import plan_summary
from solver.studies.answer import recommend
from solver.studies.ranges import End, Range, Sensitivity
from tests.studies.priced import option

FIRM_WAGE = Range("wage", 100, End(70), End(130))
CLOSE_TONNAGE = Range("tonnage", 100, End(80), End(102, 105, "five trucks no longer fit"))


@pytest.mark.parametrize(
    ("ranges", "sentence"),
    [
        (
            (Range("stop_s", 15, End(13, 12, "x"), End(16, 17, "y")), CLOSE_TONNAGE, FIRM_WAGE),
            "The answer holds from 13 to 16 seconds a home (planned with 15); measure this before deciding. "
            "It also changes with 5% more waste.",
        ),
        (
            (Range("stop_s", 15, End(10), End(20)), CLOSE_TONNAGE),
            "The answer holds from 20% less to 2% more waste; measure this before deciding.",
        ),
        (
            (Range("stop_s", 15, End(10), End(20)), FIRM_WAGE),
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
