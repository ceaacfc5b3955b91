"""Write a scenario's streets, containers, turns, vehicle classes, sites and planning settings as one workbook."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from solver.files.spreadsheets import heads
from solver.files.spreadsheets.hazard_and_turning_sheets import hazard_rows, turning_rows
from solver.files.spreadsheets.heads import Head
from solver.files.spreadsheets.snapshot_sheet import downloaded_tab
from solver.files.spreadsheets.uploaded_sheet import Row
from solver.files.writers.text import Cell
from solver.files.writers.xlsx import Column, Tab, workbook
from solver.model.scenario import Scenario
from solver.model.street_edits.edited_map import edited
from solver.model.street_edits.edits import StreetEdit, TurnEdit
from solver.model.street_edits.matching.turns import Turn
from solver.model.streets import Streets
from solver.model.text.street_words import forward_in_words, rules_in_words
from solver.readers.table import as_text

#: Excel's number format for each kind of cell that is no text.
_FORMATS = {"number": "General", "limit": "General", "rounded": "0"}


def setup_workbook(
    scenario: Scenario, streets: Streets, kg: Mapping[str, float] | None = None, project: str = ""
) -> bytes:
    """The XLSX file. `kg` is each street's waste as things stand, for reference, and `project` the project's id."""
    sites = [{"site": "depot", **dict(scenario.depot)}] if scenario.depot else []
    sites += [{"site": "landfill", **dict(site)} for site in scenario.landfills]
    tabs = [
        _tab("Streets", _street_rows(scenario, streets, kg or {})),
        _tab("Containers", map(dict, scenario.junctions)),
        _tab("Turns", _turn_rows(scenario, streets)),
        _tab("Hazard notes", hazard_rows(streets, scenario.edits)),
        _tab("Turning places", turning_rows(streets, scenario.edits)),
        _tab("Vehicle classes", map(dict, scenario.vehicle_classes)),
        _tab("Sites", sites),
        _tab("Planning", [dict(scenario)]),
        downloaded_tab(scenario, streets, project),
    ]
    return workbook(tabs)


def in_words(edit: StreetEdit | TurnEdit) -> str:
    """An edit under the workbook's heads, as in "Waste (kg): 120; Closed: yes"."""
    if isinstance(edit, TurnEdit):
        return "Turn allowed" if edit.allowed else "Turn banned"
    cells = {head.title: _cell(head, edit.changes.get(head.key)) for head in heads.STREET_VALUES}
    return "; ".join(f"{title}: {as_text(cell)}" for title, cell in cells.items() if cell is not None)


def _street_rows(scenario: Scenario, streets: Streets, kg: Mapping[str, float]) -> Iterator[Row]:
    edits = edited(streets, scenario.edits).by_street
    in_order = sorted(streets.streets, key=lambda one: (not one.inside, not one.name, one.name.casefold()))
    for street in in_order:
        rules = [f"Forward is {forward_in_words(streets, street)}", *rules_in_words(street)]
        yield {
            "street": street.id,
            "name": street.name,
            "kind": street.kind,
            "metres": street.metres,
            "mapped_homes": street.homes,
            "kg_now": kg.get(street.id),
            "on_the_map": "; ".join(rules),
            **(edits[street.id].changes if street.id in edits else {}),
        }


def _turn_rows(scenario: Scenario, streets: Streets) -> Iterator[Row]:
    on_the_map = {}
    for ban in streets.turn_bans:
        if len(ban.arcs) == 2 and all(arc.street in streets.by_id for arc in ban.arcs):
            before, after = ban.arcs
            junction = streets.by_id[before.street].nodes[-1 if before.forward else 0]
            rule = "banned for some weights" if ban.over_t or ban.up_to_t < math.inf else "banned"
            on_the_map[Turn(junction, before.street, after.street)] = rule
    rules = {turn: edit.allowed for turn, edit in edited(streets, scenario.edits).by_turn.items()}
    for turn in rules | on_the_map:
        yield {
            "junction": turn.junction,
            "from_id": turn.from_street,
            "from_name": streets.by_id[turn.from_street].name,
            "to_id": turn.to_street,
            "to_name": streets.by_id[turn.to_street].name,
            "allowed": rules.get(turn),
            "on_the_map": on_the_map.get(turn),
        }


def _tab(title: str, rows: Iterable[Row]) -> Tab:
    own = heads.SHEETS[title].heads
    columns = [Column(head.title, _FORMATS.get(head.kind, "@"), _offered(head), head.hint) for head in own]
    return Tab(title, columns, [[_cell(head, row.get(head.key)) for head in own] for row in rows])


def _offered(head: Head) -> Sequence[str]:
    return [*dict.fromkeys(map(head.word_for, head.meanings.values()))]


def _cell(head: Head, value: Any) -> Cell:
    if value is None:
        return None
    if head.kind == "choice":
        return head.word_for(value)
    if head.kind in ("list", "classes"):
        return "; ".join(value) or (heads.NO_CLASS if head.kind == "classes" else None)
    return value if head.kind in _FORMATS else str(value)
