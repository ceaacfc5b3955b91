from functools import partial

import pytest
from streamlit.testing.v1 import AppTest

from pages.session.jobs import solving
from pages.session.project import Project
from pages.session.state import Workspace
from solver.model.work import Budget
from solver.projects.record import TownMap
from tests.conftest import ROOT
from tests.pages import screens
from tests.towns import grid, scenario, site, town


def gridville():
    """Twelve streets of 100 m with 40 homes each: 4,800 kg, and eight hours of stops at a minute a home."""
    set_up = scenario(
        landfills=[site((200, 200), name="Tip")], vehicle_classes=[{"payload_kg": 3000, "stop_s": 60}]
    )
    return Project(TownMap("Gridville", town(*grid(3, 3, homes=20, homes_from="addresses"))), set_up)


@pytest.fixture
def project():
    return gridville()


@pytest.fixture
def app(project, monkeypatch, tmp_path):
    """The dashboard on that town, with searches that are short and always the same."""
    monkeypatch.setattr(solving, "Budget", lambda effort: Budget(iterations=2000, threads=1))
    monkeypatch.setattr(solving, "stress_tests", partial(solving.stress_tests, days=100))
    monkeypatch.setenv("KERBLINE_HOME", str(tmp_path / "home"))
    # The dashboard uses no such component, and looking for them reads every installed package at each test.
    monkeypatch.setattr("streamlit.components.v2.manifest_scanner.scan_component_manifests", lambda: [])
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=60)
    app.session_state["workspace"] = Workspace(project)
    dashboard = screens.Dashboard(app)
    yield dashboard
    dashboard.workspace.drop_side_job()
