"""Run by .ci/wheel, with the Python of a fresh install and in an empty folder."""

import socket
import subprocess
import sys
import time
from contextlib import suppress
from importlib.metadata import files
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

from streamlit.testing.v1 import AppTest

import solver

DASHBOARD = Path(solver.__file__).parent / "dashboard"
KERBLINE = Path(sys.executable).with_name("kerbline")
COMMANDS = """
plan kotka.toml --out plan
sweep kotka.toml --out sweep --shift 7:30,8:30
answer sweep --replays 20
brief sweep --replays 20
fit kotka.toml --out fit
costs kotka.toml --out costs
stress kotka.toml --out stress --replays 20
compare kotka.toml kotka.toml --out compare --replays 20
batch kotka.toml --out batch --jobs 2
methods kotka.toml --out methods
vrplib kotka.toml --out kotka.vrp
containers containers.toml --out containers --export csv
barges barges.toml --out barges
sweepers sweepers.toml --out sweepers --limits 1:30,2:00
bench split.txt --out split.json
"""


def check_contents() -> None:
    assert Path(sys.prefix) in DASHBOARD.parents, "this is not the installed copy"
    tops = {
        path.parts[0] for path in files("kerbline") or () if not path.parts[0].endswith((".dist-info", ".."))
    }
    assert tops == {"solver"}, tops


def check_commands() -> None:
    Path("split.txt").write_text("2 3\n2 2\n0 0\n9 0\n9 1\n")
    for line in COMMANDS.strip().splitlines():
        words = [str(DASHBOARD / "data" / word) if word.endswith(".toml") else word for word in line.split()]
        words += ["--iterations", "2000"] * (words[0] not in ("answer", "brief", "vrplib"))
        done = subprocess.run([KERBLINE, *words], capture_output=True, text=True, check=False)
        assert done.returncode == 0 and "Wrote" in done.stdout, f"{line}\n{done.stderr}"


def check_dashboard() -> None:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    with subprocess.Popen(
        [KERBLINE, "--port", str(port), "--no-browser"], stdout=subprocess.DEVNULL
    ) as server:
        try:
            page, deadline = b"", time.monotonic() + 60
            while not page and time.monotonic() < deadline:
                time.sleep(0.3)
                with suppress(OSError):
                    page = build_opener(ProxyHandler({})).open(f"http://127.0.0.1:{port}").read()
            assert page, "the dashboard did not start"
        finally:
            server.terminate()
    sys.path.insert(0, str(DASHBOARD))
    app = AppTest.from_file(str(DASHBOARD / "app.py"), default_timeout=60).run()
    for screen in sorted((DASHBOARD / "pages").glob("[a-z]*.py")):
        app.session_state["workspace"].go(screen.stem)
        assert not app.run().exception, screen.stem


if __name__ == "__main__":
    check_contents()
    check_commands()
    check_dashboard()
    print("The installed copy works.")
