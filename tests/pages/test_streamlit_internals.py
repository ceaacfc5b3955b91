"""Each private or undocumented part of Streamlit that the dashboard relies on is still there.

When one of these fails after an upgrade, mend pages/streamlit_internals/ before raising the cap in
requirements.txt.
"""

import inspect
import re
import threading
from functools import cache
from pathlib import Path

import pytest
import streamlit
import streamlit_folium
from streamlit.runtime import Runtime
from streamlit.testing.v1 import AppTest

from pages import streamlit_internals
from tests.conftest import ROOT

FOLDER = Path(streamlit_internals.__file__).parent
SOURCE = [
    path
    for suffix in ("py", "js", "css")
    for folder in ("pages", "solver")
    for path in (ROOT / folder).rglob(f"*.{suffix}")
]
SELECTED = " ".join(path.read_text(encoding="utf-8") for path in SOURCE if path.parent == FOLDER)
PRIVATE = re.compile(
    r"streamlit\.(runtime|web|components|proto|elements)|from streamlit import|\bst\._|data-testid|\.st-key-"
)


@cache
def browser_code(package):
    return b"".join(path.read_bytes() for path in Path(package.__file__).parent.rglob("*.js"))


@cache
def ids_in_streamlit():
    return set(re.findall(rb"\bst[A-Z]\w+", browser_code(streamlit)))


def test_no_other_file_uses_a_private_part_of_streamlit():
    elsewhere = (path for path in SOURCE if path.parent != FOLDER)
    assert [path for path in elsewhere if PRIVATE.search(path.read_text(encoding="utf-8"))] == []


@pytest.mark.parametrize("name", sorted({*re.findall(r'data-testid="(\w+)"', SELECTED)}))
def test_streamlit_still_has_an_element_with_this_data_testid(name):
    is_there = name.encode() in ids_in_streamlit()
    assert is_there


@pytest.mark.parametrize("key", sorted({*re.findall(r"\.st-key-(\w+)", SELECTED)}))
def test_an_element_that_is_styled_by_its_key_still_has_that_key(key):
    assert any(f'key="{key}"' in path.read_text(encoding="utf-8") for path in SOURCE)


def test_get_script_run_ctx_gives_a_session_id_and_declare_component_a_name():
    def script():
        import streamlit as st

        from pages import streamlit_internals as internals

        st.session_state.id = internals.session_id()
        st.session_state.address = internals.serve_folder("files", internals.Path(internals.__file__).parent)

    app = AppTest.from_function(script, default_timeout=60).run()
    assert not app.exception and isinstance(app.session_state.id, str) and app.session_state.id
    assert app.session_state.address == "../pages.streamlit_internals.files"


def test_the_runtime_tells_whether_a_session_is_active():
    assert list(inspect.signature(Runtime.is_active_session).parameters) == ["self", "session_id"]
    assert streamlit.runtime.get_instance and not streamlit_internals.is_connected("no such session")


def test_streamlit_folium_gives_the_maps_script_a_global_streamlit():
    """town_map.js sends its events through it."""
    is_there = b"window.Streamlit" in browser_code(streamlit_folium)
    assert is_there


def test_threading_has_register_atexit_so_that_jobs_are_saved_before_thread_pools_shut_down():
    assert callable(threading._register_atexit)
