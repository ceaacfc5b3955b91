"""Start the dashboard's server for this computer only, and load libraries and compile the search meanwhile."""

import atexit
import gc
import os
import runpy
import socket
import subprocess
import sys
import threading
import time
from functools import cache
from importlib import import_module
from pathlib import Path

from solver.model.errors import InputError
from solver.model.work import Progress, Watch

ADDRESS = "127.0.0.1"
USUAL_PORTS = range(8501, 8601)
_SLOW_TO_IMPORT = ("solver.projects", "solver.streets.load", "pandas", "folium.plugins")
_PACKAGE = Path(__file__).resolve().parent


def launch(port: int | None, open_browser: bool) -> None:
    """Serve the dashboard until it is interrupted, then exit. With no port, take the first free usual one."""
    options = {
        # These repeat the config file because flags outrank a user's own Streamlit settings.
        "server.address": ADDRESS,
        "server.port": _choose_port(port),
        "server.headless": str(not open_browser).lower(),
        "server.showEmailPrompt": "false",
        "browser.gatherUsageStats": "false",
    }
    # Imported only now so that a refused port is reported at once, and before the loader's thread starts.
    import streamlit

    if _loader.ident is None:
        _loader.start()
    # The documented `python -m streamlit run`, within this process.
    sys.argv = ["kerbline", "run", str(_app()), *(f"--{name}={value}" for name, value in options.items())]
    runpy.run_module(streamlit.__name__, run_name="__main__")


def _load_libraries() -> None:
    gc.disable()  # modules are never garbage, and searching them again and again is slow
    try:
        start_compiling()
        for name in _SLOW_TO_IMPORT:
            import_module(name)
        gc.freeze()
    finally:
        gc.enable()


#: Imports the libraries while the browser is fetching Streamlit's own scripts.
_loader = threading.Thread(target=_load_libraries, name="loader", daemon=True)


def wait_for_libraries() -> None:
    """Wait for the loader's thread: two threads that import one package can be handed it half made."""
    if _loader.is_alive():
        _loader.join()


@cache
def start_compiling() -> subprocess.Popen[bytes] | None:
    """Compile the search, if it needs it, in a process of its own: on a thread it would slow every screen."""
    from solver import planning

    if planning.is_compiled():
        return None
    command = [sys.executable, "-c", "from solver.planning import warm_up; warm_up()"]
    compiler = subprocess.Popen(command, cwd=_PACKAGE.parent, stdin=subprocess.DEVNULL)
    atexit.register(compiler.kill)
    return compiler


def wait_for_compiler(watch: Watch) -> None:
    """Wait for the process of `start_compiling`. Had it failed, planning compiles for itself and reports why."""
    from solver import planning

    compiler = start_compiling()
    while compiler and compiler.poll() is None:
        watch.report(Progress(planning.COMPILING))
        watch.raise_if_cancelled()
        time.sleep(0.2)


def _app() -> Path:
    """app.py lies beside the package in a checkout, and beneath it when installed."""
    installed = _PACKAGE / "dashboard" / "app.py"
    return installed if installed.is_file() else _PACKAGE.parent / "app.py"


def _choose_port(wanted: int | None) -> int:
    if wanted is not None and not 1 <= wanted <= 65535:
        raise InputError(f"The port must be from 1 to 65535, not {wanted}.")
    for port in USUAL_PORTS if wanted is None else [wanted]:
        if _is_free(port):
            return port
    which = f"Port {wanted} is" if wanted else f"Ports {USUAL_PORTS[0]} to {USUAL_PORTS[-1]} are"
    raise InputError(f"{which} in use or reserved. Choose another with --port.")


def _is_free(port: int) -> bool:
    with socket.socket() as probe:
        # A port that was closed a moment ago is free. On Windows this option would share a busy one.
        if os.name != "nt":
            probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind((ADDRESS, port))
        except OSError:
            return False
    return True
