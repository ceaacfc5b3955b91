"""Serve all that the browser fetches for a map from this server: Leaflet, our scripts and the data.

Streets and routes travel as files, once each, so that a click costs the same in a city as in a village.
It also keeps street names away from folium, which would run them as templates.
"""

import errno
import json
import secrets
import tempfile
import threading
import weakref
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from xstatic.pkg import leaflet

from pages.session.cache import cached_for
from pages.streamlit_internals import serve_folder
from solver.disk import replace_file

_OUR_SCRIPTS = Path(__file__).parent / "script"
#: Browser tabs share the example towns, and each file is written by only one of them.
_writing = threading.Lock()


def scripts() -> list[tuple[str, str]]:
    """The name and address of each script, in the order of loading."""
    ours = ("geometry.js", "paint.js", "labels.js", "shape_tools.js", "town_map.js")
    return [("leaflet", _leaflet_url("leaflet.js")), *((name, _our_url(name)) for name in ours)]


def styles() -> list[tuple[str, str]]:
    return [("leaflet", _leaflet_url("leaflet.css")), ("map.css", _our_url("map.css"))]


class UnwrittenFile(str):
    """Stands in a scene for the address of a data file that could not be written, as on a full disk."""

    reason: str
    try_again: Callable[[], object]  # raises OSError for as long as it still cannot be


def json_url(owner: object, name: str, build: Callable[[], Any]) -> str:
    """The address of `build()` as JSON, or an UnwrittenFile. It is written once, and deleted with `owner`."""
    file_name = cached_for(owner, name, lambda: f"{secrets.token_hex(16)}.json")

    @cache
    def content() -> bytes:
        return json.dumps(build(), separators=(",", ":")).encode("ascii")

    def write() -> Path:
        with _writing:
            path = Path(_data_folder().name) / file_name
            if not path.is_file():  # not yet, or the system has swept its temporary files
                path.parent.mkdir(mode=0o700, exist_ok=True)
                replace_file(path, content())
                weakref.finalize(owner, path.unlink, missing_ok=True)
        return path.parent

    try:
        folder = write()
    except OSError as error:
        unwritten = UnwrittenFile(file_name)
        # With no room at all, Python finds no temporary folder.
        is_full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.ENOENT)
        unwritten.reason = "The disk is full." if is_full else f"{error.strerror}."
        unwritten.try_again = write
        return unwritten
    return f"{serve_folder('data', folder)}/{file_name}"


@cache
def _data_folder() -> tempfile.TemporaryDirectory[str]:
    return tempfile.TemporaryDirectory(prefix="kerbline-maps-", ignore_cleanup_errors=True)


def _leaflet_url(name: str) -> str:
    return f"{serve_folder('leaflet', Path(leaflet.BASE_DIR))}/{name}"


def _our_url(name: str) -> str:
    # The time of the last change keeps a browser from using an older release's copy.
    return f"{serve_folder('script', _OUR_SCRIPTS)}/{name}?{(_OUR_SCRIPTS / name).stat().st_mtime_ns}"
