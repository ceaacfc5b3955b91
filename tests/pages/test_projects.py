"""Projects on disk: nothing is lost to a restart, a kill, a second tab or a damaged file."""

import contextlib
import gzip
import os
from dataclasses import replace

import pytest

from pages.session import records, visitors
from pages.session.autosave import Autosave
from solver.model.errors import InputError
from solver.projects import ProjectSaver, ProjectStore, export_project, import_project


class Killed(BaseException):
    pass


@pytest.fixture
def store(tmp_path):
    return ProjectStore(tmp_path / "own")


def saved(store, project):
    tab = Autosave(store)
    tab.save(project)
    return tab, tab.saver(project).id


def test_a_restart_finds_the_set_up_the_plan_and_the_sweep(app, project):
    app.open("set_up").press("Plan the routes").finish()
    app.open("what_if").press("Compare").finish().open("routes").press("Pin as the baseline")
    again = Autosave(app.workspace.autosave.store).open(app.workspace.saver.id)
    assert (again.scenario, again.result.plan) == (project.scenario, project.result.plan)
    assert again.town.streets.streets == project.town.streets.streets
    assert [one.plan for study in again.current_studies() for one in study.options] == [
        one.plan for study in project.studies for one in study.options
    ]
    assert again.baseline.name == project.baseline.name


@pytest.mark.parametrize("step", range(1, 7))
def test_a_kill_at_any_step_of_a_save_leaves_the_old_version_or_the_new(store, project, monkeypatch, step):
    _, key = saved(store, project)
    left, flush = [step], os.fsync

    def die(descriptor):
        left[0] -= 1
        if not left[0]:
            raise Killed
        flush(descriptor)

    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", die)
        with contextlib.suppress(Killed):
            project.enter(("days",), 3, "Days")
    opened = ProjectSaver(store, key).load()
    assert not opened.losses
    assert opened.record.scenario.days == (1 if step <= 3 else 3)


def test_two_tabs_merge_different_changes_and_keep_both_of_two_that_clash(store, project):
    first, key = saved(store, project)
    second = Autosave(store)
    other = second.open(key)
    project.enter(("days",), 2, "")
    other.enter(("shift",), "6:00", "")
    first.save(project)
    second.save(other)
    first.save(project, look=True)
    assert (project.scenario.days, project.scenario.shift, len(store.entries())) == (2, "6:00", 1)
    for tab, own, days in ((first, project, 3), (second, other, 4)):
        own.enter(("days",), days, "")
        tab.save(own)
    assert sorted(ProjectSaver(store, one.id).load().record.scenario.days for one in store.entries()) == [
        3,
        4,
    ]
    assert "Nothing is lost" in second.notices[0].words


def test_rename_copy_delete_and_undo(app):
    store = app.open("projects").workspace.autosave.store
    app.fill("text_input", "Name", "Ours").press("Save the name").press("Copy")
    assert sorted(one.name for one in store.entries()) == ["Ours", "Ours copy"]
    app.press("Delete")
    assert sum(one.deleted for one in store.entries()) == 1
    app.press("Undo the deletion")
    assert not any(one.deleted for one in store.entries())


def test_an_import_is_a_new_project_and_deleting_it_goes_back_to_the_one_before(app, project):
    workspace = app.open("projects").workspace
    store, first = workspace.autosave.store, workspace.saver.id
    data = export_project(replace(records.record_of(project), given_title="Sent"), "Theirs")
    app.app.file_uploader[0].set_value(("theirs.kerbline-project", data, "application/gzip"))
    assert '"Theirs" has been imported' in app.run().said("warning")
    imported = workspace.saver.id
    titles = [ProjectSaver(store, key).load().record.given_title for key in (first, imported)]
    assert (titles, store.entry(imported).name) == (["", "Sent"], "Theirs")
    app.app.button(key=f"delete_{imported}").click()
    app.run()
    assert (workspace.saver.id, workspace.project.given_title) == (first, "")
    app.press("Restore")
    assert not store.is_deleted(imported)


def test_a_project_that_another_tab_has_deleted_can_be_restored_from_its_warning(app):
    workspace = app.open("projects").workspace
    workspace.autosave.store.delete(workspace.saver.id)
    assert "This project has been deleted" in app.run().said("warning")
    assert "Not saved" in app.said("caption")
    assert "Saved in" in app.press("Restore it").said("caption")
    assert [one.deleted for one in workspace.autosave.store.entries()] == [False]


def test_a_newer_or_damaged_file_is_refused_in_plain_words(project):
    data = export_project(records.record_of(project), "Ours")
    assert import_project(data, "ours")[1].record.scenario == project.scenario
    text = gzip.decompress(data)
    newer = gzip.compress(
        text.replace(b'"format": 1', b'"format": 99').replace(b'"format":1', b'"format":99'), mtime=0
    )
    for wrong, words in (
        (newer, "(newer|later)"),
        (data[:200], "damaged"),
        (b"\x80\x04K\x01.", "not a Kerbline project"),
    ):
        with pytest.raises(InputError, match=words):
            import_project(wrong, "ours")


def test_a_damaged_latest_version_gives_way_to_the_one_before(store, project):
    tab, key = saved(store, project)
    project.enter(("days",), 2, "")
    tab.save(project)
    store.index_path(key, 2).write_text("{")
    opened = ProjectSaver(store, key).load()
    assert (opened.record.scenario.days, "the one before" in opened.losses[0]) == (1, True)


def test_each_visitor_has_a_folder_of_their_own(monkeypatch):
    monkeypatch.setenv("KERBLINE_USER_HEADER", "X-User")
    homes = set()
    for user in ("ana", "../ana", "ana"):
        monkeypatch.setattr(visitors, "_user", lambda user=user: user)
        homes.add(visitors.home())
    assert (len(homes), len({home.parent for home in homes})) == (2, 1)
