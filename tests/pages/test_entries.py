"""Imports, workbooks, fuels and a full disk, from what the user enters to what the screens say."""

import json
from pathlib import Path

import pytest

from pages.maps import served_files
from pages.session.autosave import Autosave
from solver.files.spreadsheets.write import setup_workbook
from solver.model.street_edits.edited_map import edited
from solver.model.street_edits.editing import edit_streets
from solver.projects import ProjectSaver
from solver.projects.running_jobs import RunningJobMarker
from tests.disk import Disk


def values(project):
    return {
        key: row.changes
        for key, row in edited(project.town.streets, project.scenario.edits).by_street.items()
    }


def upload(app, name, content, tab="Workbook"):
    app.app.session_state["spreadsheet_tab"] = tab
    app.open("spreadsheets").app.session_state["spreadsheet_tab"] = tab
    app.app.file_uploader[0].set_value((name, content, "application/octet-stream"))
    return app.run()


def close_a_street(project):
    edits = edit_streets(project.scenario.edits, project.town.streets, {"1-2": {"closed": True}})
    project.change("closing", scenario=project.scenario.replace(edits=edits))


def test_an_edit_is_put_back_to_the_imported_weight_and_the_import_is_removed_by_itself(app, project):
    upload(app, "weights.csv", b"Street id,Waste (kg)\n5-6,120\n4-5,80\n").press("Use this file")
    app.open("streets").fill("text_input", "Find by name", "5-6").press("Select")
    assert app.widget("text_input", "Waste a round").placeholder == "Imported: 120"
    app.fill("text_input", "Waste a round", 70).fill("text_input", "Width limit", 3).press("Apply")
    assert values(project)["5-6"] == {"kg": 70, "width_m": 3}
    app.press("Put back as imported")
    assert values(project) == {"5-6": {"kg": 120}, "4-5": {"kg": 80}}
    app.press("Undo").press("Remove…")
    assert "4-5: waste (80 kg, from weights.csv) is removed." in app.said("warning")
    app.press("Remove this import")
    assert values(project) == {"5-6": {"kg": 70, "width_m": 3}}


def test_an_old_workbook_keeps_later_edits_unless_every_cell_is_asked_for(app, project):
    data = setup_workbook(project.scenario, project.town.streets, project=app.workspace.saver.id)
    close_a_street(project)
    assert "This file changes nothing" in upload(app, "book.xlsx", data).said()
    app.enter("radio", "The set-up differs", "Every cell, as it stands in the workbook")
    assert "1-2: the closure (set by hand) is removed." in app.said("warning")
    assert values(app.press("Use this file").workspace.project) == {}


def test_a_scenario_file_says_what_it_removes(app, project):
    close_a_street(project)
    upload(app, "town.toml", b'[[edits.streets]]\nstreet = "4-5"\nkg = 5\n', "Scenario file")
    assert "1-2: the closure" in app.said("warning")
    assert "Landfill (Tip at" in app.said("warning")


def test_litres_stay_with_diesel_and_today_s_figures_leave_a_diesel_baseline_diesel(app, project):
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


def test_two_tabs_that_change_different_fields_of_one_truck_stay_one_project(app, project):
    store = app.open("set_up").enter("text_input", "Trucks available", 3).workspace.autosave.store
    other_tab = Autosave(store)
    other = other_tab.open(app.workspace.saver.id)
    other.enter(("vehicle_classes", 0, "name"), "Big", "Name")
    other.enter(("vehicle_classes", 0, "payload_kg"), 2800, "Payload")
    other_tab.save(other)
    app.enter("text_input", "Trucks available", 4)
    (truck,) = ProjectSaver(store, app.workspace.saver.id).load().record.scenario.vehicle_classes
    assert (truck.name, truck.payload_kg, truck.count, len(store.entries())) == ("Big", 2800, 4, 1)


@pytest.mark.parametrize("room", [0, 1])  # no room for the file, and room for half of it
def test_a_map_that_finds_the_disk_full_says_so_and_is_drawn_once_there_is_room(app, monkeypatch, room):
    folder = Path(served_files._data_folder().name)
    disk, before = Disk(monkeypatch, folder), set(folder.iterdir())
    disk.room = room
    assert "The map cannot be drawn" in app.open("spreadsheets").said("error")
    assert set(folder.iterdir()) <= before
    disk.room = None
    assert not app.run().said("error")
    (written,) = set(folder.iterdir()) - before
    assert len(json.loads(written.read_text())["streets"]) == 12


def test_a_change_on_a_full_disk_is_told_of_and_saved_once_there_is_room(app, project, monkeypatch):
    store = app.open("costs").enter("text_input", "Wage", 40).workspace.autosave.store

    def stored_wage():
        return (
            ProjectSaver(store, app.workspace.saver.id)
            .load()
            .record.scenario.vehicle_classes[0]
            .costs.wage_per_h
        )

    disk = Disk(monkeypatch, store.home)
    disk.room = 0
    app.enter("text_input", "Wage", 50)
    for screen in ("costs", "projects"):
        assert "not being saved. The disk is full" in app.open(screen).said("error")
    assert (stored_wage(), len(store.entries())) == (40, 1)
    disk.room = None
    app.workspace.save()  # as is done each second
    assert (stored_wage(), app.run().said("error")) == (50, "")


def test_a_project_that_is_opened_after_a_kill_notes_the_work_that_was_cut_short(app, project):
    app.open("costs").enter("text_input", "Wage", 40)
    key = app.workspace.saver.id
    RunningJobMarker(
        app.workspace.autosave.store, key, "sweep"
    )._lock.release()  # as the system does for a process that dies
    app.workspace.open(key)
    assert "stopped while it was comparing options" in app.run().said("warning")
    assert "stopped while" not in app.press("Dismiss").said("warning")
