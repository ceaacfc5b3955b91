"""A crew's new name reaches plans, rounds and today's routes."""

import pytest

from solver.model.errors import InputError
from solver.model.rounds import Round
from solver.model.today import CrewArea, CrewRow, Today
from solver.revising.renaming import CrewRenaming
from tests.model.plans import plan_of, shift

RENAMING = CrewRenaming("Ana", " Anna  B ", ["Ana", "Ben"])


def test_a_plan_keeps_its_rounds_names_unless_a_round_stands_for_its_crew():
    plan = plan_of(shift(1, 1, name="ana"), shift(2, 1, crew="Ana", name="R1"), shift(2, 2, crew="Ben"))
    renamed = RENAMING.in_plan(plan)
    assert [(one.crew, one.name) for one in renamed.shifts] == [
        ("Anna B", "Anna B"),
        ("Anna B", "R1"),
        ("Ben", ""),
    ]
    assert renamed.is_todays
    assert RENAMING.in_plan(renamed) is renamed


def test_rounds_rows_and_areas_follow():
    rounds = Round("Ana", ()), Round("Ana", (), crew="Ben"), Round("R1", (), crew="Ana")
    assert [(one.name, one.crew) for one in RENAMING.in_rounds(rounds)] == [
        ("Anna B", ""),
        ("Ana", "Ben"),
        ("R1", "Anna B"),
    ]
    today = RENAMING.in_today(Today((CrewRow(2, "ANA"), CrewRow(3, "Ben")), (CrewArea("Ana", ()),)))
    assert [one.crew for one in (*today.rows, *today.areas)] == ["Anna B", "Ben", "Anna B"]


@pytest.mark.parametrize("new", [" ", "x" * 81])
def test_an_empty_or_overlong_name_is_refused(new):
    with pytest.raises(InputError, match="from 1 to 80 letters"):
        CrewRenaming("Ana", new, ["Ana"])
