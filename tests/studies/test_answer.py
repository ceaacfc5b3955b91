"""The sentence and the recommendation. On one day a week, a truck with its crew costs 49,500 a year."""

from dataclasses import replace

import pytest
from pytest import approx

from solver.model.errors import InputError
from solver.model.pricing.objective import TANGLED
from solver.model.text import words
from solver.model.units import METRIC
from solver.studies.advice.verdict import answers_in_brief
from solver.studies.answer import Option, answer, recommend
from solver.studies.stress import Chances, ShiftRisk, StressTest, TruckOut
from tests.studies.priced import option, plan_of, priced, shift

TODAY = option("7:30", 5, 7)
LONGER = option("8:00", 4, 8)


def with_risk(one, late, more_overtime_s=0):
    chances = Chances(0, late, 0.25, 0)
    risks = tuple(
        ShiftRisk(1, shift.truck, "Big", chances, 0, 0, 0, overtime_s, 0, 0, 0, late)
        for shift in one.plan.shifts
        for overtime_s in [max(shift.seconds - 27_000, 0) + more_overtime_s]
    )
    return replace(
        one, stress=StressTest(1000, 0, risks, chances, chances, 0, 0, 0, TruckOut(chances, 0, 0, 0, ()))
    )


def under(one, limit):
    return replace(one, scenario=one.scenario.replace(shift=limit))


def tangled(one):
    return replace(one, plan=replace(one.plan, notes=(f"{TANGLED}: days lie inside one another.",)))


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


@pytest.mark.parametrize(("hours", "verdict"), [(7.95, "tie"), (7.9, "saves")])
def test_the_same_fleet_ties_within_half_a_percent(hours, verdict):
    """Each tenth of an hour off four shifts saves 1,560, of 229,096."""
    result = answer(LONGER, option("8:00", 4, hours))
    assert (result.verdict, result.noise) == (verdict, approx(0.005 * 229_096))
    assert ("costs about the same" in result.sentence) == (result.saving == 0) == (verdict == "tie")


def test_different_fleets_never_tie():
    """3.17 hours of overtime on each of four shifts cost as much as the fifth truck."""
    result = answer(TODAY, option("11:00", 4, 10.67))
    assert (result.verdict, result.saving, result.noise) == ("saves", approx(48), 0)


def test_shifts_are_part_of_the_fleet_unless_crews_are_paid_every_day():
    def fleets(paid):
        set_up = priced({"crews_paid": paid}, days=2)
        plans = plan_of(shift(1, 7)), plan_of(shift(1, 7), shift(1, 7, day=2))
        return {Option(set_up, one).fleet for one in plans}

    assert [len(fleets(paid)) for paid in ("every_day", "per_shift", "by_the_hour")] == [1, 2, 2]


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


def test_heavy_and_slow_days_count_in_the_saving_only_if_all_are_tested():
    today, longer = with_risk(TODAY, 0.1), with_risk(LONGER, 0.5, more_overtime_s=900)
    assert longer.further_overtime == approx(4 * 0.25 * 75 * 52)
    assert longer.expected_cost == approx(229_096 + 3900) == approx(sum(longer.expected_components.values()))
    assert answer(today, longer).saving == approx(41_700 - 3900)
    assert "adds 3 hours of overtime a week" in answer(today, longer).sentence
    assert answer(TODAY, longer).saving == approx(41_700)
    mixed = recommend([longer, option("9:00", 4, 9)], today)
    assert (mixed.costs[longer], mixed.answer.saving) == (approx(229_096), approx(41_700))


def test_heavy_and_slow_days_can_overturn_the_choice():
    today = with_risk(TODAY, 0.05)
    assert recommend([with_risk(LONGER, 0.5, more_overtime_s=3 * 3600)], today).sentences == (
        "Keep today's 7 h 30: five trucks, at about EUR 271,000 a year.",
        "Allowing for heavy and slow days, 95% of its shifts finish on time.",
        "No other option costs less.",
    )


