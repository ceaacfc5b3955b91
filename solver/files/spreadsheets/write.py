"""Write a scenario's streets, containers, turns, vehicle classes, sites and aims as one workbook."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from solver.files.spreadsheets import heads
from solver.files.spreadsheets.crew_sheets import hazard_rows, turning_rows
from solver.files.spreadsheets.downloaded import downloaded_tab
from solver.files.spreadsheets.heads import Head
from solver.files.writers.text import Cell
from solver.files.writers.xlsx import Column, Tab, workbook
from solver.model.scenario import Scenario
from solver.model.street_edits.edited_map import edited
from solver.model.street_edits.edits import StreetEdit, TurnEdit
from solver.model.street_edits.matching.turns import Turn
from solver.model.streets import Streets
from solver.model.text.street_words import forward_in_words, rules_in_words
from solver.readers.table import as_text

_NOT_READ = "For reference. Changes to this column are not read."
_ON_THE_MAP = Column("On the map (not read)", hint=_NOT_READ)


def setup_workbook(
    scenario: Scenario, streets: Streets, kg: Mapping[str, float] | None = None, project: str = ""
) -> bytes:
    """The XLSX file. `kg` is each street's waste as things stand, for reference, and `project` the project's id."""
    sites = [{"site": "depot", **dict(scenario.depot)}] if scenario.depot else []
    sites += [{"site": "landfill", **dict(site)} for site in scenario.landfills]
    return workbook(
        [
            _streets(scenario, streets, kg or {}),
            _tab("Containers", map(dict, scenario.junctions)),
            _turns(scenario, streets),
            _tab("Hazard notes", hazard_rows(streets, scenario.edits)),
            _turning_places(scenario, streets),
            _tab("Vehicle classes", map(dict, scenario.vehicle_classes)),
            _tab("Sites", sites),
            _tab("Planning", [dict(scenario)]),
            downloaded_tab(scenario, streets, project),
        ]
    )


def in_words(edit: StreetEdit | TurnEdit) -> str:
    """An edit under the workbook's heads, as in "Waste (kg): 120; Closed: yes"."""
    if isinstance(edit, TurnEdit):
        return "Turn allowed" if edit.allowed else "Turn banned"
    cells = {head.title: _cell(head, edit.changes.get(head.key)) for head in heads.STREET_VALUES}
    return "; ".join(f"{title}: {as_text(cell)}" for title, cell in cells.items() if cell is not None)


def _streets(scenario: Scenario, streets: Streets, kg: Mapping[str, float]) -> Tab:
    edits = edited(streets, scenario.edits).by_street
    ordered = sorted(
        streets.streets, key=lambda street: (not street.inside, not street.name, street.name.casefold())
    )
    tab = _tab(
        "Streets",
        (
            {"street": one.id, "name": one.name, **(edits[one.id].changes if one.id in edits else {})}
            for one in ordered
        ),
    )
    middle = [
        Column(f"{head} (not read)", form, hint=_NOT_READ)
        for head, form in (
            ("Kind", "@"),
            ("Length in m", "0"),
            ("Homes on the map", "0"),
            ("Waste now in kg", "0"),
        )
    ]
    rows = [
        (
            *row[:2],
            one.kind,
            one.metres,
            one.homes,
            kg.get(one.id),
            *row[2:],
            "; ".join([f"Forward is {forward_in_words(streets, one)}", *rules_in_words(one)]),
        )
        for one, row in zip(ordered, tab.rows, strict=True)
    ]
    return Tab(tab.name, [*tab.columns[:2], *middle, *tab.columns[2:], _ON_THE_MAP], rows)


def _turns(scenario: Scenario, streets: Streets) -> Tab:
    on_the_map = {}
    for ban in streets.turn_bans:
        if len(ban.arcs) == 2 and all(arc.street in streets.by_id for arc in ban.arcs):
            before, after = ban.arcs
            junction = streets.by_id[before.street].nodes[-1 if before.forward else 0]
            rule = "banned for some weights" if ban.over_t or ban.up_to_t < math.inf else "banned"
            on_the_map[Turn(junction, before.street, after.street)] = rule
    rules = {turn: edit.allowed for turn, edit in edited(streets, scenario.edits).by_turn.items()}
    turns = [*(rules | on_the_map)]
    tab = _tab(
        "Turns",
        (
            {"junction": turn.junction, "from_id": turn.from_street, "to_id": turn.to_street}
            | {
                "from_name": streets.by_id[turn.from_street].name,
                "to_name": streets.by_id[turn.to_street].name,
            }
            | {"allowed": rules.get(turn)}
            for turn in turns
        ),
    )
    rows = [(*row, on_the_map.get(turn)) for turn, row in zip(turns, tab.rows, strict=True)]
    return Tab(tab.name, [*tab.columns, _ON_THE_MAP], rows)


def _turning_places(scenario: Scenario, streets: Streets) -> Tab:
    places = turning_rows(streets, scenario.edits)
    tab = _tab("Turning places", places)
    rows = [(*row, place["on_the_map"]) for row, place in zip(tab.rows, places, strict=True)]
    return Tab(tab.name, [*tab.columns, _ON_THE_MAP], rows)


def _tab(title: str, rows: Iterable[Mapping[str, Any]]) -> Tab:
    own = heads.SHEETS[title].heads
    columns = [
        Column(head.title, "General" if head.kind in ("number", "limit") else "@", _offered(head), head.hint)
        for head in own
    ]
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
    return value if head.kind in ("number", "limit") else str(value)
