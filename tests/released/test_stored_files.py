"""What users stored with earlier releases opens whole. Never make these files again: add newer ones beside them.

home.zip is a later data folder: a small town's project with every kind of content, and a kept sweep.
set-up-with-copy.xlsx is a later workbook, with the hidden copy of its set-up. The rest are from the first release.
"""

import gzip
import hashlib
import json
import shutil
import tomllib
import zipfile
from pathlib import Path

import pytest
import streamlit

from pages.session import choices, records
from solver.cli import main
from solver.files.kept import keep_sweep, kept_sweeps, read_sweep, write_sweep
from solver.files.scenario import read_scenario
from solver.projects import export_project, import_project
from solver.routing.checker import check_plan
from solver.streets.load import load_streets
from tests.conftest import ROOT
from tests.released.test_programs import RELEASED

FILES = Path(__file__).parent / "files"


def lines_of(packed):
    return gzip.decompress(packed).splitlines()


def with_parts(index, lines):
    """A project's index as plain JSON, with each part in place of its digest."""
    parts = {hashlib.sha256(line).hexdigest(): json.loads(line) for line in lines}

    def filled(value):
        if isinstance(value, dict):
            return {key: filled(inner) for key, inner in value.items()}
        if isinstance(value, list):
            return [filled(inner) for inner in value]
        return parts.get(value, value)

    return filled(json.loads(index))


def content_of(archive):
    index, *parts = lines_of(archive)
    return with_parts(index, parts)


def lost(old, new, where=""):
    """Where a value of `old` is missing from `new`, or differs. Keys that `new` adds are no loss."""
    if old == new:
        return []
    if isinstance(old, dict) and isinstance(new, dict):
        return [at for key in old for at in lost(old[key], new.get(key, ...), f"{where}.{key}")]
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return [at for pair in zip(old, new, strict=True) for at in lost(*pair, f"{where}[]")]
    return [where]


def opened_in(app, name):
    data = (FILES / f"{name}.kerbline-project").read_bytes()
    title, opened = import_project(data, name)
    app.workspace.project = project = records.project_of(opened.record)
    assert (opened.losses, project.unknown.values) == ((), {})
    return content_of(data), content_of(export_project(records.record_of(project), title)), project


def draws(app, *screens):
    for screen in screens:
        words = app.open(screen).finish().said()
        assert not app.workspace.failure and "Out of date" not in words and "damaged" not in words, screen
    return words


def test_a_project_with_a_sweep_and_saved_scenarios_opens_whole(app):
    old, new, project = opened_in(app, "sweep-and-scenarios")
    # What the council is shown is now named by a key, and was by what its sweep varies.
    assert set(lost(old, new)) == {".presented"} and project.presented == project.studies[0].key
    assert project.scenario.on_time_pct is None
    (test,) = project.studies[0].options[0].workings.tests.values()
    assert (test.percentile, test.long_day_s) == (95, max(risk.bad_day_s for risk in test.shifts))
    assert "Council brief" in draws(app, "routes", "costs", "risk", "what_if", "compare", "council")


def test_a_project_with_todays_routes_opens_whole(app):
    old, new, project = opened_in(app, "todays-routes")
    # Roundabouts were not marked then, and are found as the map is read.
    marked = {".town.streets.streets[].roundabout", ".result.streets.streets[].roundabout"}
    assert set(lost(old, new)) == {".presented", *marked}
    assert project.today and project.result.origin.locks.shifts == {(1, 1), (2, 2)}
    draws(app, "routes", "today")


def test_a_project_of_another_service_opens_whole(app):
    old, new, project = opened_in(app, "other-service")
    assert set(lost(old, new)) == {".presented"}
    (run,) = project.runs
    # Its kerbs had been changed since the plan was made.
    assert "Out of date" in app.open("sweepers").said() and not app.workspace.failure
    assert int(app.figure("Sweepers")) >= run.plan.trucks


def test_a_project_with_edits_and_locks_opens_whole(app):
    old, new, project = opened_in(app, "edits-and-locks")
    # Today's routes lose the grace that was added to let them pass the limit, and the note on it.
    grace = {f".saved[].{at}scenario.settings.grace_min" for at in ("", "result.")}
    assert set(lost(old, new)) == {".presented", ".saved[].result.plan.notes[]", *grace}
    edits, result = project.scenario.edits, project.result
    assert (len(edits.streets), len(edits.turns), len(project.today.areas)) == (2, 1, 1)
    assert (result.plan.kg, result.origin.locks.places, project.is_current(result)) == (4900, {"2-3"}, True)
    assert check_plan(result.scenario, result.streets, result.plan) == []
    assert [len(study.options) > 1 for study in project.current_studies()] == [True]
    assert project.baseline.origin.rounds


