"""Find the folder that holds a user's own data."""

import os
from pathlib import Path

import platformdirs


def data_folder() -> Path:
    """The folder for what cannot be made again: projects and kept sweeps. KERBLINE_HOME overrides it."""
    named = os.environ.get("KERBLINE_HOME")
    return Path(named).expanduser() if named else platformdirs.user_data_path("kerbline")
