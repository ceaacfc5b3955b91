"""The Driver sheets screen: one shift's map, directions and playback, the timeline of all, and every export."""

import streamlit as st

from pages.session import state
from pages.session.route_books import route_book
from pages.widgets import driver_sheets, fields
from pages.widgets.set_up import names
from pages.widgets.shell import header, navigation
from pages.widgets.text import plain
from solver.files.exports.formats import FORMATS


def render() -> None:
    workspace = state.workspace()
    project = workspace.project
    options = {"": project.shown} if project.shown else {}
    options |= {saved.name: saved for saved in project.saved if not saved.is_version_of(project.shown)}
    step = None if options else header.plan_step(workspace, screen="sheets")
    header.show(f"Driver sheets for {project.town.name}", step)
    if not options:
        if not workspace.is_busy("plan"):
            st.info("There are no routes yet. Press **Plan the routes**.")
        return
    notices, choices = st.container(), st.container(horizontal=True, vertical_alignment="bottom")
    with choices:
        labels = {name: f"Saved: {name}" if name else "The plan in Routes" for name in options}
        name = next(iter(options))
        if len(options) > 1:
            name = fields.pick("Plan", labels, "sheets_plan", width=260)
    book = route_book(workspace, options[name])
    with notices:
        header.warn_if_not_current(workspace, options[name])
        if book.font_warning:
            st.warning(plain(book.font_warning))
    if book.titles:
        with choices:
            part = driver_sheets.pick_part(book)
        driver_sheets.sheet(part)
        names.show(workspace)
        st.markdown("**All shifts through the day**")
        driver_sheets.timeline(book)
    st.markdown("**The whole plan as files**")
    driver_sheets.exports(book, [*FORMATS.values()])


if __name__ == "__main__":
    navigation.main()
