"""A project's earlier sweeps, and those that were kept as files."""

from pages.session import records
from solver.files.kept import keep_sweep
from solver.projects import export_project, import_project
from solver.studies.kinds import find_kind
from solver.studies.sweep import run_sweep
from tests.pages.gridville import LITTLE


def test_earlier_sweeps_stay_in_their_project_and_can_be_named_reopened_and_deleted(app, project):
    first = app.sweep_payloads().app.dataframe[0].value
    set_up = project.scenario
    project.enter(("days",), 2, "Collection days")
    assert not app.sweep_payloads().app.dataframe[0].value.equals(first)
    assert not (app.workspace.home / "sweeps").exists()

    (name,) = (field for field in app.app.text_input if "for another" in field.label)
    assert name.value == "Payload, 3,000 kg to 3,600 kg"
    app.enter("text_input", name.label, "One day a week").press("Open", 1)
    assert "That changes: Collection days from 2 to 1." in app.said()
    assert app.press("Go back to its set-up").app.dataframe[0].value.equals(first)
    assert (app.workspace.project, project.scenario) == (project, set_up)

    _, opened = import_project(export_project(records.record_of(project), "Gridville"), "exported")
    again = records.project_of(opened.record)
    assert [(one.key, one.name) for one in again.studies] == [(one.key, one.name) for one in project.studies]
    app.press("Delete", 1)
    assert [one.name for one in project.studies] == [""]
    project.undo()
    assert [one.name for one in project.studies] == ["One day a week", ""]


def test_a_sweep_that_was_kept_as_a_file_can_be_added_to_the_project_and_the_file_deleted(
    app, project, download
):
    streets, then = project.town.streets, project.scenario.replace(streets="/somewhere/town.osm")
    sweep = run_sweep(then, streets, [find_kind(then, "shift").axis("7:30,10:00")], LITTLE)
    file = keep_sweep(sweep, streets, app.workspace.home)
    app.open("what_if").press("Add to this project").finish()
    assert (app.workspace.project, list(app.app.dataframe[0].value["Trucks"])) == (project, [2, 1])
    assert not any(button.label == "Add to this project" for button in app.app.button)
    app.open("council")
    assert "Map file" not in download("HTML")

    app.open("what_if").enter("checkbox", "Delete the file", True).press("Delete it for good")
    assert (file.exists(), len(project.studies)) == (False, 1)
