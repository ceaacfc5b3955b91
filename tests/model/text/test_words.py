"""Numbers, amounts and lists as they read in a sentence."""

from solver.model.text import words


def test_small_counts_are_words_or_digits_with_the_right_plural():
    assert [words.count(n, "truck") for n in (0, 1, 10, 11, 1200)] == [
        *("no trucks", "one truck", "ten trucks", "11 trucks", "1,200 trucks")
    ]
    assert [words.counted(n, "street") for n in (0, 1, 1200)] == ["0 streets", "1 street", "1,200 streets"]


def test_money_is_rounded_to_its_leading_digits_and_a_bound_is_rounded_down():
    assert [words.about(amount, "EUR") for amount in (61_499, 995_000.1, 7.6, 0)] == [
        *("EUR 61,000", "EUR 1,000,000", "EUR 8", "EUR 0")
    ]
    assert words.about(1_436_800, "USD", 3) == "USD 1,440,000"
    assert [words.at_least(amount, "EUR") for amount in (1_439_999, 99.9, 0)] == [
        *("EUR 1,430,000", "EUR 99", "EUR 0")
    ]


def test_a_chance_is_never_rounded_to_never_or_always():
    assert [*map(words.chance, (0, 0.001, 0.126, 0.999, 1))] == ["0%", "under 1%", "13%", "over 99%", "100%"]


def test_a_share_of_days_takes_the_smallest_round_number_of_days():
    assert [*map(words.days_in, (90, 5, 97, 97.5))] == [
        *("9 days in 10", "1 day in 20", "97 days in 100", "97.5 days in 100")
    ]
    assert (words.on_time(None), words.on_time(95)) == ("on an average day", "19 days in 20")


def test_durations_lists_and_capitals():
    assert words.duration(425) == "7 h 05"
    assert [words.listed("abc"[:length]) for length in range(4)] == ["", "a", "a and b", "a, b and c"]
    assert (words.capitalised("the EU's rule"), words.capitalised("")) == ("The EU's rule", "")


def test_a_name_that_is_taken_gets_the_first_free_number():
    assert words.free_name("Plan", []) == "Plan"
    assert words.free_name("Plan", ["Plan", "Plan 2"]) == "Plan 3"
    assert words.free_name("Plan 2030", ["Plan 2030"]) == "Plan 2030 (2)"
