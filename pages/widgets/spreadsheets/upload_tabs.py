"""Spreadsheets: the three things that can be uploaded. Each returns what its file would change."""

from collections.abc import Callable
from typing import Any, NamedTuple

import streamlit as st

from pages.session.state import Workspace
from pages.widgets import fields, uploads
from pages.widgets.spreadsheets import change_list
from pages.widgets.text import plain
from solver.files.scenario import scenario_toml, uploaded_scenario
from solver.files.spreadsheets import waste_list
from solver.files.spreadsheets.changes import sentences
from solver.files.spreadsheets.outcome import Imported
from solver.files.spreadsheets.read import read_workbook
from solver.files.spreadsheets.waste import read_waste
from solver.files.spreadsheets.write import setup_workbook
from solver.model.errors import InputError
from solver.model.sources import WasteFile
from solver.model.street_edits.edits import Edits
from solver.model.units import Unit
from solver.readers.files import GEO_ENDINGS, TABLE_ENDINGS
from solver.readers.limits import MB, MOST_FILE_BYTES, MOST_SCENARIO_BYTES
from solver.readers.table import Table

_MOST_VALUES = 100  # in a column by which rows can be chosen
_CELLS = {
    "Only the cells that were changed in the workbook": True,
    "Every cell, as it stands in the workbook": False,
}


class PendingImport(NamedTuple):
    name: str
    found: Imported


