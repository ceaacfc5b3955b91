"""The data files of maps."""

import json
from pathlib import Path

import pytest

from pages.maps import served_files
from tests.disk import Disk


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
