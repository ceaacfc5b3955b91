"""The council brief: what it says, read back from the PDF and from the HTML file in a browser."""

import re
from dataclasses import replace
from functools import cache

import pypdfium2
import pytest

from solver.files.brief import brief_html, brief_pdf, council_brief, tables
from solver.files.pdf import fonts
from solver.model.errors import Cancelled, InputError
from solver.model.text.clock import format_minutes
from solver.model.work import Budget, Watch
from solver.planning import plan
from solver.studies.options.option import Option
from tests.studies.priced import FLEET, TRUCK
from tests.towns import BARE, road, scenario, site, town

STREETS = town(
    {1: (0, 0), 2: (1000, 0), 3: (0, 1000)}, [road(1, 2, homes=50), road(1, 3, homes=50)], name="Elbow"
)
HOSTILE = "{{7*7}} {% x {nb} **b** </script><img src=x onerror=alert(1)> ${x}"
STILL = dict.fromkeys(("town_waste_pct", "street_waste_pct", "town_travel_pct", "shift_travel_pct"), 0)


@cache
def planned(shift, name="Big", count=None, currency="EUR"):
    """Each street takes 4.2 hours, so a shift of 9:00 does both, with 1.06 hours of overtime."""
    set_up = scenario(
        **BARE,
        variation=STILL,
        shift=shift,
        costs=FLEET | {"currency": currency} if currency == "EUR" else {"currency": currency},
        landfills=[site((0, 0), name=name, unload_min=10)],
        vehicle_classes=[{"name": name, "stop_s": 147, "count": count, "costs": TRUCK}],
    )
    return Option(set_up, plan(set_up, STREETS, Budget(iterations=100, threads=1)))


def sweep(**keys):
    return [planned(shift, **keys) for shift in ("5:00", "7:30", "9:00")]


def brief_of(options, baseline=None, **keys):
    return council_brief(STREETS, options, baseline, days=20, **keys)


def pages(brief):
    document = pypdfium2.PdfDocument(brief_pdf(brief))
    texts = []
    for page in document:
        text, (width, height) = page.get_textpage(), page.get_size()
        for left, bottom, right, top in map(text.get_rect, range(text.count_rects())):
            assert min(left, bottom, width - right, height - top) > 15, "text runs off the page"
        texts.append(" ".join(text.get_text_range().split()))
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


def test_the_rounded_components_add_up_to_the_total():
    prices = {"costs": {"spare_crew_pct": 13}, "variation": {}}
    options = [replace(one, scenario=one.scenario.replace(**prices)) for one in sweep()]
    brief = brief_of(options, options[1])
    for entry in brief.entries:
        table = tables.cost_table(brief, entry)
        *parts, total = (int(row[-1].replace(",", "")) for row in table.rows[: table.total + 1])
        assert sum(parts) == total == pytest.approx(entry.option.expected_cost, abs=50)


def test_the_options_are_stress_tested_before_one_is_recommended():
    """The single truck is cheaper on average days. On days this uneven, its overtime makes it dearer."""
    truck = {"name": "Big", "stop_s": 147, "costs": TRUCK | {"price": 0, "upkeep_per_year": 0}}
    changes = {
        "costs": FLEET | {"contracted": "8:40", "overtime_rate": 5, "crews_paid": "by_the_hour"},
        "variation": {"town_waste_pct": 50, "loading_pct": 100},
        "vehicle_classes": [truck],
    }
    _, today, longer = (replace(one, scenario=one.scenario.replace(**changes)) for one in sweep())
    assert longer.cost.total < today.cost.total
    brief = brief_of([today, longer])
    assert brief.featured.option.plan is today.plan
    assert "Heavy and slow days" in dict(row[:2] for row in tables.cost_table(brief, brief.entries[1]).rows)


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


def test_us_units():
    brief = brief_of(sweep(), units="US")
    assert "collects 2.2 US tons a week" in pages(brief)[2]
    assert "For each US ton 500.6" in pages(brief)[1]  # 57,400 for 114.6 US tons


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


def test_mistakes_and_cancelling(monkeypatch, tmp_path):
    with pytest.raises(InputError, match="no option"):
        brief_of([])
    with pytest.raises(InputError, match="no default in JPY"):
        brief_of(sweep(currency="JPY"))
    watch = Watch(lambda _: watch.cancel())
    with pytest.raises(Cancelled):
        brief_of(sweep(), watch=watch)
    monkeypatch.setenv("KERBLINE_FONT", str(tmp_path / "none.ttf"))
    with pytest.raises(InputError, match="KERBLINE_FONT"):
        brief_pdf(brief_of(sweep(), town="渋谷"))


@pytest.fixture
def tab(chromium):
    """With every request blocked. `tab.faults` holds those that were made, and script errors."""
    page = chromium.new_context(offline=True).new_page()
    page.faults = []
    page.route(re.compile("^(?!file:)"), lambda route: (page.faults.append(route.request.url), route.abort()))
    page.on("pageerror", lambda error: page.faults.append(str(error)))
    page.on("console", lambda message: message.type == "error" and page.faults.append(message.text))
    yield page
    page.context.close()


@pytest.mark.browser
def test_the_html_file_works_offline_and_shows_names_as_text(tab, tmp_path):
    options = sweep(name=HOSTILE)
    options[0] = replace(options[0], name="<b>5</b>")
    path = tmp_path / "brief.html"
    path.write_text(brief_html(brief_of(options, options[1], town=HOSTILE)), encoding="utf-8")
    tab.goto(path.as_uri())

    def key():
        return tab.locator("#picked-map .key li").all_inner_texts()[:-1]

    assert tab.locator(".town").inner_text() == HOSTILE
    assert tab.locator("#cost-chart .xtick").first.text_content() == "<b>5</b>"
    assert tab.locator("#cost-chart .bars .point").count() == 3
    assert "saves about EUR 45,000" in tab.locator(".sentence:visible").inner_text()
    assert key() == ["Truck 1"]
    painted = (
        "canvas => canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data.some(Boolean)"
    )
    assert [canvas.evaluate(painted) for canvas in tab.locator(".map canvas").all()] == [True, True]

    tab.get_by_label("Change from the baseline").check()
    assert key() == ["As before", "Another crew"]
    tab.locator("#slider").fill("0")
    assert "costs the same" in tab.locator(".sentence:visible").inner_text()
    assert key() == ["As before"]
    tab.locator("#options tbody tr").nth(1).click()
    assert key() == ["Truck 1", "Truck 2"]
    tab.locator("#picked-map .pin").first.dispatch_event("mouseover")
    assert tab.locator(".leaflet-tooltip").inner_text() == HOSTILE
    assert (tab.faults, tab.locator("img").count()) == ([], 0)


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
