"""A full disk harms nothing that is stored, and work that was cut off is known afterwards."""

import subprocess
import sys
from dataclasses import replace
from itertools import count

import pytest

from solver.projects import ProjectRecord, ProjectSaver, ProjectStore
from solver.projects.record import TownMap
from solver.projects.running_jobs import RunningJobMarker, take_interrupted
from solver.projects.store import StoreError
from tests import towns
from tests.disk import Disk

OLD = ProjectRecord(TownMap("Town", towns.town(*towns.grid(2, 2, homes=5))), towns.scenario())
NEW = replace(
    OLD,
    town=TownMap("Town", towns.town(*towns.grid(3, 2, homes=5))),
    scenario=towns.scenario(days=3, edits={"streets": [{"street": "1-2", "kg": 5}]}),
)


@pytest.fixture
def disk(monkeypatch, tmp_path):
    return Disk(monkeypatch, tmp_path)


def stored(store):
    return {path: path.read_bytes() for path in store.folder.glob("*/**/*") if path.is_file()}


def days(saver):
    opened = ProjectSaver(saver.store, saver.id).load()
    assert not opened.losses
    return opened.record.scenario.days


@pytest.mark.parametrize("is_first_save", [False, True])
def test_a_save_that_finds_the_disk_full_at_any_write_changes_nothing_and_succeeds_later(
    disk, tmp_path, is_first_save
):
    failures = 0
    for room in count():
        saver = ProjectSaver(ProjectStore(tmp_path / str(room)))
        if not is_first_save:
            saver.save(OLD)
        before, disk.room, disk.refused = stored(saver.store), room, 0
        try:
            saver.save(NEW)
        except StoreError as error:
            failures += 1
            assert "disk is full" in str(error)
            assert stored(saver.store) == before
            disk.room = None
            assert saver.save(NEW)
        disk.room = None
        assert (days(saver), len(saver.store.entries())) == (3, 1)
        if not disk.refused:
            break
    assert failures >= 16  # four writes for each of three parts and the index


@pytest.mark.parametrize("action", ["copy", "rename", "delete"])
def test_the_list_of_projects_stays_as_it_was_if_the_disk_is_full(disk, tmp_path, action):
    for room in count():
        saver = ProjectSaver(ProjectStore(tmp_path / str(room)))
        saver.save(OLD)
        before, disk.room = stored(saver.store), room
        try:
            getattr(saver.store, action)(saver.id, *(["Ours"] if action == "rename" else []))
        except StoreError:
            assert stored(saver.store) == before
            disk.room = None
        else:
            break
    assert room >= 4
    assert stored(saver.store) != before


def test_work_goes_on_when_there_is_no_room_for_its_mark(disk, tmp_path):
    store, project = ProjectStore(tmp_path), "0" * 16
    for room in range(6):
        disk.room = room
        mark = RunningJobMarker(store, project, "plan")
        assert take_interrupted(store, project) == []
        mark.clear()
        assert stored(store) == {}


def test_work_is_told_of_once_after_its_process_is_killed_and_not_while_it_runs(tmp_path):
    store, project = ProjectStore(tmp_path), "0" * 16
    script = (
        "import sys, pathlib\n"
        "from solver.projects.running_jobs import ProjectStore, RunningJobMarker\n"
        "store = ProjectStore(pathlib.Path(sys.argv[1]))\n"
        "RunningJobMarker(store, sys.argv[2], 'stress').clear()\n"
        "mark = RunningJobMarker(store, sys.argv[2], 'sweep')\n"
        "print(flush=True)\n"
        "input()"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", script, tmp_path, project], **pipes) as process:
        assert process.stdout.readline()
        assert take_interrupted(store, project) == []
        process.kill()
    assert take_interrupted(store, "1" * 16) == []
    assert (take_interrupted(store, project), take_interrupted(store, project)) == (["sweep"], [])
