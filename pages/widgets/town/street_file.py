"""Town: a street file of the town's own, with the questions that it raises."""

import streamlit as st

from pages.session.carrying_over import carried_over
from pages.session.jobs import loading
from pages.session.state import Workspace
from pages.widgets import uploads
from pages.widgets.text import count
from solver.files.spreadsheets.outcome import Imported
from solver.files.spreadsheets.read import with_own_values
from solver.model.scenario import Scenario
from solver.model.sources import StreetFile
from solver.model.streets import Streets
from solver.projects.record import TownMap
from solver.readers.columns import guess_columns
from solver.streets.street_file import FileStreets, read_street_file, street_table

#: The other columns fold away.
_FIRST = ("name", "one_way", "id", "from", "to", "length")
_MOST_NOTES = 30


def show(workspace: Workspace, file_id: str, name: str, content: bytes, *, keep: bool) -> Streets | None:
    """Returns the streets on offer, so that the map can show them before they are taken."""
    key = f"street_file_{file_id}"

    def settings(answers: dict[str, str], **more: object) -> StreetFile:
        return StreetFile.from_dict(StreetFile.keys_for(answers) | more)

    source = uploads.read_or_ask(
        key,
        lambda answers: uploads.remembered(
            "street_table", (key, answers), lambda: street_table(content, name, settings(answers))
        ),
    )
    if source is None:
        return None
    outcome = st.container()
    table, guess = source.table, guess_columns(source.table, source.fields)
    first = [field for field in source.fields if field.key in _FIRST]
    columns = uploads.choose_columns(table, first, key, guess=guess)
    with st.expander("More columns, and the first rows"):
        columns |= uploads.choose_columns(
            table, [one for one in source.fields if one not in first], key, guess=guess
        )
        uploads.show_sample(table)
    exempt = "no_trucks" in columns and st.toggle(
        "Waste trucks are exempt from the truck bans", key=f"{key}_exempt"
    )
    chosen = {"columns": {field.key: columns.get(field.key, "") for field in source.fields}}

    answered: dict[str, str] = {}

    def read(answers: dict[str, str]) -> tuple[FileStreets, Imported]:
        answered.update(answers)
        own = settings(answers, **chosen, truck_bans="exempt" if exempt else "apply")
        city = uploads.remembered("city", (table, own), lambda: read_street_file(source, name, own))
        start = workspace.project.scenario if keep else carried_over(workspace.project)
        inputs = (city.streets, start, answers)
        return city, uploads.remembered("city_values", inputs, lambda: with_own_values(city, start, answers))

    def take(city: FileStreets) -> None:
        def with_values(start: Scenario) -> Scenario:
            return with_own_values(city, start, answered).scenario

        town = TownMap(loading.town_name(name), city.streets)
        workspace.attempt(loading.open_town, workspace, workspace.project, town, keep, with_values)
        st.session_state.maps_taken = st.session_state.get("maps_taken", 0) + 1

    with outcome:
        found = uploads.read_or_ask(key, read)
        uploads.show_answers(key)
        if found is None:
            return None
        city, values = found
        length = workspace.units.length.show(sum(street.metres for street in city.streets.streets))
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"**{count(len(city.streets.streets), 'street')}, {length}.**")
            st.button(
                "Use these streets",
                type="primary",
                on_click=take,
                args=(city,),
                disabled=workspace.is_busy(),
            )
        uploads.show_notes(
            key,
            [
                *values.summary,
                *city.streets.notes,
                *values.notes,
                *(f"Not used: {miss.where}. {miss.why}" for miss in values.misses),
            ][:_MOST_NOTES],
        )
    return city.streets
