"""On a shared server each visitor finds their own projects again, and nobody else's."""

from contextlib import nullcontext
from types import SimpleNamespace

import pytest
from streamlit.runtime.context import StreamlitHeaders

from pages.session import examples, opening, tabs, visitors
from pages.session.autosave import Autosave
from solver.model.errors import InputError
from solver.projects import ProjectStore
from tests.pages.gridville import gridville


class SessionState(dict):
    __getattr__, __setattr__ = dict.__getitem__, dict.__setitem__


@pytest.fixture
def visit(monkeypatch, tmp_path):
    """Start a new browser session, and return what stands in for Streamlit in it."""
    monkeypatch.setenv("KERBLINE_HOME", str(tmp_path))
    monkeypatch.delenv("KERBLINE_PRIVATE", raising=False)
    monkeypatch.delenv("KERBLINE_USER_HEADER", raising=False)
    monkeypatch.setattr(examples, "open_example", lambda _: gridville())
    monkeypatch.setattr(opening.choices, "restore_options", lambda _: None)
    monkeypatch.setattr(opening.streamlit_internals, "session_id", lambda: "session")
    monkeypatch.setattr(tabs, "_tabs", [])
    monkeypatch.setattr(tabs, "_start_autosave_thread", lambda: None)

    def start(*users, cookie="", **address):
        headers = StreamlitHeaders([("X-User", user) for user in users])
        browser = SimpleNamespace(
            context=SimpleNamespace(headers=headers, cookies={"kerbline_visitor": cookie}),
            session_state=SessionState(),
            query_params=address,
            spinner=nullcontext,
            scripts=[],
            html=lambda script, **_: browser.scripts.append(script),
        )
        for module in (visitors, opening):
            monkeypatch.setattr(module, "st", browser)
        return browser

    return start


def attached(browser):
    opening.attach()
    return browser.session_state.workspace


@pytest.mark.parametrize(
    ("setting", "is_private"), [("", False), ("0", False), (" Off ", False), ("1", True), ("ture", True)]
)
def test_projects_are_private_unless_the_setting_clearly_says_no(
    visit, monkeypatch, tmp_path, setting, is_private
):
    monkeypatch.setenv("KERBLINE_PRIVATE", setting)
    visit()
    assert (visitors.home() != tmp_path) == is_private


def test_a_browser_finds_its_folder_again_by_the_cookie_that_it_was_given(visit, monkeypatch):
    monkeypatch.setenv("KERBLINE_PRIVATE", "1")
    browser = visit()
    home, token = visitors.home(), browser.session_state.visitor
    visitors.remember()
    assert f"kerbline_visitor={token};" in browser.scripts[0]
    assert home.name not in token
    visit(cookie=token)
    assert visitors.home() == home
    visit()
    assert visitors.home() != home


def test_a_cookie_that_is_no_key_is_replaced(visit, monkeypatch):
    monkeypatch.setenv("KERBLINE_PRIVATE", "1")
    homes = set()
    for _ in range(2):
        browser = visit(cookie="guessable")
        homes.add(visitors.home())
        visitors.remember()
        assert "guessable" not in browser.scripts[0]
    assert len(homes) == 2


@pytest.mark.parametrize("users", [(), (" ",), ("ana", "ben")], ids=["none", "blank", "two"])
def test_a_visitor_whom_the_proxy_does_not_name_gets_no_projects(visit, monkeypatch, users):
    monkeypatch.setenv("KERBLINE_USER_HEADER", "X-User")
    monkeypatch.setenv("KERBLINE_PRIVATE", "1")
    browser = visit(*users)
    with pytest.raises(InputError, match="must send one X-User header"):
        opening.attach()
    assert "workspace" not in browser.session_state


def test_a_link_to_a_project_opens_it_for_its_owner_alone(visit, monkeypatch):
    monkeypatch.setenv("KERBLINE_USER_HEADER", "X-User")
    ana = attached(visit("ana"))
    ana.save()
    ana.project.change("the title", given_title="Ana's")
    ben = attached(visit("ben", project=ana.saver.id))
    assert (ben.project.given_title, ben.autosave.store.entries()) == ("", [])
    assert "not among yours. Each visitor's projects are private" in ben.autosave.notices[0].words
    tabs._tabs.clear()  # as after a restart
    assert attached(visit("ana", project=ana.saver.id)).project.given_title == "Ana's"


def test_the_example_stands_in_for_a_project_that_cannot_be_opened_and_is_saved_apart(visit, project):
    first = Autosave(store := ProjectStore())
    first.save(project)
    index = store.index_path(first.saver(project).id, 1)
    index.write_text(later := '{"kerbline": "project", "format": 2}')
    workspace = attached(visit())
    (notice,) = workspace.autosave.notices
    assert "later Kerbline" in notice.words and "the example town instead" in notice.words
    workspace.project.enter(("days",), 2, "Days")
    workspace.save()
    assert (index.read_text(), len(store.entries())) == (later, 2)
