"""The Costs screen: prices count at once, and no figure is shown for other inputs than those on screen."""

import pytest

from pages.session import records
from solver.model.plan import Junctions, LowerBound, Plan, Shift, Step
from solver.model.text import words
from solver.studies.options.option import Option
from solver.studies.options.workings import stress_settings
from solver.studies.stress import stress_test


@pytest.fixture
def priced(project):
    """A year: 10,000 to buy, 2,000 upkeep, 52 x 7.5 h x 2 x 10 = 7,800 wages, 52 x 10 l x 2 = 1,040 fuel."""
    truck = {
        "price": 100_000,
        "life_years": 10,
        "upkeep_per_year": 2000,
        "crew": 2,
        "wage_per_h": 10,
        "collecting_per_100km": 100,
        "driving_per_100km": 50,
        "idling_per_h": 0,
    }
    priced = project.scenario.replace(
        costs={
            "interest_pct": 0,
            "spare_crew_pct": 0,
            "spare_trucks_pct": 0,
            "diesel_per_l": 2,
            "households": 100,
        },
        vehicle_classes=[project.scenario.vehicle_classes[0].replace(costs=truck)],
    )
    project.change("", scenario=priced)
    steps = (
        Step("drive", 600, 10_000),
        Step("collect", 1500, 5000, 2000),
        Step("unload", 600, kg=2000, name="Tip"),
    )
    plan = Plan((Shift(1, 1, "Rear loader", steps),), (), Junctions(1, (9,)), "right", LowerBound(1, 1, 0))
    project.change("", result=Option(project.scenario, plan, streets=project.town.streets))
    # These steps are on no map, so they cannot be replayed.
    project.result.workings.started.add(stress_settings(project.scenario))


def test_the_year_matches_one_worked_out_by_hand_and_follows_a_price_without_a_new_plan(app, priced):
    app.open("costs")
    figures = [app.figure(label) for label in ("Cost a year", "Per tonne", "Per household", "CO2")]
    assert figures == ["EUR 20,840", "EUR 200.38", "EUR 208.40", "1.4 t"]
    app.enter("text_input", "Wage", 20).enter("text_input", "Fee per tonne", 50)
    assert app.figure("Cost a year") == "EUR 33,840"
    assert "Out of date" not in app.open("routes").said()

    app.open("set_up").enter("text_input", "Payload", 2500).open("costs")
    assert "Out of date" in app.said("warning")
    assert not app.app.metric


def test_the_cost_includes_heavy_and_slow_days_with_no_further_click(app, project):
    def expected():
        test = stress_test(project.scenario, project.town.streets, project.result.plan, days=100)
        return Option(project.scenario, project.result.plan, stress=test)

    app.open("costs").press("Plan the routes").finish()
    assert app.workspace.job is None
    option = expected()
    assert app.figure("Cost a year") == f"EUR {option.expected_cost:,.0f}"
    assert f"a year would cost EUR {option.cost.total:,.0f}" in app.said("caption")
    assert f"for less than {words.at_least(option.lower_bound_cost, 'EUR')} a year" in app.said()

    app.enter("text_input", "Contracted day", "4:30").finish()
    option = expected()
    assert round(option.expected_cost) != round(option.cost.total)
    assert app.figure("Cost a year") == f"EUR {option.expected_cost:,.0f}"


def test_a_stress_test_that_was_stopped_waits_to_be_asked_for(app, priced):
    assert "Costs are for average days" in app.open("costs").said("info")
    assert app.workspace.job is None
    assert not app.widget("button", "Run the stress test").disabled


def test_us_prices_are_typed_and_shown_by_the_gallon_and_the_ton(app, project, priced):
    app.open("costs").enter("radio", "Units", "US")
    assert app.widget("text_input", "Diesel price (EUR a US gallon)").value == "7.5708"
    assert app.widget("text_input", "Use while driving (US gallons per 100 mi)").value == "21.2572"
    assert app.figure("Per US ton") == "EUR 181.79"
    app.enter("text_input", "Fee per US ton", 90.718474)
    assert project.scenario.landfills[0].fee_per_t == pytest.approx(100)


def test_each_figure_says_where_it_comes_from(app):
    said = app.open("costs").said("caption")
    assert "[Assumed] Time and a half." in said
    assert "[Sourced] At the tailpipe" in said
    assert "[Yours]" not in said
    said = app.enter("text_input", "Overtime rate", 2).said("caption")
    assert "[Yours]" in said
    assert "Time and a half" not in said
    assert "far from the usual 30." in app.enter("text_input", "Wage", 3000).said("warning")


@pytest.mark.parametrize(
    ("kind", "label", "value", "message"),
    [
        ("text_input", "Wage", -5, "Enter at least 0 EUR an hour."),
        ("text_input", "Crew size", 2.5, "Enter a whole number."),
        ("text_input", "Currency", "$", "This should be three letters"),
    ],
)
def test_a_wrong_price_is_explained_at_its_field_and_hides_the_cost(app, priced, kind, label, value, message):
    app.open("costs").enter(kind, label, value)
    assert message in app.said("error")
    assert f"correct this in Costs: {label}" in app.said("warning")
    assert not app.app.metric
    assert app.press("Put back").figure("Cost a year") == "EUR 20,840"


def test_a_currency_without_defaults_asks_for_each_missing_price(app):
    app.open("costs").press("Plan the routes").finish().enter("text_input", "Currency", "jpy")
    assert app.said("error").count("There is no default in JPY") == 4
    assert not app.app.metric
    for label in ("Diesel price", "Purchase price", "Upkeep", "Wage"):
        app.enter("text_input", label, 1000)
    assert app.figure("Cost a year").startswith("JPY")


def test_litres_stay_with_diesel_and_todays_figures_leave_a_diesel_baseline_diesel(app, project):
    app.open("costs").enter("text_input", "Use while collecting", 90).press("Plan the routes").finish()
    on_diesel = app.figure("CO2")
    app.open("routes").press("Pin as the baseline").open("costs").enter("selectbox", "Runs on", "Electricity")
    field = app.widget("text_input", "Use while collecting")
    assert (field.value, field.placeholder, "kWh" in field.label) == ("", "147.7", True)
    assert "saved with other" not in app.said()

    app.enter("text_input", "Use while collecting", 250).enter("text_input", "Wage", 40)
    assert "Rear loader: wage, from 30 EUR an hour to 40 EUR an hour" in app.said()
    costs = app.press("Use today's figures").workspace.project.baseline.scenario.vehicle_classes[0].costs
    assert (costs.runs_on, costs.collecting_per_100km, costs.wage_per_h) == ("diesel", 90, 40)

    app.enter("selectbox", "Runs on", "Diesel")
    assert (app.widget("text_input", "Use while collecting").value, app.figure("CO2")) == ("90", on_diesel)
    assert (
        app.enter("selectbox", "Runs on", "Electricity").widget("text_input", "Use while col").value == "250"
    )


def test_a_new_price_counts_at_once_and_marks_the_plan_until_it_is_made_again(app, project):
    before = app.open("costs").press("Plan the routes").finish().figure("Cost a year")
    app.enter("text_input", "Households", 500).enter("text_input", "Fee per tonne", 50)
    assert "Prices have changed" not in app.said()
    app.enter("text_input", "Wage", 60)
    assert app.figure("Cost a year") != before
    assert "Prices have changed since this plan was made" in app.said("info")
    app.workspace.project = records.project_of(records.record_of(project))
    assert "Prices have changed" in app.open("routes").said("info")
    assert "Prices have changed" not in app.press("Plan again").finish().said()
