"""Work out which side of the road a town drives on."""

import re
from collections import Counter
from itertools import pairwise

import networkx as nx

from solver.model.geometry import bearing, turn_degrees
from solver.model.streets import Side
from solver.streets.osm.extract import OsmExtract
from solver.streets.osm.network import OsmNetwork

#: Countries and territories that drive on the left.
LEFT_HAND = frozenset(
    re.findall(
        r"\w+",
        """ag ai au bb bd bm bn bs bt bw cc ck cx cy dm fj fk gb gd gg gs gy hk id ie im in je jm jp ke ki
        kn ky lc lk ls mo ms mt mu mv mw my mz na nf np nr nu nz pg pk pn sb sc sg sh sr sz tc th tk tl to
        tt tv tz ug uk vc vg vi ws za zm zw""",
    )
)
#: The geocoder files Hong Kong, Macau and the US Virgin Islands, which keep left, under these.
_MIXED_COUNTRIES = frozenset({"cn", "us"})
LEAST_ROUNDABOUTS = 3
_SPEED_ZONE_KEYS = ("maxspeed", "maxspeed:type", "source:maxspeed", "zone:maxspeed", "zone:traffic")


def driving_side(extract: OsmExtract, network: OsmNetwork, country_code: str = "") -> Side | None:
    """The side by the country, else by the tags or the roundabouts; None if nothing tells."""
    by_country = _side_in(country_code) if country_code else None
    if by_country and country_code.lower() not in _MIXED_COUNTRIES:
        return by_country
    by_roundabouts = _clear_winner(_roundabout_votes(network), LEAST_ROUNDABOUTS)
    if by_country:
        return by_roundabouts or by_country
    # On a few ways, driving_side marks the exceptions to the local rule.
    stated = Counter(way.tags.get("driving_side", "") for way in extract.roads.values())
    return _clear_winner(stated, 1) or by_roundabouts or _clear_winner(_country_votes(extract), 1)


def _side_in(country_code: str) -> Side:
    return "left" if country_code.lower() in LEFT_HAND else "right"


def _clear_winner(votes: Counter[str], least: int) -> Side | None:
    sides: tuple[Side, ...] = ("left", "right")
    return next((side for side in sides if votes[side] >= max(least, 0.75 * votes.total())), None)


def _country_votes(extract: OsmExtract) -> Counter[str]:
    """Votes from the country codes in addresses, and in speed limits such as GB:nsl_single."""
    addressed = [*extract.addresses.values(), *(outline.tags for outline in extract.outlines.values())]
    codes = [tags.get("addr:country", "") for tags in addressed]
    for way in extract.roads.values():
        codes += [way.tags[key].partition(":")[0] for key in _SPEED_ZONE_KEYS if ":" in way.tags.get(key, "")]
    return Counter(_side_in(code) for code in codes if len(code) == 2 and code.isalpha())


def _roundabout_votes(network: OsmNetwork) -> Counter[str]:
    """One vote for each complete ring: traffic that keeps left goes round clockwise."""
    rings = nx.DiGraph()
    for street in network.streets:
        if network.roads[street.way].roundabout and street.forward != street.backward:
            nx.add_path(rings, street.points if street.forward else street.points[::-1])
    votes: Counter[str] = Counter()
    for points in nx.strongly_connected_components(rings):
        if len(points) > 2:
            headings = [bearing(*edge) for edge in nx.find_cycle(rings.subgraph(points))]
            turned = sum(turn_degrees(*pair) for pair in pairwise([*headings, headings[0]]))
            votes["left" if turned > 0 else "right"] += 1
    return votes
