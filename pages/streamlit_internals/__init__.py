"""Every use of a private or undocumented part of Streamlit: its runtime, its URLs and its page's structure.

The style sheets and the script in this folder select Streamlit's elements by `data-testid`.
tests/pages/test_streamlit_internals.py names whichever of these a newer Streamlit has changed.
"""

from pathlib import Path

import streamlit as st
from streamlit import runtime
from streamlit.components.v1 import declare_component
from streamlit.runtime.scriptrunner import get_script_run_ctx


def session_id() -> str:
    """Streamlit's id for the browser tab whose script is running."""
    context = get_script_run_ctx()
    assert context
    return context.session_id


def is_connected(session: str) -> bool:
    """Whether the browser tab with this id is still open."""
    return runtime.exists() and runtime.get_instance().is_active_session(session)


def serve_folder(name: str, folder: Path) -> str:
    """Have Streamlit serve the folder as a component's. Returns its address as seen from a map's frame."""
    return f"../{declare_component(name, path=folder).name}"


def style_every_screen() -> None:
    style, script = _read("every_screen.css"), _read("keyboard.js")
    st.html(f"<style>{style}</style><script>{script}</script>", unsafe_allow_javascript=True)


def style_presentation() -> None:
    st.html(f"<style>{_read('presentation.css')}</style>")


def _read(name: str) -> str:
    return Path(__file__).with_name(name).read_text(encoding="utf-8")
