"""Find the street and the kerb of each container, and the spot where a truck stops for it."""

from collections.abc import Iterable, Iterator
from itertools import compress

import numpy as np
import shapely

from solver.model.geometry import offsets
from solver.model.plan import Kerb, Stand
from solver.model.streets import LatLon, Street
from solver.routing.town.roads import RoadArrays

#: A point this near a junction means the junction itself.
AT_A_JUNCTION_M = 2
#: A container on a corner may be taken from either street, if the second is no more than this much farther.
_CORNER_M = 10
#: A point this near the middle of the road has no side.
_NO_SIDE_M = 0.75
#: The town's flat projection may be this many times out, so it only shortlists streets.
_PROJECTION_ERROR = 1.1
_WORTH_A_NOTE_M = 30


def find_stands(
    roads: RoadArrays, reached: np.ndarray, reach_m: float, containers: Iterable[LatLon]
) -> Iterator[Stand]:
    """Each container's stand on the nearest street, even if no truck can use that or it lies beyond reach.

    `reached` tells by arc whether some truck can use it.
    """
    streets = [*compress(roads.streets, ~roads.motorway)] or roads.streets
    usable_ids = {street.id for street in compress(roads.streets, reached[::2] | reached[1::2])}
    positions = offsets(roads.points[0], np.array([point for street in streets for point in street.points]))
    owners = np.repeat(np.arange(len(streets)), [len(street.points) for street in streets])
    tree = shapely.STRtree(shapely.linestrings(positions, indices=owners))
    for container in containers:
        spot = shapely.Point(offsets(roads.points[0], np.array(container)))
        nearest_m = tree.query_nearest(spot, return_distance=True)[1][0]
        radius_m = min(nearest_m, reach_m) * (_PROJECTION_ERROR - 1) + nearest_m + 2 * _CORNER_M
        near = [_stand_on(streets[found], container) for found in tree.query(spot, "dwithin", radius_m)]
        near.sort(key=lambda stand: (stand.away_m, stand.street))
        farthest_m = min(near[0].away_m + _CORNER_M, reach_m)
        usable = [one for one in near if one.away_m <= farthest_m and one.street in usable_ids]
        off_roundabouts = [one for one in usable if not roads.streets[roads.number[one.street]].roundabout]
        yield (off_roundabouts or usable or near)[0]


def _stand_on(street: Street, container: LatLon) -> Stand:
    points = np.array(street.points)
    positions = offsets(np.array(container), points)
    starts, pieces = positions[:-1], np.diff(positions, axis=0)
    lengths = np.maximum(np.hypot(*pieces.T), 1e-9)
    shares = np.clip(-(starts * pieces).sum(axis=1) / lengths**2, 0, 1)
    away = np.hypot(*(starts + shares[:, None] * pieces).T)
    to_the_right = (starts[:, 0] * pieces[:, 1] - starts[:, 1] * pieces[:, 0]) / lengths
    # Outside a bend two pieces are equally near. The one that the container is more squarely beside tells the side.
    piece = int(np.where(away <= away.min() + 1e-6, np.abs(to_the_right), -1).argmax())
    kerb: Kerb = "right" if to_the_right[piece] > 0 else "left"
    reached = (lengths[:piece].sum() + shares[piece] * lengths[piece]) / lengths.sum()
    north, east = points[piece + 1] - points[piece]
    lat, lon = points[piece] + shares[piece] * np.array([north, (east + 180) % 360 - 180])
    return Stand(
        container=container,
        street=street.id,
        along_m=min(round(float(reached * street.metres), 2), street.metres),
        kerb="both" if abs(to_the_right[piece]) < _NO_SIDE_M else kerb,
        at=(round(float(lat), 7), round(float(lon), 7)),
        away_m=round(float(away[piece]), 2),
    )


def distance_note(collected: Iterable[tuple[str, Stand]]) -> Iterator[str]:
    """A note if any of the containers, each given with its name, stand well back from the road."""
    far = {
        (stand.away_m, name, stand.container) for name, stand in collected if stand.away_m > _WORTH_A_NOTE_M
    }
    if not far:
        return
    metres, name, _ = max(far)
    name = f'"{name}"' if name else "One container"
    if len(far) == 1:
        yield f"{name} stands {metres:,.0f} m from its street. The time to fetch it is not counted."
    else:
        yield (
            f"{len(far):,} containers stand more than {_WORTH_A_NOTE_M} m from their street. "
            f"{name} is the farthest, at {metres:,.0f} m. The time to fetch them is not counted."
        )
