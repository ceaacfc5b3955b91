"""Where a user's own files live."""

import os
from pathlib import Path

import platformdirs


def data_folder() -> Path:
    """For what cannot be made again: projects and kept sweeps."""
    named = os.environ.get("KERBLINE_HOME")
    return Path(named).expanduser() if named else platformdirs.user_data_path("kerbline")
