"""What the browser fetches for a map, all of it from this server: Leaflet, our scripts and the data.

Streets and routes travel as files, once each, so that a click costs the same in a city as in a village.
It also keeps street names away from folium, which would run them as templates.
"""

import json
import secrets
import tempfile
import threading
import weakref
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from streamlit.components.v1 import declare_component
from xstatic.pkg import leaflet

_OUR_SCRIPTS = Path(__file__).parent / "script"
_kept: weakref.WeakKeyDictionary[Any, dict[str, Any]] = weakref.WeakKeyDictionary()
#: Browser tabs share the example towns, and none may be sent to a half-written file.
_writing = threading.Lock()


def scripts() -> list[tuple[str, str]]:
    addons = sorted(f"addons/{path.name}" for path in _OUR_SCRIPTS.glob("addons/*.js"))
    ours = ("lines.js", "paint.js", "labels.js", "draw.js", "map.js", *addons)
    return [("leaflet", _leaflet_url("leaflet.js")), *((name, _our_url(name)) for name in ours)]


def styles() -> list[tuple[str, str]]:
    ours = ("map.css", *sorted(f"addons/{path.name}" for path in _OUR_SCRIPTS.glob("addons/*.css")))
    return [("leaflet", _leaflet_url("leaflet.css")), *((name, _our_url(name)) for name in ours)]


def once(owner: object, name: str, build: Callable[[], Any]) -> Any:
    """`build()`, worked out once and kept for as long as `owner` lives."""
    kept = _kept.setdefault(owner, {})
    if name not in kept:
        kept[name] = build()
    return kept[name]


def served(owner: object, name: str, build: Callable[[], Any]) -> str:
    """The address of `build()` as JSON. It is written once, and deleted when `owner` is gone."""
    folder = Path(_data_folder().name)

    def new_path() -> Path:
        path = folder / f"{secrets.token_hex(16)}.json"
        weakref.finalize(owner, path.unlink, missing_ok=True)
        return path

    path = once(owner, name, new_path)
    with _writing:
        if not path.is_file():  # not yet, or the system has swept its temporary files
            folder.mkdir(mode=0o700, exist_ok=True)
            path.write_text(json.dumps(build(), separators=(",", ":")), encoding="ascii")
    return f"{_serve('data', folder)}/{path.name}"


@cache
def _data_folder() -> tempfile.TemporaryDirectory[str]:
    return tempfile.TemporaryDirectory(prefix="kerbline-maps-", ignore_cleanup_errors=True)


def _leaflet_url(name: str) -> str:
    return f"{_serve('leaflet', Path(leaflet.BASE_DIR))}/{name}"


def _our_url(name: str) -> str:
    # The stamp keeps a browser from using an older release's copy.
    return f"{_serve('script', _OUR_SCRIPTS)}/{name}?{(_OUR_SCRIPTS / name).stat().st_mtime_ns}"


def _serve(name: str, folder: Path) -> str:
    """Streamlit serves a component's folder; the address is as seen from the map's frame."""
    return f"../{declare_component(name, path=folder).name}"
