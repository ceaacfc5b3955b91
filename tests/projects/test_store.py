"""Renaming, copying, deleting and restoring lose no project."""

import os
import time
from dataclasses import replace

import pytest

from solver.model.errors import InputError
from solver.projects import ProjectSaver
from solver.projects.store import LABEL


def title(store, project):
    return ProjectSaver(store, project).load().record.given_title


def test_a_name_is_tidied_numbered_if_taken_and_never_empty(store, saver):
    copy = store.copy(saver.id)
    store.rename(saver.id, "  North   side ")
    store.rename(copy, "North side")
    with pytest.raises(InputError, match="Give the project a name"):
        store.rename(saver.id, " ")
    assert [store.entry(one).name for one in (saver.id, copy)] == ["North side", "North side 2"]


def test_a_copy_holds_the_latest_version_and_goes_its_own_way(store, saver, record):
    saver.save(replace(record, given_title="Copied"))
    copy = store.copy(saver.id)
    saver.save(replace(record, given_title="Later"))
    assert (title(store, copy), title(store, saver.id)) == ("Copied", "Later")


def test_a_copy_of_a_project_with_a_damaged_latest_index_opens_as_the_project_does(store, saver, record):
    saver.save(replace(record, given_title="Sound"))
    store.index_path(saver.id, 3).write_text("{")
    assert title(store, store.copy(saver.id)) == title(store, saver.id) == "Sound"


def test_a_restored_project_is_numbered_if_its_name_has_been_taken(store, saver, record):
    store.delete(saver.id)
    newer = ProjectSaver(store)
    newer.save(record)
    store.restore(saver.id)
    listed = {one.id: (one.name, one.deleted) for one in store.entries()}
    assert listed == {newer.id: ("Town", False), saver.id: ("Town 2", False)}


def test_only_what_was_deleted_over_30_days_ago_is_erased(store, saver):
    recent, expired = store.copy(saver.id), store.copy(saver.id)
    store.delete(recent)
    store.delete(expired)
    for project, days in ((saver.id, 400), (recent, 29), (expired, 31)):
        for path in store.path(project).iterdir():
            os.utime(path, (time.time() - days * 86_400,) * 2)
    store.erase_expired()
    assert {one.id for one in store.entries()} == {saver.id, recent}
    assert not store.path(expired).exists()
    store.restore(recent)
    assert not store.is_deleted(recent) and not ProjectSaver(store, recent).load().losses
    with pytest.raises(InputError, match="no longer there"):
        store.copy(expired)


def test_a_project_with_a_damaged_label_is_still_listed_and_opens(store, saver):
    (store.path(saver.id) / LABEL).write_text("[")
    assert [one.name for one in store.entries()] == ["Project with no name"]
    assert not ProjectSaver(store, saver.id).load().losses


def test_an_id_cannot_name_another_folder(store, saver):
    roundabout = f"../projects/{saver.id}"
    assert store.entry(roundabout) is None
    with pytest.raises(InputError, match="no such project"):
        store.path(roundabout)
