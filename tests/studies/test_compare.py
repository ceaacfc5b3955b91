"""Two scenarios side by side: their figures, and the streets that change hands."""

import pytest
from pytest import approx

from solver.model.plan import Shift, Step
from solver.studies.compare import compare
from solver.studies.comparing.street_moves import street_moves
from tests.studies.priced import option, plan_of


def rota(**shifts):
    """d1t2="ab" has truck 2 collect the streets a and b on day 1. A capital is a street's left kerb alone."""

    def step(letter):
        return Step("collect", 60, street=letter.lower(), kerb="left" if letter.isupper() else "both")

    return plan_of(
        *(Shift(int(key[1]), int(key[3]), "Big", (*map(step, own),)) for key, own in shifts.items())
    )


def test_renumbering_days_and_trucks_moves_no_street():
    result = street_moves(rota(d1t1="ab", d1t2="cd", d2t1="ef"), rota(d2t2="ba", d2t1="cd", d1t2="ef"))
    assert (result.same, result.days) == (set("abcdef"), {1: 2, 2: 1})


def test_each_street_is_counted_once():
    result = street_moves(
        rota(d1t1="abcx", d1t2="def", d2t1="ghi"), rota(d1t1="ab", d1t2="cde", d2t1="fghiy")
    )
    assert (result.same, result.other_crew, result.other_day) == (set("abdeghi"), {"c"}, {"f"})
    assert (result.added, result.dropped) == ({"y"}, {"x"})
    assert result.sentence.startswith("Of 9 streets, 1 would change day, 1 would change crew only, and 7")


def test_a_crew_that_goes_hands_over_all_its_streets():
    assert street_moves(rota(d1t1="abc", d1t2="de"), rota(d1t1="abcde")).other_crew == set("de")


def test_a_zigzag_and_a_pass_for_the_only_kerb_with_homes_are_the_same():
    assert street_moves(rota(d1t1="ab"), rota(d1t1="Ab")).same == set("ab")
    assert street_moves(rota(d1t1="ab"), rota()).dropped == set("ab")


@pytest.mark.parametrize(
    ("key", "change", "tie"),
    [
        ("trucks", -1, False),
        ("hours", -3, False),
        ("km", 0, True),
        ("cost", -41_700, False),
        ("co2_t", 0, True),
    ],
)
def test_the_figures(key, change, tie):
    (figure,) = (row for row in compare(option("7:30", 5, 7), option("8:00", 4, 8)).figures if row.key == key)
    assert (figure.change, figure.tie) == (approx(change, abs=1e-6), tie)


def test_without_a_common_currency_the_rest_is_still_compared():
    result = compare(option("7:30", 5, 7), option("8:00", 4, 8, set_up={"costs": {"currency": "USD"}}))
    keys = {figure.key for figure in result.figures}
    assert (result.answer, "trucks" in keys, "cost" in keys) == (None, True, False)
    assert "EUR and USD" in result.notes[1]


def test_a_lower_cost_for_less_work_comes_with_a_warning():
    result = compare(option("7:30", 5, 7), option("6:00", 3, 6, work=3, left_kg=10_000))
    assert "not a saving" in result.notes[0]
