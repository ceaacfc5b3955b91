"""Import a list of addresses, bins or weights: place each row on the map, as a street edit or a container."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import shapely

from solver.files.spreadsheets.container_names import container_names
from solver.files.spreadsheets.outcome import Imported, missed
from solver.files.spreadsheets.shares import by_homes, shared
from solver.files.spreadsheets.waste_list import FIELDS, HOLDS, Amount, amounts, chosen_rows, guess_holds
from solver.model.descriptions import describe
from solver.model.errors import InputError
from solver.model.file_settings import WasteFile
from solver.model.scenario import REACH_M, JunctionWaste, Scenario
from solver.model.street_edits.edited_map import edited
from solver.model.street_edits.editing import edit_streets
from solver.model.street_edits.edits import HOMES_KEYS, KG_KEYS
from solver.model.streets import LatLon, Street, Streets
from solver.model.text.words import counted
from solver.model.units import METRIC
from solver.readers.cells import Faults
from solver.readers.columns import Columns, guess_columns
from solver.readers.places import locate, town_extent
from solver.readers.questions import ask
from solver.readers.table import Table
from solver.streets.lookup.by_name import NameMatch, NameMatcher
from solver.streets.lookup.by_position import street_finder
from solver.streets.lookup.kerbs import KerbFinder

_ALONE = "It is all the waste there is"
_STREET_USES = {"alone": _ALONE, "instead": "Streets that are not in it keep the waste they have"}
_CONTAINER_USES = {
    "alone": _ALONE,
    "instead": "It replaces the other containers; the streets keep their waste",
    "on_top": "It comes on top of everything else",
}
_NO_WASTE = dict.fromkeys((*KG_KEYS, *HOMES_KEYS, "kg_covers"))


def read_waste(whole: Table, scenario: Scenario, streets: Streets, settings: WasteFile) -> Imported:
    """Read a list into the scenario. Rows that cannot be read or placed are left out, each with its reason."""
    table, faults = chosen_rows(whole, settings.only), Faults()
    columns = guess_columns(table, FIELDS, dict(settings.columns))
    known = {"holds": settings.holds or guess_holds(table, columns)}
    holds = ask(known, "holds", f"{table.name}: what does each row stand for?", HOLDS)
    points = [None] * len(table) if holds == "total" else _points(table, columns, streets, settings, faults)
    rows = amounts(table, columns, holds, scenario, settings, faults)
    if holds == "total":
        found = _total([row for at, row in enumerate(rows) if at not in faults], scenario)
    else:
        uses = _CONTAINER_USES if holds == "containers" else _STREET_USES
        use = ask(
            settings.answers, "use", f"{table.name}: how does this go with the waste that is set now?", uses
        )
        texts = {key: table.texts(columns.get(key)) for key in ("street", "name", "address", "label")}
        listed = _WasteList(table, holds, rows, texts, points, faults, settings.reach_m)
        found = (_as_containers if holds == "containers" else _on_streets)(listed, use, scenario, streets)
    if len(faults) == len(table):
        raise InputError(f"No row of {table.name} can be used. Row {table.numbers[0]}: {faults[0]}")
    used = f"{len(table) - len(faults):,} of {counted(len(table), 'row')} used."
    if lost := sum(rows[index].kg or 0 for index in faults):
        used += f" The others hold at least {METRIC.weight(lost)} a cycle, which is left out."
    found = replace(
        found, summary=(used, *found.summary), misses=missed(table, faults, points), notes=table.notes
    )
    return found.described(scenario, streets)


def _points(
    table: Table, columns: Columns, streets: Streets, settings: WasteFile, faults: Faults
) -> Sequence[Any]:
    shapes = locate(table, columns, town_extent(streets.junctions.values()), settings.answers, faults)
    spots = shapely.point_on_surface(np.array(shapes, dtype=object))
    return [spot and (round(spot.y, 7), round(spot.x, 7)) for spot in spots]


def _total(rows: Sequence[Amount], scenario: Scenario) -> Imported:
    if not (kg := round(sum(row.kg or 0 for row in rows), 3)):
        return Imported(scenario, ("They hold no waste, so nothing changes.",))
    new = scenario.replace(waste=scenario.waste.replace(total_kg=kg))
    return Imported(new, (f"The weighed total becomes {METRIC.weight(kg)} a cycle.",))


@dataclass(frozen=True)
class _WasteList:
    """A list that has been read, and whose rows are to be placed by their positions or their streets' names."""

    table: Table
    holds: str
    rows: Sequence[Amount]
    texts: Mapping[str, Sequence[str]]  # each row's street id, street name, address and label
    points: Sequence[LatLon | None]
    faults: Faults
    reach_m: float

    def _named_streets(self, index: int, matcher: NameMatcher) -> NameMatch:
        found = NameMatch(why_not="It gives neither a street nor a position.")
        for key in ("street", "name", "address"):
            if text := self.texts[key][index]:
                found = matcher.find(text) if key == "street" else matcher.address(text)
                if found.streets:
                    break
        return found

    def kerbs(self, streets: Streets) -> Iterator[tuple[int, Sequence[Street], int | None]]:
        """Each usable row with its streets, and 0 or 1 where its position tells left from right."""
        kerbs, matcher = KerbFinder(streets), NameMatcher(streets)
        for index, point in enumerate(self.points):
            if index in self.faults:
                continue
            found = self._named_streets(index, matcher)
            if point is None and found.streets:
                yield index, found.streets, None
            elif point is None:
                self.faults[index] = found.why_not
            elif kerb := kerbs.at(point, self.reach_m, found.streets):
                yield index, kerb[:1], kerb[1]
            else:
                self.faults[index] = (
                    f"It is more than {self.reach_m:g} m from every street that can be collected."
                )


