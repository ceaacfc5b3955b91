"""How sure the recommendation is, on every screen that shows it and in the project."""

import re
import threading

import pytest

from pages.session import records
from pages.session.jobs import sensitivity
from solver.projects import ProjectSaver

ANSWERED = "How sure is it? The answer holds"


@pytest.fixture
def no_sensitivity_test():
    """Here it runs."""


@pytest.fixture
def held(monkeypatch):
    """The test of the recommendation waits until this event is set, or it is cancelled."""
    release, real = threading.Event(), sensitivity.how_sure

    def waiting(*inputs):
        while not release.wait(0.01):
            inputs[-1].raise_if_cancelled()
        return real(*inputs)

    monkeypatch.setattr(sensitivity, "how_sure", waiting)
    return release


def test_the_line_follows_the_answer_gives_way_to_a_search_and_is_never_stale(app, project, held):
    said = app.sweep_shifts().said()
    assert re.search(r"Choose 9 h \d\d: one truck", said)
    assert "How sure is it? Trying other" in said
    first = app.workspace.side_job.job
    app.press("Compare shift lengths")
    assert first.wait(5)
    assert not project.sensitivities

    app.finish()
    held.set()
    said = app.finish_side_job().said()
    assert ANSWERED in said
    assert "Time at each home. It holds" in said
    assert "one truck no longer fits a shift of 9 h" in said

    held.clear()
    stored = ProjectSaver(app.workspace.autosave.store, app.workspace.saver.id).load()
    app.workspace.switch(records.project_of(stored.record))
    for screen in ("what_if", "council", "present"):
        assert ANSWERED in app.open(screen).said()
    assert app.workspace.side_job is None

    app.open("costs").enter("text_input", "Wage", 60)
    assert ANSWERED not in app.open("what_if").said()
    held.set()
    assert ANSWERED in app.finish_side_job().said()


def test_saved_scenarios_are_tested_too_and_a_forecast_is_not(app, project):
    app.open("what_if").enter("selectbox", "Vary", "Tonnage").enter("multiselect", "Tonnage", ["130%"])
    assert "How sure" not in app.press("Compare the options").finish().said()
    assert app.workspace.side_job is None
    app.sweep_shifts()
    today, *_, longest = project.studies[-1].options
    project.change("", baseline=project.save(today, "today"))
    project.save(longest, "long days")
    app.open("council").enter("selectbox", "The options to put", "saved")
    said = app.finish_side_job().said()
    assert "Choose long days" in said
    assert ANSWERED in said


def test_a_smaller_fleet_is_told_once_and_not_denied(app, project):
    result = app.sweep_shifts().workspace.project.studies[0].options[0]
    note = (
        "A smaller fleet: one truck can do the work within this limit only with tangled territories. Set it."
    )
    for plan in (result.plan, project.result.plan):
        object.__setattr__(plan, "notes", (note,))
    for screen in ("what_if", "routes"):
        said = app.open(screen).said()
        assert said.lower().count("one truck can do the work only with tangled territories.") == 1
        assert "was not found" not in said
        assert "A smaller fleet" not in said
