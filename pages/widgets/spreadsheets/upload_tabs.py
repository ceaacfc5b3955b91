"""The three upload tabs of the Spreadsheets screen. Each returns what its file would change."""

from collections.abc import Callable
from typing import Any, NamedTuple

import streamlit as st

from pages.session.project import Project
from pages.session.state import Workspace
from pages.widgets import downloads, fields, uploads
from pages.widgets.memo import remembered
from pages.widgets.spreadsheets import change_list
from pages.widgets.text import plain
from pages.widgets.uploads import Answers
from solver.files.scenario import scenario_toml, uploaded_scenario
from solver.files.spreadsheets import waste_list
from solver.files.spreadsheets.changes import sentences
from solver.files.spreadsheets.outcome import Imported
from solver.files.spreadsheets.read import read_workbook
from solver.files.spreadsheets.waste import read_waste
from solver.files.spreadsheets.write import setup_workbook
from solver.model.descriptions import describe
from solver.model.errors import InputError
from solver.model.file_settings import WasteFile
from solver.model.street_edits.edits import Edits
from solver.model.units import Unit
from solver.readers.files import GEO_ENDINGS, TABLE_ENDINGS
from solver.readers.limits import MB, MOST_FILE_BYTES, MOST_SCENARIO_BYTES
from solver.readers.table import Table

_MOST_VALUES = 100  # in a column by which rows can be chosen
_CELL_CHOICES = {
    "Only the cells that were changed in the workbook": True,
    "Every cell, as it stands in the workbook": False,
}


class PendingImport(NamedTuple):
    """An uploaded file that has been read, but not yet taken in."""

    name: str
    imported: Imported


