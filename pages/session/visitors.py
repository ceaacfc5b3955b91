"""Choose the folder whose projects a browser sees. On a shared server each visitor can have their own."""

import hashlib
import os
import re
import secrets
from pathlib import Path

import streamlit as st

from solver.model.errors import InputError
from solver.model.folders import data_folder

_COOKIE = "kerbline_visitor"
_TOKEN = re.compile(r"[0-9a-f]{64}")
#: Two first tabs are each given a key. The one that comes second starts again with the other's.
_SET_COOKIE = """<script>{
    const held = () => document.cookie.match(/(?:^|; )%(name)s=([0-9a-f]{64})(?:;|$)/)?.[1];
    if (held() && held() !== "%(token)s" && !sessionStorage.%(name)s) {
        sessionStorage.%(name)s = "reloaded";
        location.reload();
    } else if (!held() || held() === "%(token)s") {
        const secure = location.protocol === "https:" ? "; secure" : "";
        document.cookie = `%(name)s=%(token)s; path=/; max-age=34560000; samesite=lax${secure}`;
    }
}</script>"""


def is_by_browser() -> bool:
    """Whether visitors are told apart by a cookie. An unclear setting counts as yes, so a slip exposes nothing."""
    wanted = os.environ.get("KERBLINE_PRIVATE", "").strip().lower() not in ("", "0", "no", "off", "false")
    return wanted and not _user_header()


def is_private() -> bool:
    return is_by_browser() or bool(_user_header())


def home() -> Path:
    """The folder for this visitor's projects and kept sweeps. An InputError says that they are not known."""
    if not is_private():
        return data_folder()
    key = f"browser {_token()}" if is_by_browser() else f"user {_user()}"
    return data_folder() / "visitors" / hashlib.sha256(key.encode()).hexdigest()[:32]


def remember() -> None:
    """Set the visitor's cookie in the browser, or renew it."""
    if is_by_browser():
        st.html(_SET_COOKIE % {"name": _COOKIE, "token": _token()}, unsafe_allow_javascript=True)


def _user_header() -> str:
    return os.environ.get("KERBLINE_USER_HEADER", "").strip()


def _user() -> str:
    given = st.context.headers.get_all(_user_header())
    if len(given) != 1 or not given[0].strip():
        raise InputError(
            "This Kerbline keeps each person's projects private, and was not told who you are. Open it "
            f"through your sign-in page. If you run it: the proxy must send one {_user_header()} header."
        )
    return given[0].strip()


def _token() -> str:
    if "visitor" not in st.session_state:
        held = str(st.context.cookies.get(_COOKIE, ""))
        st.session_state.visitor = held if _TOKEN.fullmatch(held) else secrets.token_hex(32)
    return st.session_state.visitor
