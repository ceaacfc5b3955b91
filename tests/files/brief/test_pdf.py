"""What the council brief says, read back from its PDF."""

import re
from dataclasses import replace

import pypdfium2
import pytest

from solver.files.brief import brief_html, brief_pdf
from solver.files.pdf import fonts
from solver.model.text.clock import format_minutes
from solver.model.work import Budget
from solver.planning import plan
from solver.studies.options.option import Option
from tests.files.brief.elbow import HOSTILE, STREETS, brief_of, planned, sweep
from tests.studies.priced import FLEET, TRUCK
from tests.towns import site


def pages(brief):
    document = pypdfium2.PdfDocument(brief_pdf(brief))
    texts = []
    for page in document:
        text, (width, height) = page.get_textpage(), page.get_size()
        for left, bottom, right, top in map(text.get_rect, range(text.count_rects())):
            assert min(left, bottom, width - right, height - top) > 15, "text runs off the page"
        texts.append(" ".join(text.get_text_range().split()))
    assert all(f"Page {number} of {len(texts)}" in text for number, text in enumerate(texts, 1))
    return texts


def test_the_pdf_gives_the_figures_worked_out_by_hand():
    """Today: 99,000 for trucks and crews, 3,848 for fuel. At 9:00: 49,500, 3,779 and 4,117 of overtime."""
    options = sweep()
    first, second, third = pages(brief_of(options, options[1]))
    assert "Elbow" in first
    assert "Choose 9 h 00: one truck, at about EUR 57,400 a year." in first
    assert "adds 1 hour of overtime a week and saves about EUR 45,000 a year." in first
    assert "Today's 7 h 30 2 102,800 baseline" in first
    assert "9 h 00 1 57,400 −45,400 1.1 h" in first
    assert "5 h 00 2 102,800 a tie" in first
    assert "Wages 39,000 19,500" in second
    assert "1 would change crew only" in second
    assert "A truck out: days with waste left" in second
    assert "Purchase price 200,000 EUR given" in third
    assert "Time at stops that follows the weight 50% assumed" in third
    assert "Finish on time on an average day" in third
    assert "Longest shift on a usual day 4 h 22 8 h 33" in second
    assert "No plan costs less than" in second
    assert "Big: time at each home 147 seconds given" in third
    assert all("© OpenStreetMap contributors" in page for page in (first, second, third))


def test_an_option_that_leaves_waste_is_not_recommended_however_cheap():
    options = sweep(count=1)
    first, _, third = pages(brief_of(options[:2], options[1]))
    assert "NO RECOMMENDATION" in first
    assert "Left uncollected a week 1.0 t" in first
    assert "1.0 t a week is not collected because the trucks have no time left." in third
    assert "leaves waste" in pages(brief_of(options, options[2]))[0]


def test_a_single_plan_that_collects_nothing_still_makes_a_brief():
    brief = brief_of([planned("5:00", count=0)])
    assert "leaves 2.0 t a week uncollected" in pages(brief)[0]
    assert "No recommendation" in brief_html(brief)


def test_a_baseline_with_other_inputs_is_pointed_out():
    today = planned("7:30")
    dearer = replace(today, scenario=today.scenario.replace(costs=FLEET | {"diesel_per_l": 3}))
    assert "Diesel price (from 3 EUR a litre to 2 EUR a litre)" in pages(brief_of(sweep(), dearer))[2]


def test_a_brief_in_us_units_gives_us_tons():
    _, second, third = pages(brief_of(sweep(), units="US"))
    assert "collects 2.2 US tons a week" in third
    assert "For each US ton 500.6" in second  # 57,400 for 114.6 US tons


def test_many_options_and_landfills_still_fit_on_three_pages():
    one = planned("7:30")
    landfills = [one.scenario.landfills[0], *(site((0, 0), name=f"Tip {n}") for n in range(19))]
    test = brief_of([one]).featured.stress
    options = [
        Option(
            one.scenario.replace(shift=f"{minutes // 60}:{minutes % 60:02d}", landfills=landfills),
            one.plan,
            "",
            test,
        )
        for minutes in range(300, 500, 5)
    ]
    brief = brief_of(options, options[-1], title="A long title " * 30)
    first, _, third = pages(brief)
    assert "Another 30 options are in the HTML version" in first
    assert re.search(r"Another \d+ figures are in the HTML version", third)
    assert "Tip 18" in brief_html(brief)


