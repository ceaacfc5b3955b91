"""What the screens say of saving: with two tabs, on a full disk, and after a kill."""

from pages.session.autosave import Autosave
from solver.projects import ProjectSaver
from solver.projects.running_jobs import RunningJobMarker
from tests.disk import Disk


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