def _file(label: str, endings: list[str], kind: str, most: int = MOST_FILE_BYTES) -> Any:
    """Emptied once its file has been taken in."""
    key = f"{kind}_{st.session_state.get('uploads_taken', 0)}"
    return st.file_uploader(label, endings, key=key, max_upload_size=most // MB)


def _read(
    workspace: Workspace, file: Any, more: object, work: Callable[[dict[str, str]], Imported]
) -> PendingImport | None:
    project, key = workspace.project, file.file_id
    inputs = (key, project.scenario, project.town.streets, more)
    found = uploads.read_or_ask(
        key, lambda answers: uploads.remembered("import", (*inputs, answers), lambda: work(answers))
    )
    uploads.show_answers(key)
    return PendingImport(file.name, found) if found else None


def workbook(workspace: Workspace) -> PendingImport | None:
    project = workspace.project
    scenario, streets, project_id = project.scenario, project.town.streets, workspace.saver.id

    def content() -> bytes:
        survey = project.surveyed().survey
        return setup_workbook(scenario, streets, survey.kg if survey else None, project_id)

    st.markdown("Streets, containers, turns, truck types and sites in one file. Edit it, then upload it.")
    st.download_button(
        "Download the workbook",
        content,
        "kerbline-set-up.xlsx",
        icon=":material/download:",
        on_click="ignore",
    )
    if not (file := _file("The edited workbook, or one of its sheets as CSV", [*TABLE_ENDINGS], "workbook")):
        return None
    key = f"{file.file_id}_only_changed_cells"
    chosen = st.session_state.get(key)

    def read(answers: dict[str, str]) -> Imported:
        return read_workbook(
            file.getvalue(),
            file.name,
            scenario,
            streets,
            answers,
            project=project_id,
            only_changed_cells=chosen,
        )

    if (offer := _read(workspace, file, chosen, read)) and offer.found.outdated:
        _choose_cells(offer.found, key)
    return offer


def _choose_cells(found: Imported, key: str) -> None:
    """For a workbook that differs from the set-up in cells that the user has not touched."""

    def choose() -> None:
        st.session_state[key] = _CELLS[st.session_state[f"{key}_radio"]]

    st.radio(
        "The set-up differs from the one that this workbook was downloaded from. What should be taken?",
        list(_CELLS),
        list(_CELLS.values()).index(found.only_changed_cells),
        key=f"{key}_radio",
        on_change=choose,
    )
    if found.only_changed_cells:
        with st.expander(f"Later changes that are kept: {len(found.outdated):,}"):
            st.markdown(
                f"Taking every cell would undo them:\n\n{change_list.as_list(sentences(found.outdated))}"
            )


def waste(workspace: Workspace) -> PendingImport | None:
    project = workspace.project
    file = _file(
        "Any table or map file of addresses, bins or weights", [*TABLE_ENDINGS, *GEO_ENDINGS], "waste_list"
    )
    if not file:
        st.caption(
            "Each row needs an address, a street name or coordinates. The columns are guessed for you."
        )
        return None
    key = file.file_id

    def opened(answers: dict[str, str]) -> Table:
        early: dict[str, str] = {name: answers[name] for name in ("sheet", "encoding") if name in answers}
        return uploads.remembered(
            "waste_list",
            (key, early),
            lambda: waste_list.waste_table(file.getvalue(), file.name, WasteFile.from_dict(early)),
        )

    if (table := uploads.read_or_ask(key, opened)) is None:
        return None
    uploads.show_notes(key, table.notes)
    questions = st.container()
    kinds = st.container()
    with st.expander("The first rows, and what each column holds", expanded=True):
        uploads.show_sample(table)
        columns = uploads.choose_columns(table, waste_list.FIELDS, key, across=4)
    with kinds:
        keys = _settings(workspace, table, columns, key)
    keys["columns"] = {field.key: columns.get(field.key, "") for field in waste_list.FIELDS}

    def read(answers: dict[str, str]) -> Imported:
        settings = WasteFile.from_dict(WasteFile.keys_for(answers) | keys)
        return read_waste(table, project.scenario, project.town.streets, settings)

    with questions:
        ready = keys["holds"] and (keys["holds"] != "containers" or keys.get("kg_each", True))
        return _read(workspace, file, (table, keys), read) if ready else None


def _settings(workspace: Workspace, table: Table, columns: dict[str, str], key: str) -> dict[str, Any]:
    guess, unit = waste_list.guess_holds(table, columns), workspace.units.load
    holds = st.selectbox(
        "What does the file list?",
        list(waste_list.HOLDS),
        [*waste_list.HOLDS].index(guess) if guess else None,
        format_func=waste_list.HOLDS.__getitem__,
        placeholder="Choose one to go on",
        key=f"{key}_holds_{guess}",
    )
    keys: dict[str, Any] = {"holds": holds or ""}
    if holds in ("bins", "containers") and "kg" not in columns:
        try:
            keys |= _weights(holds, "litres" in columns, unit, key)
        except InputError:  # the field says what is wrong, and nothing is read until it is mended
            keys["holds"] = ""
    values = uploads.remembered("few_values", table, lambda: _few_values(table))
    keys["only"] = {}
    for column in (
        st.multiselect("Use only some rows, by", list(values), placeholder="All rows", key=f"{key}_by")
        if values
        else ()
    ):
        if wanted := st.multiselect(
            plain(column), values[column], placeholder="Any", key=f"{key}_only_{column}"
        ):
            keys["only"][column] = wanted
    return keys


def _weights(holds: str, has_litres: bool, unit: Unit, key: str) -> dict[str, float | None]:
    """What the rows of a file with no weights are taken to weigh."""
    if has_litres:
        usual, label = float(WasteFile().kg_per_m3), "Waste per cubic metre of bin"
        return {"kg_per_m3": fields.free_number(label, f"{key}_density", Unit("kg"), 1, 2000, usual)}
    empty = "As for one home" if holds == "bins" else "Enter a figure to go on"
    label = "Waste in each, each round"
    return {"kg_each": fields.free_number(label, f"{key}_each", unit, 0.1, 50_000, None, placeholder=empty)}


def _few_values(table: Table) -> dict[str, list[str]]:
    found = {column: sorted(set(table.texts(column))) for column in table.columns}
    return {column: values for column, values in found.items() if 1 < len(values) <= _MOST_VALUES}


def scenario_file(workspace: Workspace) -> PendingImport | None:
    scenario = workspace.project.scenario

    def read(_: object) -> Imported:
        new, notes = uploaded_scenario(file.getvalue(), file.name)
        if new.edits == Edits():
            new = new.replace(edits=scenario.replace(vehicle_classes=new.vehicle_classes).edits)
        new = new.replace(
            **{key: getattr(scenario, key) for key in ("streets", "place", "centre", "radius_km")}
        )
        return Imported(new, notes=tuple(notes)).described(scenario, workspace.project.town.streets)

    st.markdown("The whole set-up as a text file, which the command line reads too.")
    st.download_button(
        "Download the scenario",
        lambda: scenario_toml(scenario),
        "scenario.toml",
        icon=":material/download:",
        on_click="ignore",
    )
    file = _file("A scenario file, to replace the set-up", ["toml", "txt"], "scenario", MOST_SCENARIO_BYTES)
    return _read(workspace, file, None, read) if file else None
