"""Store and resolve the path from a saved sweep to its map file, without revealing the computer's folder names."""

import hashlib
import os
from contextlib import suppress
from pathlib import Path

from solver.disk import replace_file
from solver.model.folders import data_folder

_MOST_FOLDERS_UP = 2


def name_map(map_file: Path, folder: Path, fingerprint: str) -> str:
    """The relative path from `folder` to the map, or its bare name if the two do not lie near each other.

    Where the result does not give the same path back, the path is noted in the user's data folder.
    """
    name = map_file.name
    with suppress(ValueError):  # they are on different drives
        shared = Path(os.path.commonpath([_normalised(map_file), _normalised(folder)]))
        is_near = len(_normalised(folder).relative_to(shared).parts) <= _MOST_FOLDERS_UP
        if is_near and shared != shared.parent and shared not in Path.home().parents:
            name = Path(os.path.relpath(_normalised(map_file), _normalised(folder))).as_posix()
    if find_map(name, folder, fingerprint) != map_file:
        note = _note_file(name, fingerprint)
        with suppress(OSError):  # the map can still be put beside the sweep
            note.parent.mkdir(parents=True, exist_ok=True)
            replace_file(note, os.fsencode(map_file))
    return name


def find_map(name: str, folder: Path, fingerprint: str) -> Path:
    """Find the map that `name_map` named: at that path, in `folder` itself, or where this computer last had it."""
    places = [_normalised(folder / name), _normalised(folder / Path(name).name)]
    found = next((place for place in places if place.exists()), None)
    with suppress(OSError, ValueError):
        noted = Path(os.fsdecode(_note_file(name, fingerprint).read_bytes()))
        if noted.exists() and (found is None or noted.samefile(found)):
            return noted
    return found or places[0]


def _normalised(path: Path) -> Path:
    """Absolute, with no "..", and with its links left as they are."""
    return Path(os.path.normpath(path.absolute()))


def _note_file(name: str, fingerprint: str) -> Path:
    key = hashlib.sha256(ascii((name, fingerprint)).encode()).hexdigest()[:16]
    return data_folder() / "map-paths" / f"{key}.txt"