def test_a_kept_sweep_opens_whole_and_gives_a_brief(tmp_path, monkeypatch):
    monkeypatch.chdir(ROOT)
    path = Path(shutil.copy(FILES / "sweep.kerbline", tmp_path))
    streets = load_streets(read_scenario("data/helsinki.toml"))
    write_sweep(tmp_path / "again", read_sweep(path, streets), streets)
    old, new = ([*map(json.loads, lines_of(one.read_bytes()))] for one in (path, tmp_path / "again"))
    assert lost(old, new) == []
    assert main(["brief", str(tmp_path), "--replays", "20", "--no-sensitivity"]) == 0
    assert (tmp_path / "brief.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize("workbook", ["set-up.xlsx", "set-up-with-copy.xlsx"])
def test_a_scenario_file_and_its_workbook_are_read_whole(tmp_path, workbook):
    def read(text):
        (tmp_path / "town.toml").write_text(f"streets = '{ROOT / 'data' / 'kotka.osm.pbf'}'\n{text}", "utf-8")
        return read_scenario(tmp_path / "town.toml")

    text = (FILES / "scenario.toml").read_text(encoding="utf-8")
    scenario = read(text)
    assert lost(tomllib.loads(text), scenario.model_dump(mode="json")) == []
    with pytest.warns(UserWarning, match=workbook):
        filled_in = read(f"workbook = '{FILES / workbook}'")
    for key in ("vehicle_classes", "landfills", "depot"):
        assert getattr(filled_in, key) == getattr(scenario, key)
    assert [row.changes for row in filled_in.edits.streets] == [{"kg": 70, "width_m": 3}]


@pytest.fixture
def home(app):
    """The dashboard has opened the project in that data folder."""
    workspace = app.workspace
    with zipfile.ZipFile(FILES / "home.zip") as archive:
        archive.extractall(workspace.home)
    (entry,) = workspace.autosave.store.entries()
    workspace.project = workspace.autosave.open(entry.id)
    choices.restore_options(workspace)
    assert not workspace.autosave.notices
    return workspace.home


def test_a_project_with_every_kind_of_content_is_saved_again_with_all_of_it(app, home):
    def latest():
        saver = app.workspace.saver
        parts = [lines_of(path.read_bytes())[0] for path in home.glob("projects/*/parts/*")]
        return with_parts(saver.store.index_path(saver.id, saver.version).read_bytes(), parts)

    old = latest()
    app.workspace.project.change("the title", given_title="Another")
    assert lost(old, latest()) == [".given_title"]


def test_what_is_stored_under_a_digest_or_a_widgets_key_is_found_again(app, home):
    """These keys are made from other stored values, so they can change while every field keeps its key."""
    project = app.workspace.project
    project.change("", refusals={})
    assert "weighs 26,000 kg" not in app.open("set_up").said(), "the key of a confirmed doubt has changed"
    assert "How sure is it? The answer holds" in app.open("what_if").said(), "`inputs_digest` has changed"
    assert [app.widget("selectbox", label).value for label in ("from", "to", "in steps")] == [450, 600, 60]
    assert app.enter("selectbox", "Vary", "Depot site").widget("multiselect", "Depot site").value == []
    assert app.workspace.effort == "Quick"

    streets = project.town.streets
    (kept,) = kept_sweeps(streets, home)
    assert keep_sweep(read_sweep(kept.path, streets), streets, home) == kept.path


def test_the_screens_still_use_the_keys_of_the_stored_choices(app, home):
    project = app.workspace.project
    stored = {key for key in project.choices if not key.startswith(("confirmed_", "sweep_Depot"))}
    project.change("", refusals={}, choices={})
    app.open("routes").open("compare").open("what_if").enter("selectbox", "in steps of", 60)
    app.enter("selectbox", "from", 450).enter("selectbox", "to", 510).enter("selectbox", "against", "Tonnage")
    app.enter("multiselect", "Tonnage", ["110%"]).press("Compare").finish().run()
    assert {*stored, "heat_measure"} - project.choices.keys() == set()


def test_every_page_address_opens_its_screen(app, home, monkeypatch):
    served, page = {}, streamlit.Page

    def noted(render, **settings):
        served[settings["url_path"]] = render.__module__
        return page(render, **settings)

    monkeypatch.setattr(streamlit, "Page", noted)
    app.workspace.project.change("", refusals={})
    titles = set()
    for address in RELEASED["pages"].split():
        assert (ROOT / "pages" / f"{address}.py").is_file()
        app.open(address).finish()
        assert served[address] == f"pages.{address}" and not app.workspace.failure
        titles.add(app.said("header", "subheader"))
    assert len(titles) == len(RELEASED["pages"].split())
