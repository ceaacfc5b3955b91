"""Run the dashboard: set up the navigation, take in finished work, and draw the chosen screen."""

from importlib import import_module

import streamlit as st

from pages import streamlit_internals
from pages.session import choices, opening, state, visitors
from pages.widgets.text import plain
from solver.launch import start_compiling
from solver.model.errors import InputError

#: Each screen's file in pages/ and its title, by menu. Those under "" are the main path, and always show.
MENUS = {
    "": {
        "projects": "Projects",
        "town": "1  Town",
        "set_up": "2  Set-up",
        "routes": "3  Routes",
        "what_if": "4  What-if",
        "present": "Presentation",
    },
    "Your data": {"streets": "Edit streets", "spreadsheets": "Spreadsheets"},
    "For crews": {"edit_routes": "Edit routes", "today": "Today's routes", "sheets": "Driver sheets"},
    "For council": {
        "costs": "Costs",
        "risk": "Risk",
        "compare": "Compare",
        "council": "Council",
        "methods": "Methods",
    },
    "Other services": {"containers": "Containers", "barges": "Barges", "sweepers": "Sweepers"},
}
SCREENS = {name: title for menu in MENUS.values() for name, title in menu.items()}
_KERB = '<path d="M5 27V16a10 10 0 0 1 10-10h12" fill="none" stroke="#17917e" stroke-width="6"/>'
_ICON = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32">{_KERB}</svg>'
_LOGO = (
    f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 122 32">{_KERB}'
    '<text x="15" y="27" font-family="sans-serif" font-size="19" '
    'font-weight="700" fill="#17917e">Kerbline</text></svg>'
)


def main() -> None:
    """Draw the dashboard. Each screen's file calls this too: Streamlit runs one directly if it is asked for first."""
    st.set_page_config(page_title="Kerbline", page_icon=_ICON, layout="wide")
    screens = {
        name: st.Page(
            import_module(f"pages.{name}").render,
            title=title,
            icon=":material/folder_open:" if name == "projects" else None,
            url_path=name,
            default=name == "town",
            visibility="hidden" if name == "present" else "visible",  # only a button leads there
        )
        for name, title in SCREENS.items()
    }
    menus = {heading: [screens[name] for name in menu] for heading, menu in MENUS.items()}
    screen = st.navigation(menus, position="top")
    st.logo(_LOGO, size="large")
    streamlit_internals.style_every_screen()
    try:
        opening.attach()
    except InputError as error:
        st.error(plain(str(error)))
        return
    workspace = state.workspace()
    workspace.collect()
    choices.synchronise(workspace)
    workspace.save(look=True)
    start_compiling()
    if workspace.next_page:
        wanted, workspace.next_page = screens[workspace.next_page], None
        if wanted.title != screen.title:
            st.switch_page(wanted)
    opening.show_in_address(workspace)
    screen.run()
    visitors.remember()
    _redraw_after_a_restart()


@st.fragment(run_every=3600)
def _redraw_after_a_restart() -> None:
    """A browser that reconnects asks for its screen again only if some part of it runs on a timer.

    Without that, the first entry after a restart would go to a screen that the server has never drawn.
    """
