"""Read container sites from a spreadsheet, or take them from the map."""

import re
from typing import Any

from solver.files.services.sheet_reader import SheetReader
from solver.files.spreadsheets.container_names import container_names
from solver.model.descriptions import describe
from solver.model.errors import InputError
from solver.model.geometry import metres_between, point_along
from solver.model.scenario import REACH_M
from solver.model.services import MOST_SITES, Containers, ContainerSite
from solver.model.streets import LatLon, Streets
from solver.model.text.weekdays import days_in_words, parse_weekdays
from solver.model.text.words import counted
from solver.readers.columns import Field, input_column
from solver.readers.places import PLACE_FIELDS
from solver.streets.lookup.by_name import NameMatcher

_NAME = Field("name", "Name", "name, site, label, station, bin, container, bin id, container id, gid, id")
_ADDRESS = Field(
    "address",
    "Street or address",
    "address, street, street name, road, adresse, strasse, direccion, calle, morada, rua, rue, adres, straat",
)
_SITE = describe(ContainerSite)
_KG = input_column(_SITE["kg"], "kg, load, weight, waste", least=0)
_PER_WEEK = input_column(
    _SITE["per_week"],
    "per week, frequency, visits, times a week, days a week, days per week, times per week, collections per week",
)
_DAYS = input_column(_SITE["days"], "days, day, weekdays, weekday, pattern, schedule, wochentag, dias, jours")
FIELDS = (_NAME, _DAYS, _PER_WEEK, _KG, _ADDRESS, *PLACE_FIELDS)


def read_sites(reader: SheetReader, _: Containers) -> dict[str, Any]:
    addresses = reader.texts(_ADDRESS)
    points = _placed_by_address(reader, reader.points(), addresses)
    rows = reader.rows(
        name=container_names(reader.table, reader.texts(_NAME), addresses, points, reader.streets),
        kg=reader.numbers(_KG),
        per_week=reader.numbers(_PER_WEEK),
        days=reader.days(_DAYS, lambda text, others: days_in_words(parse_weekdays(text, others))),
        lat=[point and point[0] for point in points],
        lon=[point and point[1] for point in points],
    )
    for index, row in rows.items():
        visits, days = row.get("per_week", 0), row.get("days", "").split()
        if row.get("kg", 1) < 0.001:
            reader.refuse(index, _KG, "it holds no waste.")
        elif visits % 1:
            reader.refuse(index, _PER_WEEK, f"{visits:g} is no whole number of visits.")
        elif visits and days and visits != len(days):
            reader.faults[index] = (
                f"It has {counted(round(visits), 'visit')} a week, but the days {row['days']}."
            )
    sites = [row for index, row in rows.items() if index not in reader.faults]
    if len(sites) > MOST_SITES:
        raise InputError(
            f"{reader.table.name} has {len(sites):,} sites. Divide it: a plan may have {MOST_SITES:,}."
        )
    return {"sites": sites}


def _placed_by_address(
    reader: SheetReader, points: list[LatLon | None], addresses: list[str]
) -> list[LatLon | None]:
    """The points, where a row with no position takes that of its corner, or of its street if that is short."""
    matcher, placed = None, 0
    for index, address in enumerate(addresses):
        if points[index] is not None or index in reader.faults:
            continue
        if not (address and reader.streets):
            reader.faults[index] = "It has no position."
            continue
        matcher = matcher or NameMatcher(reader.streets)
        try:
            points[index] = _corner(matcher, address) or _middle_of_street(matcher, address)
            placed += 1
        except InputError as error:
            reader.faults[index] = str(error)
    if placed:
        reader.notes.append(
            f"Placed by address alone, at a corner or in the middle of a short street: {counted(placed, 'site')}. "
            "The side of the street is not known for those."
        )
    return points


def _corner(matcher: NameMatcher, address: str) -> LatLon | None:
    """The corner that an address such as "High St & Mill Rd" names, if there is just one."""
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


def _middle_of_street(matcher: NameMatcher, address: str) -> LatLon:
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
    """The containers, with those of OpenStreetMap's that are not among them yet."""
    if not streets.containers:
        raise InputError("This map shows no containers. Use a spreadsheet, or click where they are.")
    have = {(site.lat, site.lon) for site in containers.sites}
    mapped = [{"name": name, "lat": lat, "lon": lon} for name, lat, lon in streets.containers]
    new = [site for site in mapped if (site["lat"], site["lon"]) not in have]
    return containers.replace(sites=[*containers.sites, *new])