def _uploader(label: str, endings: list[str], kind: str, most_bytes: int = MOST_FILE_BYTES) -> Any:
    key = f"{kind}_{uploads.times_emptied('spreadsheets')}"
    return st.file_uploader(label, endings, key=key, max_upload_size=most_bytes // MB)


def _read(
    project: Project, file: Any, settings: object, read: Callable[[Answers], Imported]
) -> PendingImport | None:
    inputs = (project.scenario, project.town.streets, settings)
    imported = uploads.read_once(file.file_id, "import", inputs, read)
    uploads.show_answers(file.file_id)
    return PendingImport(file.name, imported) if imported else None


def workbook(workspace: Workspace) -> PendingImport | None:
    """The set-up as a workbook, to download, edit and upload."""
    project = workspace.project
    scenario, streets, project_id = project.scenario, project.town.streets, workspace.saver.id

    def content() -> bytes:
        survey = project.surveyed().survey
        return setup_workbook(scenario, streets, survey.kg if survey else None, project_id)

    st.markdown("Streets, containers, turns, truck types and sites in one file. Edit it, then upload it.")
    downloads.button("Download the workbook", content, "kerbline-set-up.xlsx")
    file = _uploader("The edited workbook, or one of its sheets as CSV", [*TABLE_ENDINGS], "workbook")
    if not file:
        return None
    key = f"{file.file_id}_only_changed_cells"
    chosen = st.session_state.get(key)

    def read(answers: Answers) -> Imported:
        data, name = file.getvalue(), file.name
        return read_workbook(
            data, name, scenario, streets, answers, project=project_id, only_changed_cells=chosen
        )

    if (pending := _read(project, file, chosen, read)) and pending.imported.outdated:
        _choose_cells(pending.imported, key)
    return pending


def _choose_cells(imported: Imported, key: str) -> None:
    """Ask which cells to take, of a workbook that differs from the set-up in cells that the user has not touched."""

    def choose() -> None:
        st.session_state[key] = _CELL_CHOICES[st.session_state[f"{key}_radio"]]

    st.radio(
        "The set-up differs from the one that this workbook was downloaded from. What should be taken?",
        list(_CELL_CHOICES),
        list(_CELL_CHOICES.values()).index(imported.only_changed_cells),
        key=f"{key}_radio",
        on_change=choose,
    )
    if imported.only_changed_cells:
        with st.expander(f"Later changes that are kept: {len(imported.outdated):,}"):
            undone = change_list.as_list(sentences(imported.outdated))
            st.markdown(f"Taking every cell would undo them:\n\n{undone}")


def waste(workspace: Workspace) -> PendingImport | None:
    """Any list of addresses, bins or weights, with its columns and filters."""
    project, label = workspace.project, "Any table or map file of addresses, bins or weights"
    if not (file := _uploader(label, [*TABLE_ENDINGS, *GEO_ENDINGS], "waste_list")):
        st.caption(
            "Each row needs an address, a street name or coordinates. The columns are guessed for you."
        )
        return None
    key = file.file_id

    def open_file(answers: Answers) -> Table:
        return waste_list.waste_table(file.getvalue(), file.name, WasteFile.from_dict(answers))

    if (table := uploads.open_table(key, "waste_list", open_file)) is None:
        return None
    uploads.show_notes(key, table.notes)
    questions, choices = st.container(), st.container()  # both stand above the columns, but depend on them
    with st.expander("The first rows, and what each column holds", expanded=True):
        uploads.show_sample(table)
        columns = uploads.choose_columns(table, waste_list.FIELDS, key, across=4)
    with choices:
        settings = _waste_settings(workspace, table, columns, key)
    settings["columns"] = {field.key: columns.get(field.key, "") for field in waste_list.FIELDS}
    lacks_a_weight = settings["holds"] == "containers" and not settings.get("kg_each", True)
    if not settings["holds"] or lacks_a_weight:
        return None

    def read(answers: Answers) -> Imported:
        source = WasteFile.from_dict(WasteFile.keys_for(answers) | settings)
        return read_waste(table, project.scenario, project.town.streets, source)

    with questions:
        return _read(project, file, (table, settings), read)


def _waste_settings(workspace: Workspace, table: Table, columns: dict[str, str], key: str) -> dict[str, Any]:
    """Ask what the file lists and which rows count. Returns a WasteFile's keys, with "holds" empty until usable."""
    guess = waste_list.guess_holds(table, columns)
    holds = st.selectbox(
        "What does the file list?",
        list(waste_list.HOLDS),
        [*waste_list.HOLDS].index(guess) if guess else None,
        format_func=waste_list.HOLDS.__getitem__,
        placeholder="Choose one to go on",
        key=f"{key}_holds_{guess}",
    )
    settings: dict[str, Any] = {"holds": holds or "", "only": {}}
    if holds in ("bins", "containers") and "kg" not in columns:
        try:
            settings |= _weights(holds, "litres" in columns, workspace.units.load, key)
        except InputError:  # the field says what is wrong, and nothing is read until it is mended
            settings["holds"] = ""
    if values := remembered("few_values", table, lambda: _few_values(table)):
        filters = st.multiselect("Use only some rows, by", [*values], placeholder="All rows", key=f"{key}_by")
        for column in filters:
            widget = f"{key}_only_{column}"
            if wanted := st.multiselect(plain(column), values[column], placeholder="Any", key=widget):
                settings["only"][column] = wanted
    return settings


def _weights(holds: str, has_litres: bool, unit: Unit, key: str) -> dict[str, float | None]:
    """Ask what the rows of a file with no weights are taken to weigh."""
    if has_litres:
        usual, label = float(WasteFile().kg_per_m3), describe(WasteFile)["kg_per_m3"].label
        return {"kg_per_m3": fields.free_number(label, f"{key}_density", Unit("kg"), 1, 2000, usual)}
    empty = "As for one home" if holds == "bins" else "Enter a figure to go on"
    label = describe(WasteFile)["kg_each"].label
    return {"kg_each": fields.free_number(label, f"{key}_each", unit, 0.1, 50_000, None, placeholder=empty)}


def _few_values(table: Table) -> dict[str, list[str]]:
    """The columns by which rows can be chosen, each with its distinct values."""
    distinct = {column: sorted(set(table.texts(column))) for column in table.columns}
    return {column: values for column, values in distinct.items() if 1 < len(values) <= _MOST_VALUES}


def scenario_file(workspace: Workspace) -> PendingImport | None:
    """The set-up as a scenario file. An upload never replaces the town, nor the street edits if it has none."""
    project, scenario = workspace.project, workspace.project.scenario

    def read(_: Answers) -> Imported:
        new, notes = uploaded_scenario(file.getvalue(), file.name)
        if new.edits == Edits():
            new = new.replace(edits=scenario.replace(vehicle_classes=new.vehicle_classes).edits)
        town = {key: getattr(scenario, key) for key in ("streets", "place", "centre", "radius_km")}
        return Imported(new.replace(**town), notes=tuple(notes)).described(scenario, project.town.streets)

    st.markdown("The whole set-up as a text file, which the command line reads too.")
    downloads.button("Download the scenario", lambda: scenario_toml(scenario), "scenario.toml")
    label = "A scenario file, to replace the set-up"
    file = _uploader(label, ["toml", "txt"], "scenario", MOST_SCENARIO_BYTES)
    return _read(project, file, None, read) if file else None
