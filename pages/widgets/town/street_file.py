"""Import the town's own street file: the user maps its columns, settles ambiguities, and accepts its streets."""

from functools import partial

import streamlit as st

from pages.session.carrying_over import carried_over
from pages.session.jobs import loading
from pages.session.state import Workspace
from pages.widgets import blocks, uploads
from pages.widgets.memo import remembered
from pages.widgets.text import counted
from solver.files.spreadsheets.outcome import Imported
from solver.files.spreadsheets.read import with_own_values
from solver.model.file_settings import StreetFile
from solver.model.scenario import Scenario
from solver.model.streets import Streets
from solver.projects.record import TownMap
from solver.readers.columns import guess_columns
from solver.streets.street_file.read import FileStreets, read_street_file, street_table

#: The fields whose columns are asked for first. The others fold away.
_MAIN_FIELDS = ("name", "one_way", "id", "from", "to", "length")
_MOST_NOTES = 30


def show(workspace: Workspace, file_id: str, name: str, content: bytes, *, keep: bool) -> Streets | None:
    """Returns the file's streets, for the map to show before they are taken. With `keep`, the set-up stays."""
    key = f"street_file_{file_id}"

    def settings(answers: uploads.Answers, **more: object) -> StreetFile:
        return StreetFile.from_dict(StreetFile.keys_for(answers) | more)

    source = uploads.read_once(
        key, "street_table", (), lambda given: street_table(content, name, settings(given))
    )
    if source is None:
        return None
    outcome = st.container()
    table = source.table
    choose = partial(uploads.choose_columns, table, key=key, guess=guess_columns(table, source.fields))
    columns = choose([field for field in source.fields if field.key in _MAIN_FIELDS])
    with st.expander("More columns, and the first rows"):
        columns |= choose([field for field in source.fields if field.key not in _MAIN_FIELDS])
        uploads.show_sample(table)
    label = "Waste trucks are exempt from the truck bans"
    is_exempt = "no_trucks" in columns and st.toggle(label, key=f"{key}_exempt")

    def read(answers: uploads.Answers) -> tuple[FileStreets, Imported]:
        by_field = {field.key: columns.get(field.key, "") for field in source.fields}
        chosen = settings(answers, columns=by_field, truck_bans="exempt" if is_exempt else "apply")
        city = remembered("city", (table, chosen), lambda: read_street_file(source, name, chosen))
        start = workspace.project.scenario if keep else carried_over(workspace.project)
        inputs = (city.streets, start, answers)
        return city, remembered("city_values", inputs, lambda: with_own_values(city, start, answers))

    def take(city: FileStreets, answers: uploads.Answers) -> None:
        def with_values(start: Scenario) -> Scenario:
            return with_own_values(city, start, answers).scenario

        town = TownMap(loading.town_name(name), city.streets)
        workspace.attempt(loading.open_town, workspace, workspace.project, town, keep, with_values)
        uploads.empty("map_file")

    with outcome:
        found = uploads.read_or_ask(key, read)
        uploads.show_answers(key)
        if found is None:
            return None
        city, values = found
        length = workspace.units.length.show(sum(street.metres for street in city.streets.streets))
        with blocks.row():
            st.markdown(f"**{counted(len(city.streets.streets), 'street')}, {length}.**")
            use = partial(take, city, dict(uploads.answers_for(key)))
            st.button("Use these streets", type="primary", on_click=use, disabled=workspace.is_busy())
        misses = [f"Not used: {miss.where}. {miss.why}" for miss in values.misses]
        uploads.show_notes(key, [*values.summary, *city.streets.notes, *values.notes, *misses][:_MOST_NOTES])
    return city.streets
