"""Estimate the homes on each side of each street: from addresses, else buildings, else the street's length."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.spatial import KDTree

from solver.model.geometry import Plane
from solver.model.streets import HomesSource, Ring, Street
from solver.streets.homes.frontage import Lines, Mask, assign_to_streets, facing_a_median, may_have_homes
from solver.streets.homes.premises import find_premises
from solver.streets.osm.extract import OsmExtract
from solver.streets.osm.network import OsmNetwork

RESIDENTIAL = frozenset({"residential", "living_street"})
#: Assumed homes per km, both sides together, where the map shows few or none.
HOMES_PER_KM = {
    **dict.fromkeys(RESIDENTIAL, 60),
    **dict.fromkeys(("unclassified", "road", "tertiary", "secondary", "primary"), 25),
}
#: For a residential street with no mapped home, among streets that have theirs.
WELL_MAPPED_HOMES_PER_KM = 10
#: A street that runs on beyond this without a junction is in open country, with far fewer homes.
TOWN_BLOCK_M = 300
COUNTRY_SHARE = 0.1
#: An area is well mapped if this share of the nearest residential streets have mapped homes.
WELL_MAPPED_SHARE = 0.5
NEIGHBOURS = 30
#: A shorter street may well have no home of its own, so it says nothing about the map.
LEAST_SAMPLE_M = 40

Floats = NDArray[np.float64]


class HomeEstimate(NamedTuple):
    """The streets with their homes filled in."""

    streets: tuple[Street, ...]
    out_of_reach: float  # mapped homes with no open street near them


def add_homes(extract: OsmExtract, network: OsmNetwork, boundary: Sequence[Ring]) -> HomeEstimate:
    """Count the homes inside `boundary`, or all of them if it is empty."""
    streets = network.streets
    lat, lon = np.median([street.points[0] for street in streets], axis=0).tolist()
    plane = Plane((lat, lon))
    lines = plane.lines([street.points for street in streets])
    premises = find_premises(extract, plane)
    share_inside = np.ones(len(streets))
    if boundary:
        area = plane.shape(boundary)
        shapely.prepare(area)
        share_inside = _share_inside(lines, area)
        premises = [home for home in premises if shapely.intersects_xy(area, home.x, home.y)]

    # The mapped homes on each street, as [street, left or right].
    usable = may_have_homes(network) & (share_inside > 0)
    chosen, left = assign_to_streets(premises, network, lines, usable)
    counts = np.array([home.homes for home in premises])
    found = chosen >= 0
    mapped, addressed = np.zeros((len(streets), 2)), np.zeros(len(streets))
    np.add.at(mapped, (chosen[found], np.where(left[found], 0, 1)), counts[found])
    np.add.at(addressed, chosen[found], (counts * [home.addressed for home in premises])[found])
    total = mapped.sum(axis=1)

    # The homes that its length suggests, which count where the map shows too few.
    inside = (share_inside >= 0.5) | (total > 0)
    usable &= inside
    well_mapped = _well_mapped(streets, lines, usable, total > 0)
    guess = _homes_by_length(network, well_mapped) * share_inside * usable
    guessed = guess[:, None] / 2 * ~facing_a_median(streets, lines)
    by_length = (guessed.sum(axis=1) > total) & ~(well_mapped & (total > 0))
    # Guessed homes top up the few that are mapped, which stay on their side.
    lacking = np.maximum(guessed - mapped, 0)
    top_up = (guessed.sum(axis=1) - total) / np.maximum(lacking.sum(axis=1), 1e-9)
    homes = np.ceil(np.round(100 * (mapped + lacking * (top_up * by_length)[:, None]), 6)) / 100

    result = []
    for index, (street, (on_left, on_right)) in enumerate(zip(streets, homes.tolist(), strict=True)):
        source: HomesSource = "none"
        if by_length[index]:
            source = "length"
        elif total[index]:
            source = "addresses" if 2 * addressed[index] >= total[index] else "buildings"
        street = replace(street, homes_left=on_left, homes_right=on_right, homes_from=source)
        result.append(street if inside[index] else replace(street, inside=False))
    return HomeEstimate(tuple(result), float(counts[~found].sum()))


def _share_inside(lines: Lines, area: shapely.Geometry) -> Floats:
    share = shapely.covers(area, lines).astype(float)
    crossing = shapely.intersects(area, lines) & (share == 0)
    partly = lines[crossing]
    share[crossing] = shapely.length(shapely.intersection(partly, area)) / shapely.length(partly)
    return share


def _well_mapped(streets: Sequence[Street], lines: Lines, usable: Mask, has_homes: Mask) -> Mask:
    """Whether the map shows the homes around each street. One town often has districts of both sorts."""
    long_enough = usable & [street.metres >= LEAST_SAMPLE_M for street in streets]
    residential = long_enough & [street.kind in RESIDENTIAL for street in streets]
    sample = np.flatnonzero(next((mask for mask in (residential, long_enough) if mask.any()), usable))
    if not has_homes[sample].any():
        return np.zeros(len(streets), dtype=bool)
    middles = shapely.get_coordinates(shapely.line_interpolate_point(lines, 0.5, normalized=True))
    _, nearest = KDTree(middles[sample]).query(middles, k=range(1, min(NEIGHBOURS, len(sample)) + 1))
    return has_homes[sample][nearest].mean(axis=1) >= WELL_MAPPED_SHARE


def _homes_by_length(network: OsmNetwork, well_mapped: Mask) -> Floats:
    homes = []
    for street, mapped in zip(network.streets, well_mapped.tolist(), strict=True):
        road = network.roads[street.way]
        residential = street.kind in RESIDENTIAL
        per_km = WELL_MAPPED_HOMES_PER_KM * residential if mapped else HOMES_PER_KM.get(street.kind, 0)
        if road.off_ground or (road.fast and not residential):
            per_km = 0
        in_town = min(street.metres, TOWN_BLOCK_M)
        homes.append(per_km * (in_town + COUNTRY_SHARE * (street.metres - in_town)) / 1000)
    return np.array(homes)
