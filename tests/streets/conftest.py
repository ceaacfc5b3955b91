from contextlib import ExitStack

import pytest

from tests.osm_server import OsmServer
from tests.streets.sketch import Sketch


@pytest.fixture
def town(tmp_path):
    return Sketch(tmp_path)


@pytest.fixture
def serve(monkeypatch, tmp_path):
    """Start a stand-in server on a map file, and point Kerbline at it with an empty cache."""
    monkeypatch.setenv("KERBLINE_HOME", str(tmp_path / "home"))
    with ExitStack() as stack:

        def start(path, **options):
            server = stack.enter_context(OsmServer(path, **options))
            for variable, value in server.environment.items():
                monkeypatch.setenv(variable, value)
            return server

        yield start


@pytest.fixture
def no_child(monkeypatch):
    """Run the child's real osmnx calls in this process, which saves seconds of start-up for each."""
    import socket

    from solver.streets import download
    from solver.streets.downloading import fetch

    def in_process(job, target, servers, _watch):
        partial = target.with_name("partial")
        partial.unlink(missing_ok=True)
        fetch.run(job, servers, partial)
        partial.replace(target)

    monkeypatch.setattr(socket, "getaddrinfo", socket.getaddrinfo)  # osmnx replaces it
    monkeypatch.setattr(download, "fetch_in_child", in_process)