@pytest.mark.parametrize("name", [HOSTILE, "Łódź Αθήνα Київ Hà Nội"])
def test_names_are_printed_as_they_are(name):
    first, _, third = pages(brief_of(sweep(name=name), town=name))
    assert name in first
    assert name in third


def test_letters_that_no_font_has_are_boxes_and_are_owned_up_to(monkeypatch):
    monkeypatch.setattr(fonts, "_system_fonts", list)
    first, _, third = pages(brief_of(sweep(), town="서울 渋谷\x00\ud800 القاهرة חיפה", title="\ud800 🚛"))
    assert "□□ □□" in first
    assert set("חיפה") <= set(first)
    assert "printed as boxes" in third
    assert "printed as boxes" not in pages(brief_of(sweep(), town="القاهرة"))[2]


def test_a_named_plan_with_the_baselines_set_up_is_in_the_brief():
    today = replace(planned("7:30"), name="today")
    brief = brief_of([replace(today, name="second try"), planned("9:00")], today)
    assert "Second try 2 102,800 a tie" in pages(brief)[0]
    assert "Second try has the same routes as today and costs the same." in brief_html(brief)


def test_the_rows_where_the_trucks_fall_are_printed_however_many_options_there_are():
    tested = {one.plan.trucks: brief_of([one]).featured.option for one in sweep()[1:]}
    dear_overtime = FLEET | {"overtime_rate": 5, "contracted": "4:30", "crews_paid": "by_the_hour"}

    def at(minutes):
        like = tested[2 if minutes < 515 else 1]
        scenario = like.scenario.replace(shift=format_minutes(minutes), costs=dear_overtime)
        return Option(scenario, like.plan)

    options = [at(minutes) for minutes in range(400, 600, 5)]
    first = pages(brief_of(options, options[10]))[0]
    assert "Keep today's 7 h 30" in first
    assert "8 h 35 1 " in first
    assert "Another 30 options are in the HTML version of this brief: 6 h 45, " in first


def test_what_differs_is_listed_for_every_option():
    diesel = replace(planned("7:30"), name="diesel")
    electric = TRUCK | {"energy": "electric", "price": 450_000}
    trucks = [diesel.scenario.vehicle_classes[0].replace(costs=electric)]
    scenario = diesel.scenario.replace(vehicle_classes=trucks, costs=FLEET | {"electricity_per_kwh": 0.25})
    brief = brief_of([Option(scenario, diesel.plan, "electric")], diesel)
    assert brief.featured.name == "diesel"
    printed = " ".join(pages(brief)[2:])
    web_page = " ".join(re.sub(r"<[^>]+>", " ", brief_html(brief).partition("<footer")[0]).split())
    for row in (
        "Input Diesel Electric",
        "Big: purchase price 200,000 EUR 450,000 EUR",
        "Diesel price 2 EUR a litre not used",
        "Electricity price not used 0.25 EUR a kWh",
        "Assumptions for diesel",
    ):
        assert row in printed
        assert row in web_page
    assert "What differs" not in pages(brief_of(sweep()))[2]


def test_a_lone_plan_and_a_forecast_recommend_nothing():
    today = planned("7:30")
    lone = pages(brief_of([today]))[0]
    assert "THE PLAN 7 h 30 takes two trucks, at about EUR 103,000 a year." in lone
    assert "Wages 39,000" in lone
    heavier = today.scenario.replace(waste={"kg_per_home": 1.2 * today.scenario.waste.kg_per_home})
    more = Option(heavier, plan(heavier, STREETS, Budget(iterations=100, threads=1)), "next year")
    forecast = pages(brief_of([more], today))[0]
    assert "FORECAST Today's plan takes two trucks" in forecast
    assert "Next year, with 400 kg more waste a week, " in forecast
    assert "ecommend" not in lone + forecast


def test_a_search_that_was_stopped_is_owned_up_to():
    today, longer = sweep()[1:]
    brief = brief_of([replace(longer, plan=replace(longer.plan, stopped=True))], today, notes=["Half done."])
    first, _, third = pages(brief)
    assert "The search for 9 h 00 was stopped early" in first
    assert "Half done." in third


def test_a_long_table_of_what_differs_goes_on_to_further_pages():
    today = replace(planned("7:30"), name="today")
    test = brief_of([today]).featured.stress
    options = [
        Option(today.scenario.replace(costs=FLEET | {"diesel_per_l": price}), today.plan, f"at {price}", test)
        for price in range(3, 23)
    ]
    _, _, third, fourth = pages(brief_of(options, today))
    assert "The next page gives the other options' figures." in third
    assert "22 EUR a litre" in fourth
