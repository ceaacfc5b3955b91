"""Numbers are read as people type them, and values that contradict each other are questioned."""

from types import SimpleNamespace

import pytest

from pages.session.autosave import Autosave
from pages.session.edits import unread
from pages.session.selection import screen_selection
from pages.widgets import table_field, typed_numbers
from pages.widgets.table_field import NumberColumn
from pages.widgets.text import plain
from solver.model.descriptions import describe
from solver.model.errors import InputError
from solver.model.services import ContainerSite
from solver.model.units import METRIC, MINUTES, US, Unit


@pytest.mark.parametrize(
    ("typed", "unit", "usual", "value"),
    [
        ("17,5", METRIC.tonnage, None, 17_500),
        ("12,50", Unit("EUR"), None, 12.5),
        ("£12.50", Unit("GBP"), None, 12.5),
        ("12,50 eur", Unit("EUR an hour"), None, 12.5),
        ("1 234,5", METRIC.load, None, 1234.5),
        ("1.234,5", METRIC.load, None, 1234.5),
        ("1,234.5", METRIC.load, None, 1234.5),
        ("10.000", METRIC.load, 7000, 10_000),
        ("10,000", METRIC.load, 7000, 10_000),
        ("1,459", Unit("EUR a litre"), 1.6, 1.459),
        ("9,5 t", METRIC.load, None, 9500),
        ("1000 kg", US.load, None, 1000),
        ("1,5 h", MINUTES, None, 90),
        ("30 km/h", METRIC.speed, None, 30),
        ("\N{MINUS SIGN}8,4", None, None, -8.4),
        (" ", None, None, None),
    ],
)
def test_a_number_is_read_as_it_is_meant(typed, unit, usual, value):
    assert typed_numbers.read(typed, unit, usual=usual) == pytest.approx(value)


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ("1,234", "could mean 1.2340 or 1234"),
        ("twelve", "is not a number"),
        ("1,2,3", "is not a number"),
        ("nan", "is not a number"),
        ("12 km", 'is in kg, so leave out "km"'),
    ],
)
def test_what_is_no_number_or_could_be_two_is_refused(typed, words):
    with pytest.raises(InputError, match=words):
        typed_numbers.read(typed, METRIC.load)


def test_a_decimal_comma_is_read_in_fields_and_forms(app, project):
    app.open("set_up").enter("text_input", "Weighed total", "17,5").enter("text_input", "Payload", "2.900")
    app.open("costs").enter("text_input", "Fee per tonne", "12,50")
    screen_selection(project, "streets")["selected"] = frozenset({"5-6"})
    app.open("streets").fill("text_input", "Width limit", "2,1").press("Apply")
    scenario = project.scenario
    assert (scenario.waste.total_kg, scenario.vehicle_classes[0].payload_kg) == (17_500, 2900)
    assert (scenario.landfills[0].fee_per_t, scenario.edits.streets[0].width_m) == (12.5, 2.1)
    app.fill("text_input", "Width limit", "wide").press("Apply")
    assert 'Width limit: "wide" is not a number' in app.said("error")


def test_a_number_with_two_meanings_waits_for_an_answer_even_over_a_restart(app, project):
    app.open("set_up").enter("text_input", "Weighed total", "1.200").enter("text_input", "Payload", 2000)
    assert "could mean 1.2 or 1200" in app.said("error")
    assert (project.scenario.waste.total_kg, app.widget("button", "Plan the").disabled) == (None, True)
    again = Autosave(app.workspace.autosave.store).open(app.workspace.saver.id)
    assert again.refusals["waste", "total_kg"].value == unread("1.200")
    app.press("1200")
    assert (project.scenario.waste.total_kg, dict(project.refusals)) == (1_200_000, {})


def test_a_tables_cells_are_read_in_the_same_way():
    site = describe(ContainerSite)
    columns = {"kg": NumberColumn(site["kg"], METRIC.load), "lat": NumberColumn(site["lat"], None)}
    rows = [{"kg": 900.0, "lat": "40,712"}, {"kg": "1.200", "lat": "-3,5"}, {"kg": "lots"}]
    read, problems = table_field.read_rows(rows, columns)
    assert read == [{"kg": 900, "lat": 40.712}, {"kg": 1200, "lat": -3.5}, {"kg": unread("lots")}]
    assert problems == ['Row 3, Load at each visit: "lots" is not a number.']


@pytest.mark.parametrize(("payload", "gross_t"), [(30_000, 43), (900, 3.5)])
def test_a_payload_that_does_not_suit_the_weight_when_full_is_questioned(app, project, payload, gross_t):
    assert "when full" not in app.open("set_up").said("warning")
    assert "7,500 kg when full" in app.enter("text_input", "Payload", payload).said("warning")
    assert "when full" not in app.press("Make it").said("warning")
    assert project.scenario.vehicle_classes[0].gross_t == gross_t


def test_a_closing_time_before_the_start_is_asked_about_until_it_is_answered(app, project):
    question = "Is that 1 pm, or the next night?"
    assert question in app.open("set_up").enter("text_input", "Closes", "1:00").said("warning")
    assert question in app.open("routes").said("warning")
    app.press("1 pm")
    assert project.scenario.landfills[0].closes == "13:00"
    assert question not in app.press("Undo").press("The next night").said("warning")
    assert project.scenario.landfills[0].closes == "1:00"
    assert any(key.startswith("confirmed") for key in project.choices)


def test_a_table_keeps_the_cursor_while_a_row_is_typed_and_is_redrawn_after_an_undo(project, monkeypatch):
    session, editors, said = {}, [], []
    browser = SimpleNamespace(session_state=session, data_editor=lambda _, **given: editors.append(given))
    browser.caption = browser.toast = said.append
    monkeypatch.setattr(table_field, "st", browser)
    monkeypatch.setattr(
        table_field.state, "workspace", lambda: SimpleNamespace(project=project, units=METRIC)
    )

    def draw():
        table_field.show(("barges", "stations"))
        return editors[-1]["key"]

    key, row = draw(), {}
    for cell in ({"name": "North"}, {"loads": "3"}, {"loads": "4"}):
        row |= cell
        session[key] = {"edited_rows": {}, "deleted_rows": [], "added_rows": [dict(row)]}
        editors[-1]["on_change"]()
        assert draw() == key
    assert [(one.name, one.loads) for one in project.services.barges.stations] == [("North", 4)]
    project.undo()
    assert draw() != key

    session[editors[-1]["key"]] = {"edited_rows": {0: {"loads": "2,5"}}, "deleted_rows": [], "added_rows": []}
    editors[-1]["on_change"]()
    assert project.refusals["barges", "stations"].reason == "Row 1, Loads: Enter a whole number."
    assert table_field.awaits_correction(project, ("barges", "stations"))
    assert said == [
        plain("Left blank, and so taken as: row 1, Loads 1."),
        "Not done. First correct the table under Stations.",
    ]
