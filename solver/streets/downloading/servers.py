"""The map servers' addresses and time limits, and the cache of their answers."""

import hashlib
import json
import math
import os
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlsplit

import platformdirs

from solver.model.errors import InputError

#: Both services require a program to name itself.
USER_AGENT = "Kerbline/0.1 (waste collection route planner)"
FRESH_DAYS = 30
KEPT_DAYS = 365
_DAY_S = 86_400


class Servers(NamedTuple):
    """The map servers to ask and how long to wait for them, as the environment variables set them."""

    overpass_url: str
    nominatim_url: str
    retry_s: float  # the wait before another attempt
    deadline_s: float  # for a whole search or download

    @classmethod
    def from_environment(cls) -> "Servers":
        return cls(
            _url("KERBLINE_OVERPASS_URL", "https://overpass-api.de/api").removesuffix("/interpreter"),
            _url("KERBLINE_NOMINATIM_URL", "https://nominatim.openstreetmap.org").removesuffix("/search"),
            _seconds("KERBLINE_RETRY_S", 30),
            _seconds("KERBLINE_DEADLINE_S", 1200),
        )


def _url(variable: str, default: str) -> str:
    url = os.environ.get(variable, "").strip().rstrip("/") or default
    with suppress(ValueError):
        parts = urlsplit(url)
        if parts.scheme in ("http", "https") and parts.hostname and parts.port != 0:
            return url
    raise InputError(f'{variable} must be a web address such as {default}, not "{url}".')


def _seconds(variable: str, default: float) -> float:
    text = os.environ.get(variable, "").strip()
    with suppress(ValueError):
        if 0 <= (seconds := float(text or default)) < math.inf:
            return seconds
    raise InputError(f'{variable} must be a number of seconds, not "{text}".')


def cache_path(request: object, suffix: str) -> Path:
    """Where the answer to a request is kept. Answers nobody has renewed for a year are dropped."""
    home = os.environ.get("KERBLINE_HOME")
    folder = (Path(home).expanduser() / "cache" if home else platformdirs.user_cache_path("kerbline")) / "osm"
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise unwritable_error(folder, error) from error
    for path in folder.glob("*.*"):
        if age_days(path) > KEPT_DAYS:
            with suppress(OSError):
                path.unlink()
    return folder.resolve() / (hashlib.sha256(json.dumps(request).encode()).hexdigest()[:32] + suffix)


def unwritable_error(folder: Path, error: OSError) -> InputError:
    return InputError(
        f"Downloads cannot be saved in {folder}: {error.strerror}. Set KERBLINE_HOME to another folder."
    )


def age_days(path: Path) -> float:
    """The days since the file was written; infinite if there is no such file."""
    try:
        return (time.time() - path.stat().st_mtime) / _DAY_S
    except OSError:
        return math.inf
