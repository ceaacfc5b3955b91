import html
import re
from functools import partial

import pypdfium2
import pytest
import streamlit
from streamlit.testing.v1 import AppTest

from pages.session.jobs import sensitivity, solving
from pages.session.state import Workspace
from pages.widgets import downloads
from solver.model.plan import Junctions, LowerBound, Plan, Shift, Step
from solver.studies.options.option import Option
from tests.conftest import ROOT
from tests.pages import screens
from tests.pages.gridville import LITTLE, gridville


@pytest.fixture
def project():
    return gridville()


@pytest.fixture
def app(project, monkeypatch, tmp_path):
    """The dashboard on that town, with searches that are short and always the same."""
    monkeypatch.setattr(solving, "Budget", lambda effort: LITTLE)
    monkeypatch.setattr(solving, "stress_tests", partial(solving.stress_tests, days=100))
    monkeypatch.setenv("KERBLINE_HOME", str(tmp_path / "home"))
    # The dashboard uses no such component, and looking for them reads every installed package at each test.
    monkeypatch.setattr("streamlit.components.v2.manifest_scanner.scan_component_manifests", lambda: [])
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=60)
    app.session_state["workspace"] = Workspace(project)
    dashboard = screens.Dashboard(app)
    yield dashboard
    dashboard.workspace.drop_side_job()


@pytest.fixture(autouse=True)
def no_sensitivity_test(monkeypatch):
    """It would run in the background after every sweep. A module that needs it overrides this fixture."""
    monkeypatch.setattr(sensitivity, "start", lambda *_: None)


@pytest.fixture
def swept(app):
    return app.sweep_shifts()


@pytest.fixture
def download(monkeypatch):
    """The text of the file that the button with this label gave when it was last drawn."""
    makers, draw = {}, streamlit.download_button
    monkeypatch.setattr(downloads, "_ENTRY_S", 0)

    def noting(label, make, *rest, **settings):
        makers[label] = make
        return draw(label, make, *rest, **settings)

    def text(label):
        content = next(make for known, make in makers.items() if label in known)()
        if label == "PDF":
            content = " ".join(
                page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(content)
            )
        elif label == "HTML":
            content = html.unescape(re.sub(r"<[^>]+>", " ", content.partition("<footer")[0]))
        else:
            return content
        return " ".join(content.split())

    monkeypatch.setattr(streamlit, "download_button", noting)
    return text


@pytest.fixture
def two_trips(project):
    """An option of one shift: 1 h, 2,000 kg and 2 of 10 km collecting; then 30 min, 500 kg and 1 of 5 km."""
    steps = (
        Step("depot", 600),
        Step("haul", 300, 3000),
        Step("drive", 600, 5000),
        Step("collect", 1500, 2000, 2000),
        Step("unload", 600, kg=2000, name="Tip"),
        Step("collect", 600, 1000, 500),
        Step("unload", 600, kg=500, name="Tip"),
        Step("drive", 600, 4000),
    )
    plan = Plan((Shift(1, 1, "Rear loader", steps),), (), Junctions(1, (9,)), "right", LowerBound(1, 1, 5200))
    return Option(project.scenario, plan, streets=project.town.streets)
