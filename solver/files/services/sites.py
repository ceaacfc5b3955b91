"""A spreadsheet of container sites."""

import re
from typing import Any

from solver.files.services.sheet_reader import SheetReader
from solver.files.spreadsheets.container_names import container_names
from solver.model.errors import InputError
from solver.model.geometry import metres_between, point_along
from solver.model.scenario import REACH_M
from solver.model.services import MOST_SITES, Containers
from solver.model.streets import LatLon, Streets
from solver.model.text.weekdays import day_words, days_in_words, parse_weekdays
from solver.model.text.words import counted
from solver.readers import units
from solver.readers.columns import Field
from solver.readers.places import PLACE_FIELDS
from solver.streets.lookup.by_name import NameMatcher

_NAME = Field("name", "Name", "name, site, label, station, bin, container, bin id, container id, gid, id")
_ADDRESS = Field(
    "address",
    "Street or address",
    "address, street, street name, road, adresse, strasse, direccion, calle, morada, rua, rue, adres, straat",
)
_KG = Field("kg", "Load at each visit", "kg, load, weight, waste", units.KG, most=1e6)
_PER_WEEK = Field(
    "per_week",
    "Visits a week",
    "per week, frequency, visits, times a week, days a week, days per week, times per week, collections per week",
    least=1,
    most=7,
)
_DAYS = Field("days", "Fixed days", "days, day, weekdays, weekday, pattern, schedule, wochentag, dias, jours")
FIELDS = (_NAME, _DAYS, _PER_WEEK, _KG, _ADDRESS, *PLACE_FIELDS)


def read_sites(source: SheetReader, _: Containers) -> dict[str, Any]:
    addresses = source.texts(_ADDRESS)
    points = _with_addresses(source, source.points(), addresses)
    rows = source.rows(
        name=container_names(source.table, source.texts(_NAME), addresses, points, source.streets),
        kg=source.numbers(_KG),
        per_week=source.numbers(_PER_WEEK),
        days=_days(source),
        lat=[point and point[0] for point in points],
        lon=[point and point[1] for point in points],
    )
    for index, row in rows.items():
        visits, days = row.get("per_week", 0), row.get("days", "").split()
        if row.get("kg", 1) < 0.001:
            source.refuse(index, _KG, "it holds no waste.")
        elif visits % 1:
            source.refuse(index, _PER_WEEK, f"{visits:g} is no whole number of visits.")
        elif visits and days and visits != len(days):
            source.faults[index] = (
                f"It has {counted(round(visits), 'visit')} a week, but the days {row['days']}."
            )
    sites = [row for index, row in rows.items() if index not in source.faults]
    if len(sites) > MOST_SITES:
        raise InputError(
            f"{source.table.name} has {len(sites):,} sites. Divide it: a plan may have {MOST_SITES:,}."
        )
    return {"sites": sites}


def _days(source: SheetReader) -> list[str]:
    texts = source.texts(_DAYS)
    beside, found = {word for text in {*texts} for word in day_words(text)}, dict[str, str]()
    for index, text in enumerate(texts):
        try:
            if text not in found:
                found[text] = days_in_words(parse_weekdays(text, beside))
        except ValueError as error:
            source.refuse(index, _DAYS, error)
    return [found.get(text, "") for text in texts]


def _with_addresses(
    source: SheetReader, points: list[LatLon | None], addresses: list[str]
) -> list[LatLon | None]:
    """A row with no position takes that of its corner, or of its street if that is short."""
    matcher, placed = None, 0
    for index, address in enumerate(addresses):
        if points[index] is not None or index in source.faults:
            continue
        if not (address and source.streets):
            source.faults[index] = "It has no position."
            continue
        matcher = matcher or NameMatcher(source.streets)
        try:
            points[index] = _corner(matcher, address) or _middle(matcher, address)
            placed += 1
        except InputError as error:
            source.faults[index] = str(error)
    if placed:
        source.notes.append(
            f"Placed by address alone, at a corner or in the middle of a short street: {counted(placed, 'site')}. "
            "The side of the street is not known for those."
        )
    return points


def _corner(matcher: NameMatcher, address: str) -> LatLon | None:
    """For "High St & Mill Rd"."""
    names = re.split(r"(?i) ?[&/@] ?| (?:and|at) ", address)
    if len(names) != 2:
        return None
    one, other = (
        {street.nodes[end] for street in matcher.find(name).streets for end in (0, -1)} for name in names
    )
    corners = [matcher.streets.junctions[node] for node in sorted(one & other)]
    if corners and all(metres_between(corners[0], corner) <= REACH_M for corner in corners):
        return corners[0]
    return None


def _middle(matcher: NameMatcher, address: str) -> LatLon:
    found = matcher.find(address)
    found = found if found.streets else matcher.address(address)
    if not found.streets:
        raise InputError(found.why_not)
    ends = [street.points[end] for street in found.streets for end in (0, -1)]

    def farthest_m(point: LatLon) -> float:
        return max(metres_between(point, end) for end in ends)

    middle = min((point_along(street.points) for street in found.streets), key=farthest_m)
    if farthest_m(middle) > REACH_M:
        raise InputError(
            f"{found.streets[0].name or 'Its street'} is too long to tell where the container stands. "
            "Give its latitude and longitude, or its corner, as in High Street & Mill Road."
        )
    return round(middle[0], 7), round(middle[1], 7)


def with_mapped_sites(containers: Containers, streets: Streets) -> Containers:
    """With those of OpenStreetMap's containers that it does not have yet."""
    if not streets.containers:
        raise InputError("This map shows no containers. Use a spreadsheet, or click where they are.")
    have = {(site.lat, site.lon) for site in containers.sites}
    new = [
        {"name": name, "lat": lat, "lon": lon}
        for name, lat, lon in streets.containers
        if (lat, lon) not in have
    ]
    return containers.replace(sites=[*containers.sites, *new])
