"""Towns small enough to check by hand, drawn in metres east and north, and seeded random ones."""

import math
import random
from itertools import pairwise
from xml.sax.saxutils import quoteattr

from solver.model.geometry import metres_between
from solver.model.scenario import Scenario
from solver.model.streets import BLOCKED, Arc, Limits, Street, Streets, TurnBan

METRES_PER_DEGREE = 111_195.08
LAT, LON = 48.0, 11.0
#: No depot time, break or turn time, so that a shift's seconds can be added up in the head.
BARE = {
    "depot_start_min": 0,
    "depot_end_min": 0,
    "breaks": [],
    "turns": {"u_turn_s": 0, "across_s": 0, "kerbside_s": 0},
}
#: Hours alone count.
SHORTEST = {"tidiness": 0, "even_days": {"rule": "off"}}
#: Every day is the average one.
SAME_DAYS = {
    "variation": {"town_waste_pct": 0, "street_waste_pct": 0, "town_travel_pct": 0, "shift_travel_pct": 0}
}


def lat_lon(east, north):
    return LAT + north / METRES_PER_DEGREE, LON + east / METRES_PER_DEGREE / math.cos(math.radians(LAT))


def site(position, **more):
    """A depot, a landfill or a junction's waste, as a scenario gives it."""
    lat, lon = lat_lon(*position)
    return {"lat": lat, "lon": lon, **more}


def road(*nodes, homes=0, **fields):
    """A street for `town`, with `homes` on each side. Its id and name default to "1-2"."""
    return {"nodes": nodes, "homes_left": homes, "homes_right": homes, **fields}


def town(places, roads, bans=(), **fields):
    """Streets of 36 km/h, which is 10 m a second. A ban is a TurnBan or the junctions that it passes."""
    streets = []
    for way, given in enumerate(roads, 1):
        nodes = given["nodes"]
        name = "-".join(map(str, nodes))
        usual = {
            "id": name,
            "way": way,
            "name": name,
            "kind": "residential",
            "points": tuple(lat_lon(*places[node]) for node in nodes),
            "metres": sum(math.dist(places[one], places[other]) for one, other in pairwise(nodes)),
            "speed_kmh": 36,
        }
        streets.append(Street(**usual | given))
    turn_bans = [ban if isinstance(ban, TurnBan) else TurnBan(arcs_through(streets, ban)) for ban in bans]
    return Streets(tuple(streets), tuple(turn_bans), **fields)


def arcs_through(streets, junctions):
    arcs = {(s.nodes[-1], s.nodes[0]): Arc(s.id, False) for s in streets}
    arcs |= {(s.nodes[0], s.nodes[-1]): Arc(s.id, True) for s in streets}
    return tuple(arcs[ends] for ends in pairwise(junctions))


def grid(columns, rows, metres=100, **fields):
    """Places and roads of a two-way grid, numbered from 1 in the south-west, row by row."""
    places = {1 + x + y * columns: (x * metres, y * metres) for y in range(rows) for x in range(columns)}
    roads = [road(node, node + 1, **fields) for node in places if node % columns]
    roads += [road(node, node + columns, **fields) for node in places if node + columns in places]
    return places, roads


def scenario(**keys):
    """With the depot at (0, 0) unless it is given."""
    return Scenario.from_dict({"depot": site((0, 0)), **keys})


def write_osm(path, places, ways, node_tags=None, restrictions=()):
    """Ways are {id: (nodes, tags)}; restrictions are (kind, from way, via node, to way)."""

    def tags(pairs):
        return "".join(f"<tag k={quoteattr(key)} v={quoteattr(value)}/>" for key, value in pairs.items())

    lines = ['<?xml version="1.0" encoding="UTF-8"?>', '<osm version="0.6">']
    for node, position in sorted(places.items()):
        lat, lon = lat_lon(*position)
        own = tags((node_tags or {}).get(node, {}))
        lines.append(f'<node id="{node}" lat="{lat:.7f}" lon="{lon:.7f}">{own}</node>')
    for way, (nodes, own) in sorted(ways.items()):
        refs = "".join(f'<nd ref="{node}"/>' for node in nodes)
        lines.append(f'<way id="{way}">{refs}{tags({"highway": "residential", **own})}</way>')
    for number, (kind, *members) in enumerate(restrictions, 1):
        roles = zip(("way", "node", "way"), members, ("from", "via", "to"), strict=True)
        refs = "".join(f'<member type="{what}" ref="{ref}" role="{role}"/>' for what, ref, role in roles)
        own = tags({"type": "restriction", "restriction": kind})
        lines.append(f'<relation id="{number}">{refs}{own}</relation>')
    path.write_text("\n".join([*lines, "</osm>"]), encoding="utf-8")
    return path


