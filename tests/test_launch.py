import socket
from types import SimpleNamespace

import pytest

from solver import launch, planning
from solver.model.errors import Cancelled, InputError
from solver.model.work import Watch


@pytest.fixture
def busy_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        yield listener.getsockname()[1]


def test_a_port_in_use_or_out_of_range_is_refused(busy_port):
    with pytest.raises(InputError, match=f"Port {busy_port} is in use"):
        launch.launch(busy_port, False)
    with pytest.raises(InputError, match="from 1 to 65535"):
        launch.launch(70_000, False)


def test_it_takes_the_next_free_port_on_loopback_with_telemetry_off(busy_port, monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as listener:
        free_port = listener.getsockname()[1]
    arguments = []
    monkeypatch.setattr(launch, "USUAL_PORTS", [busy_port, free_port])
    monkeypatch.setattr(launch, "start_compiling", lambda: None)
    monkeypatch.setattr("sys.argv", [])
    monkeypatch.setattr("runpy.run_module", lambda *_, **__: arguments.extend(launch.sys.argv[1:]))
    launch.launch(None, False)
    assert arguments[1].endswith("app.py")
    assert set(arguments) >= {
        f"--server.port={free_port}",
        "--server.address=127.0.0.1",
        "--server.showEmailPrompt=false",
        "--browser.gatherUsageStats=false",
    }


def test_the_compilers_process_runs_a_function_that_exists(monkeypatch):
    warmed_up = []
    monkeypatch.setattr(planning, "is_compiled", lambda: False)
    monkeypatch.setattr(planning, "warm_up", lambda: warmed_up.append(True))
    monkeypatch.setattr(
        "subprocess.Popen", lambda command, **_: SimpleNamespace(kill=lambda: None, args=command)
    )
    exec(launch.start_compiling.__wrapped__().args[-1])
    assert warmed_up


def test_the_wait_for_the_compiler_is_announced_and_can_be_cancelled(monkeypatch):
    monkeypatch.setattr(launch, "start_compiling", lambda: SimpleNamespace(poll=lambda: None))
    watch = Watch(lambda progress: watch.cancel())
    with pytest.raises(Cancelled):
        launch.wait_for_compiler(watch)
    assert watch.latest.stage == planning.COMPILING
