"""The sentence and the recommendation. On one day a week, a truck with its crew costs 49,500 a year."""

from dataclasses import replace

import pytest
from pytest import approx

from solver.model import words
from solver.model.errors import InputError
from solver.studies.answer import answer, recommend
from solver.studies.stress import Chances, ShiftRisk, StressTest, TruckOut
from tests.studies.priced import option

TODAY = option("7:30", 5, 7)
LONGER = option("8:00", 4, 8)


def with_risk(one, overrun, overtime_s=0):
    chances = Chances(0, overrun, 0.25, 0)
    risks = tuple(
        ShiftRisk(1, shift.truck, "Big", chances, 0, 0, 0, overtime_s, 0, 0, 0) for shift in one.plan.shifts
    )
    return replace(
        one, stress=StressTest(1000, 0, risks, chances, chances, 0, 0, 0, TruckOut(chances, 0, 0, 0, ()))
    )


def test_a_truck_fewer_for_some_overtime():
    result = answer(TODAY, LONGER)
    assert result.sentence == (
        "8 h 00 needs one truck fewer than today's 7 h 30, adds 2 hours of overtime a week "
        "and saves about EUR 42,000 a year."
    )
    assert (result.verdict, result.saving) == ("saves", approx(49_500 - 2 * 75 * 52))


def test_the_way_back_costs_as_much():
    result = answer(LONGER, TODAY)
    assert result.sentence == (
        "7 h 30 needs one truck more than today's 8 h 00, cuts 2 hours of overtime a week "
        "and costs about EUR 42,000 a year more."
    )
    assert (result.verdict, result.saving) == ("costs_more", approx(-41_700))


def test_the_noise_is_the_worth_of_a_hundredth_of_the_hours():
    """0.35 h at 30 km/h burns 5.25 litres. At 8:00, 0.32 h burns 4.8 and is overtime too."""
    assert TODAY.noise.cost == approx(5.25 * 2 * 52)
    assert LONGER.noise.cost == approx((4.8 * 2 + 0.32 * 75) * 52)


@pytest.mark.parametrize(("hours", "verdict"), [(7.9, "tie"), (7.85, "saves")])
def test_a_difference_within_the_noise_is_a_tie(hours, verdict):
    """Each tenth of an hour off four shifts saves 1,560, against a noise of 1,747."""
    result = answer(LONGER, option("8:00", 4, hours))
    assert result.verdict == verdict
    assert ("it is a tie" in result.sentence) == (result.saving == 0) == (verdict == "tie")


def test_leaving_waste_is_never_a_saving():
    result = answer(TODAY, option("6:00", 3, 6, work=3, left_kg=10_000))
    assert (result.verdict, result.saving) == ("leaves_waste", None)
    assert result.sentence.startswith("6 h 00 leaves 10.0 t a week uncollected, against none for today's")


def test_the_same_cut_off_street_in_both_does_not_hide_a_saving():
    cut_off = {"left_kg": 500, "cause": "cut_off"}
    result = answer(option("7:30", 5, 7, **cut_off), option("8:00", 4, 8, **cut_off))
    assert result.saving == approx(41_700)
    assert result.sentence.endswith("Like today's 7 h 30, it leaves 500 kg a week uncollected.")


def test_less_waste_is_other_work_and_no_saving():
    result = answer(TODAY, option("7:30", 4, 7, work=3))
    assert (result.verdict, result.saving) == ("other_work", None)
    assert result.sentence.startswith("The new plan, with 10.0 t less waste a week, needs one truck fewer")


def test_two_currencies_are_not_compared():
    with pytest.raises(InputError, match="EUR and GBP"):
        answer(TODAY, option("8:00", 4, 8, set_up={"costs": {"currency": "GBP"}}))


def test_what_could_undo_the_saving_is_said():
    cheap = option("8:00", 4, 8, set_up={"truck": {"wage_per_h": 10}})
    caveats = " ".join(answer(option("7:30", 5, 7, proved=False), cheap).caveats)
    assert "For today's 7 h 30, a plan with four trucks was not found, but is not ruled out." in caveats
    assert "different cost figures" in caveats
    assert "ruled out" not in (proved := " ".join(answer(TODAY, LONGER).caveats))
    assert "different cost figures" not in proved


def test_overtime_on_varying_days_is_priced_beyond_the_planned():
    today, longer = with_risk(TODAY, 0.1), with_risk(LONGER, 0.5, overtime_s=2700)
    assert longer.further_overtime == approx(4 * 0.25 * 75 * 52)
    assert "about EUR 3,900 a year to 8 h 00, and EUR 0 to" in " ".join(answer(today, longer).caveats)


def test_the_cheapest_that_does_all_the_work_is_chosen():
    short, dear = option("6:00", 3, 6, work=3, left_kg=10_000), option("9:00", 4, 9)
    advice = recommend([short, TODAY, LONGER, dear], TODAY)
    assert [advice.standing(one) for one in advice.names] == ["dearer", "set_aside", "chosen", "dearer"]
    assert advice.sentences == (
        "Choose 8 h 00: four trucks, at about EUR 229,000 a year.",  # 198,000 + 7,800 + 23,296 for fuel
        answer(TODAY, LONGER).sentence,
        "9 h 00 costs more than 8 h 00 only because plans aim at few shifts and hours, not at "
        "little overtime: under the longer limit crews could still drive the 8 h 00 plan.",
        "Set aside for leaving waste uncollected: 6 h 00.",
    )


def test_in_a_tie_the_baseline_stays_and_otherwise_the_lowest_risk_wins():
    tight, roomy = with_risk(option("7:00", 5, 7), 0.5), with_risk(TODAY, 0.1)
    kept = recommend([roomy], tight)
    assert kept.choice is tight
    assert "On cost it ties with 7 h 30, and it needs no change." in kept.sentences
    assert recommend([tight, roomy]).choice is roomy
    assert recommend([TODAY, replace(tight, stress=None)]).choice.scenario.shift == "7:00"


def test_a_saving_that_comes_from_a_better_search_is_not_credited_to_the_shift():
    advice = recommend([option("7:30", 4, 7.5), LONGER], TODAY)
    assert [*advice.names.values()] == ["today's 7 h 30", "7 h 30 replanned", "8 h 00"]
    assert advice.sentences[1].startswith("7 h 30 replanned needs one truck fewer than today's 7 h 30")
    assert [*recommend([option("7:30", 5, 6.9), LONGER], TODAY).names.values()] == [
        "today's 7 h 30",
        "8 h 00",
    ]


def test_nothing_is_recommended_if_every_option_is_short_of_trucks():
    advice = recommend([option("6:00", 3, 6, 3, left_kg=10_000), option("7:00", 3, 7, 3.5, left_kg=5_000)])
    assert advice.choice is None
    assert advice.sentences == (
        "No option does all the work. The nearest, 7 h 00, leaves 5.0 t a week uncollected.",
    )


def test_numbers_in_words():
    amounts = [words.about(amount, "EUR") for amount in (61_499, 99_600, 7.4, 0)]
    assert amounts == ["EUR 61,000", "EUR 100,000", "EUR 7", "EUR 0"]
    assert [*map(words.chance, (0, 0.004, 0.5, 0.996, 1))] == ["0%", "under 1%", "50%", "over 99%", "100%"]
    assert [*map(words.weight, (0, 0.2, 999.4, 999.6))] == ["0 kg", "under 1 kg", "999 kg", "1.0 t"]