def random_case(seed, columns=4, rows=3, with_homes=None):
    """A scenario and its streets, with a little of everything that the model knows.

    The block in the south-west corner is always open both ways, so that there is somewhere to start.
    """
    chance = random.Random(seed)
    places, roads = grid(columns, rows, 150)
    places = {n: (x + chance.uniform(-45, 45), y + chance.uniform(-45, 45)) for n, (x, y) in places.items()}
    junctions = list(places)
    corner = {1, 2, columns + 1, columns + 2}
    block = [given for given in roads if set(given["nodes"]) <= corner]
    others = [given for given in roads if given not in block and chance.random() < 0.85]
    others += [_odd_road(chance, places, roads) for _ in range(chance.randint(1, columns))]
    for given in others:
        given |= _random_rules(chance)
    roads = block + others
    for given in chance.sample(roads, min(with_homes or len(roads), len(roads))):
        given |= {"homes_left": chance.choice([0, 2, 7.5, 20]), "homes_right": chance.choice([1, 3, 12.25])}
        given["kind"] = chance.choice(["residential"] * 3 + ["tertiary", "alley"])

    plain = town(places, roads).streets
    ends = sorted({street.nodes[end] for street in plain for end in (0, -1)})
    bans = [ban for _ in range(chance.randint(0, columns * rows // 2)) if (ban := _random_ban(chance, plain))]
    barriers = {
        node: chance.choice([BLOCKED, Limits(width_m=2.2)])
        for node in ends
        if node not in corner and chance.random() < 0.08
    }
    streets = town(places, roads, bans, barriers=barriers)
    return _random_scenario(chance, streets, [places[n] for n in junctions], bool(with_homes)), streets


def _odd_road(chance, places, roads):
    """A cul-de-sac, a loop, or a second street between two junctions."""
    start, end = chance.choice(roads)["nodes"]
    new = max(places) + 1
    for node in (new, new + 1):
        places[node] = tuple(
            value + chance.choice([-1, 1]) * chance.uniform(15, 70) for value in places[start]
        )
    return road(*chance.choice([(start, new), (start, new, new + 1, start), (start, new, end)]))


def _random_rules(chance):
    rules = {"speed_kmh": chance.choice([10, 22.5, 36, 90])}
    if chance.random() < 0.3:
        rules[chance.choice(["forward", "backward"])] = False
    if chance.random() < 0.15:
        rules["limits"] = chance.choice([Limits(weight_t=7.5), Limits(width_m=2.0), Limits(height_m=3.6)])
    if chance.random() < 0.05:
        rules["closed"] = "private road"
    if chance.random() < 0.1:
        rules["kind"] = "motorway"
    return rules


def _random_ban(chance, streets):
    ends = {Arc(s.id, True): (s.nodes[0], s.nodes[-1]) for s in streets}
    ends |= {Arc(s.id, False): (s.nodes[-1], s.nodes[0]) for s in streets}
    arcs = [chance.choice(list(ends))]
    for _ in range(chance.choice([1, 1, 2, 3])):
        arcs.append(chance.choice([arc for arc in ends if ends[arc][0] == ends[arcs[-1]][1]]))
    if {arc.street for arc in arcs} <= {street.id for street in streets[:4]}:
        return None
    return TurnBan(tuple(arcs), over_t=chance.choice([0, 0, 7.5]))


def _random_scenario(chance, streets, spots, tiny):
    def somewhere(**more):
        return site(chance.choice(spots), **more)

    def haul():
        return chance.choice([{}, {}, {"extra_km": 1.5}, {"extra_km": 2, "extra_min": 3}])

    def some_streets():
        street = chance.choice(streets.streets[4:])
        return [chance.choice([street.id, street.way, "ALLEY"])]

    classes = [
        {
            "name": f"Class {number}",
            "payload_kg": chance.choice([150, 260, 400] if tiny else [150, 400, 900, 5000]),
            "count": chance.choice([None, None, None, 1, 2] + [0] * bool(number)),
            "loader": chance.choice(["rear", "rear", "side"]),
            "stop_s": chance.choice([7.3, 15, 40]),
            "max_kmh": chance.choice([30, 80]),
            **chance.choice([{"gross_t": 26, "width_m": 2.55}, {"gross_t": 7.5, "width_m": 2.0}]),
            **chance.choice([{}, {"shift_cost": chance.choice([300, 900])}]),
            **chance.choice([{}, {}, {}, {"no_drive": some_streets()}, {"no_collect": some_streets()}]),
            **({"collect_only": ["residential"]} if chance.random() < 0.1 else {}),
        }
        for number in range(chance.choice([1, 1, 2, 3]))
    ]
    landfills = [
        somewhere(
            unload_min=chance.choice([0, 4, 7.51]), closes=chance.choice([None, None, "7:05"]), **haul()
        )
        for _ in range(chance.choice([0, 1, 1, 2]))
    ]

    def at_a_junction(**more):
        spot = lat_lon(*chance.choice(spots))
        usable = (one for one in streets.streets if not one.closed and one.kind != "motorway")
        ends = (one.points[end] for one in usable for end in (0, -1))
        lat, lon = min(ends, key=lambda end: metres_between(spot, end))
        return {"lat": lat, "lon": lon, **more}

    junctions = [
        at_a_junction(
            name=chance.choice(["", "Market"]), kg=chance.choice([35.5, 280]), stops=chance.randint(0, 3)
        )
        for _ in range(chance.choice([0, 0, 1] if tiny else [0, 1, 3]))
    ]
    return scenario(
        depot=somewhere(**haul()) if chance.random() < 0.9 else None,
        landfills=landfills,
        vehicle_classes=classes,
        junctions=junctions,
        days=chance.choice([1, 1, 2, 3]),
        shift=chance.choice(["0:40", "0:50", "1:10"] if tiny else ["0:45", "1:15", "2:00", "7:30"]),
        grace_min=chance.choice([0, 5]),
        depot_start_min=chance.choice([0, 3]),
        depot_end_min=chance.choice([0, 2.5]),
        breaks=chance.choice([[], [{"over": "0:30", "minutes": 6}]]),
        driving_side=chance.choice(["left", "right", None]),
        sides=chance.choice(["by_road", "by_road", "one_side", "zigzag"]),
        turns={"u_turns": chance.choice(["dead_ends", "dead_ends", "junctions"])},
        waste={} if tiny else chance.choice([{}, {"total_kg": 3333.333}, {"kg_per_home": 7.77}]),
    )