def test_the_cheapest_that_does_all_the_work_is_chosen():
    short, dear = option("6:00", 3, 6, work=3, left_kg=10_000), option("9:00", 4, 9)
    advice = recommend([short, TODAY, LONGER, dear], TODAY)
    assert [advice.standing(one) for one in advice.names] == ["dearer", "set_aside", "chosen", "dearer"]
    assert advice.sentences == (
        "Choose 8 h 00: four trucks, at about EUR 229,000 a year.",  # 198,000 + 7,800 + 23,296 for fuel
        answer(TODAY, LONGER).sentence,
        "Set aside for leaving waste uncollected: 6 h 00.",
    )


def test_the_same_routes_under_a_longer_limit_are_not_safer_and_lateness_is_said():
    tight, roomy = with_risk(LONGER, 0.45), with_risk(under(LONGER, "10:00"), 0)
    advice = recommend([roomy, tight], with_risk(TODAY, 0.1))
    assert (advice.choice, advice.tied) == (tight, (roomy,))
    assert advice.sentences[2:] == (
        "Its routes are sized for an average day, so 45% of shifts would finish late.",
        "10 h 00 needs the same trucks and costs about the same.",
    )


def test_today_stays_if_its_routes_also_fit_a_shorter_limit():
    advice = recommend([under(TODAY, "7:00"), under(TODAY, "8:00")], TODAY)
    assert advice.choice is TODAY
    assert advice.sentences[-1] == "The same routes also fit a limit of 7 h 00, at the same cost."


def test_a_small_saving_is_named_and_left():
    slightly = option("11:00", 4, 10.55)
    advice = recommend([slightly], TODAY)
    assert (advice.choice, advice.standing(slightly)) == (TODAY, "set_aside")
    assert advice.sentences[1] == (
        "The best alternative, 11 h 00, would save about EUR 1,900 a year. "
        "That is under 1% of the cost, and too little to change for."
    )


def test_tangled_territories_are_never_recommended_silently():
    advice = recommend([tangled(LONGER)], TODAY)
    assert advice.choice is TODAY
    assert advice.sentences[1:] == ("Set aside for tangled territories: 8 h 00.",)
    short = option("6:00", 3, 6, work=3, left_kg=10_000)
    for advice in (recommend([tangled(LONGER), short]), recommend([tangled(LONGER)], tangled(TODAY))):
        assert advice.sentences[0].startswith("Choose 8 h 00")
        assert " ".join(advice.sentences).count("It works only with tangled territories.") == 1


def test_options_with_the_same_routes_share_a_sentence():
    steps = [under(TODAY, "7:00"), LONGER, under(LONGER, "8:30"), under(LONGER, "9:00")]
    assert answers_in_brief(TODAY, recommend(steps, TODAY).names) == [
        "7 h 00 has the same routes as today's 7 h 30.",
        f"{answer(TODAY, LONGER).sentence} 8 h 30 and 9 h 00 have the same routes as 8 h 00.",
    ]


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
    assert [*map(words.days_in, (90, 10, 95, 97.5))] == [
        "9 days in 10",
        "1 day in 10",
        "19 days in 20",
        "97.5 days in 100",
    ]
    assert words.at_least(1_239_999, "EUR") == "EUR 1,230,000"
    amounts = [words.about(amount, "EUR") for amount in (61_499, 99_600, 7.4, 0)]
    assert amounts == ["EUR 61,000", "EUR 100,000", "EUR 7", "EUR 0"]
    assert [*map(words.chance, (0, 0.004, 0.5, 0.996, 1))] == ["0%", "under 1%", "50%", "over 99%", "100%"]
    assert [*map(METRIC.weight, (0, 0.2, 999.4, 999.6))] == ["0 kg", "under 1 kg", "999 kg", "1.0 t"]