def _on_streets(listed: _WasteList, use: str, scenario: Scenario, streets: Streets) -> Imported:
    rows, holds = listed.rows, listed.holds
    # Rows that name the same streets are added up first, so that rounding costs nothing.
    groups: dict[tuple[tuple[str, ...], int | None], np.ndarray] = defaultdict(lambda: np.zeros(2))
    for index, own, side in listed.kerbs(streets):
        groups[tuple(street.id for street in own), side] += rows[index].stops, rows[index].kg or 0
    sums: dict[str, np.ndarray] = defaultdict(lambda: np.zeros((2, 2)))  # [stops or kg, left or right]
    for (ids, side), amount in groups.items():
        own = [streets.by_id[key] for key in ids]
        weights = [
            share * (side == at if side is not None else homes / street.homes if street.homes else 0.5)
            for street, share in zip(own, by_homes(own), strict=True)
            for at, homes in enumerate((street.homes_left, street.homes_right))
        ]
        parts = np.array([shared(float(figure), weights) for figure in amount])
        for at, key in enumerate(ids):
            sums[key] += parts[:, 2 * at : 2 * at + 2]
    weighed = any(row.kg is not None for row in rows)
    changes: dict[str, dict[str, Any]] = _emptied(scenario, streets) if use == "alone" else {}
    for key, (stops, kg) in sums.items():
        changes[key] = dict.fromkeys((*KG_KEYS, "kg_covers")) if holds == "tonnages" else dict(_NO_WASTE)
        if weighed:
            changes[key]["kg_left"], changes[key]["kg_right"] = kg.round(3).tolist()
        if holds != "tonnages":
            changes[key]["homes_left"], changes[key]["homes_right"] = stops.round(3).tolist()
    total = sum(sums.values(), np.zeros((2, 2))).sum(axis=1)
    figures = [] if holds == "tonnages" else [f"{total[0]:,.0f} {'bins' if holds == 'bins' else 'homes'}"]
    if weighed:
        figures.append(f"{METRIC.weight(total[1])} a cycle")
    summary = [f"{' and '.join(figures)} on {counted(len(sums), 'street')}."]
    values: dict[str, Any] = {"edits": edit_streets(scenario.edits, streets, changes, listed.table.name)}
    if use == "alone":
        summary.append("Every other street, and every junction, has no waste.")
        values["junctions"] = ()
    return _imported(scenario, values, summary, use == "alone" and weighed, frozenset(sums))


def _as_containers(listed: _WasteList, use: str, scenario: Scenario, streets: Streets) -> Imported:
    texts, faults, origin = listed.texts, listed.faults, listed.table.name
    find, made = street_finder(streets), []
    addresses = [address or street for address, street in zip(texts["address"], texts["name"], strict=True)]
    names = container_names(listed.table, texts["label"], addresses, listed.points, streets)
    for index, (row, point) in enumerate(zip(listed.rows, listed.points, strict=True)):
        if index in faults:
            continue
        if point is None:
            faults[index] = "It has no position, which a container needs."
        elif not find.street_at(point, listed.reach_m):
            faults[index] = f"It is more than {listed.reach_m:g} m from every street."
        elif not row.kg or row.kg > describe(JunctionWaste)["kg"].most:
            faults[index] = "It holds no waste." if not row.kg else "It holds more than 1,000 t a cycle."
        else:
            (lat, lon), kg, name = point, max(round(row.kg, 3), 0.001), names[index]
            made.append(
                JunctionWaste(lat=lat, lon=lon, name=name, kg=kg, stops=row.stops, imported_from=origin)
            )
    summary = [f"{METRIC.weight(sum(one.kg for one in made))} a cycle at {counted(len(made), 'point')}."]
    values: dict[str, Any] = {"junctions": [*(scenario.junctions if use == "on_top" else ()), *made]}
    if listed.reach_m > max(scenario.container_reach_m, REACH_M):
        values["container_reach_m"] = listed.reach_m
    if use == "alone":
        summary.append("The streets themselves have no waste.")
        values["edits"] = edit_streets(scenario.edits, streets, _emptied(scenario, streets), origin)
    return _imported(scenario, values, summary, use == "alone", frozenset())


def _emptied(scenario: Scenario, streets: Streets) -> dict[str, dict[str, Any]]:
    """The edits that leave every street without waste."""
    rows = edited(streets, scenario.edits).by_street
    with_waste = [street for street in streets.streets if street.homes or street.id in rows]
    return {street.id: _NO_WASTE | {"homes": 0 if street.homes else None} for street in with_waste}


def _imported(
    scenario: Scenario, values: dict[str, Any], summary: list[str], all_weighed: bool, named: frozenset[str]
) -> Imported:
    """The scenario with these values. Its weighed total goes if the list has weighed all the waste there is."""
    if (total := scenario.waste.total_kg) is not None and all_weighed:
        values["waste"] = scenario.waste.replace(total_kg=None)
    elif total is not None:
        summary.append(
            f"The weighed total stays {METRIC.weight(total)}, so the estimates for the streets change to fit."
        )
    return Imported(scenario.replace(**values), tuple(summary), streets=named)
