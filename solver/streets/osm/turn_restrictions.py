"""Convert OpenStreetMap's turn restrictions to sequences of arcs that may not be driven."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from solver.model.geometry import bearing, turn_degrees
from solver.model.streets import Arc, Street, TurnBan
from solver.streets.osm import values
from solver.streets.osm.access import HGV_T, Tags
from solver.streets.osm.extract import Relation
from solver.streets.osm.network import OsmNetwork

_MANOEUVRES = {"left_turn", "right_turn", "straight_on", "u_turn", "entry", "exit"}
#: The weights between which a waste truck counts as each kind of vehicle.
_VEHICLES = {
    **dict.fromkeys(("", "vehicle", "motor_vehicle", "motorcar"), (0.0, math.inf)),
    "hgv": (HGV_T, math.inf),
    "goods": (0.0, HGV_T),
}
#: Via ways form one chain; this bounds the walk through a tangle that was mapped in error.
_MOST_STEPS = 2_000


class TurnRule(NamedTuple):
    """One ban or obligation of a restriction, and the gross weights that it binds."""

    only: bool  # the manoeuvre is the only one allowed, rather than banned
    manoeuvre: str
    over_t: float
    up_to_t: float
    timed: bool


class TurnRestrictions(NamedTuple):
    """A map's turn bans, with counts for the notes."""

    bans: tuple[TurnBan, ...]
    timed: int  # restrictions that hold only at times
    broken: int  # restrictions whose members do not join up


class _Move(NamedTuple):
    """An arc together with its street."""

    street: Street
    forward: bool

    @property
    def start(self) -> int:
        return self.street.nodes[0 if self.forward else -1]

    @property
    def end(self) -> int:
        return self.street.nodes[-1 if self.forward else 0]

    @property
    def allowed(self) -> bool:
        return self.street.forward if self.forward else self.street.backward

    def reverses(self, other: "_Move") -> bool:
        return self.street is other.street and self.forward != other.forward


_Path = tuple[_Move, ...]


def read_rules(tags: Tags) -> list[TurnRule]:
    """What a restriction relation asks of trucks; nothing if it is for other vehicles."""
    excepted = set(values.words(tags.get("except", "").replace(",", ";")))
    if excepted & {"vehicle", "motor_vehicle"}:
        return []
    rules = []
    for key, text in sorted(tags.items()):
        word, _, vehicle = key.removesuffix(":conditional").partition(":")
        vehicle = vehicle or tags.get("type", "").partition(":")[2]
        if word != "restriction" or vehicle not in _VEHICLES:
            continue
        for value, condition in values.conditionals(text):
            verb, _, manoeuvre = value.partition("_")
            over_t, up_to_t = _VEHICLES[vehicle]
            if "hgv" in excepted:
                up_to_t = HGV_T
            if "goods" in excepted:
                over_t = HGV_T
            if (exempt := values.exempt_size(condition)) and exempt.weight_t < math.inf:
                over_t = max(over_t, exempt.weight_t)
            if verb in ("no", "only") and manoeuvre in _MANOEUVRES and over_t < up_to_t:
                timed = bool(condition) or not tags.keys().isdisjoint(("hour_on", "day_on", "time"))
                rules.append(TurnRule(verb == "only", manoeuvre, over_t, up_to_t, timed))
    return rules


def read_turns(restrictions: Mapping[int, Relation], network: OsmNetwork) -> TurnRestrictions:
    """The bans that the restrictions give. One that allows only one manoeuvre bans all the others."""
    leaving: dict[int, list[_Move]] = defaultdict(list)
    for move in _moves(network.streets):
        if move.allowed:
            leaving[move.start].append(move)
    bans: dict[TurnBan, None] = {}
    timed = broken = 0
    for _, relation in sorted(restrictions.items()):
        rules = read_rules(relation.tags)
        if not rules or not _moves_in_role(relation, "from", network):
            continue
        exits = _moves_in_role(relation, "to", network)
        approaches = _approaches(relation, exits, network)
        routes = [(*path, to) for path in approaches for to in exits if to.start == path[-1].end]
        # An exit that is no street of ours (a car park, or off the map) still rules out all the others.
        leaves_map = not exits and any(role == "to" for _, _, role in relation.members)
        if not routes and not leaves_map:
            broken += 1
            continue
        timed += any(rule.timed for rule in rules)
        for rule in rules:
            meant = _routes_meant(routes, rule.manoeuvre)
            banned = _departures_from(meant or approaches, leaving, leaves_map) if rule.only else meant
            for path in banned:
                if all(move.allowed for move in path):
                    arcs = tuple(Arc(move.street.id, move.forward) for move in path)
                    bans[TurnBan(arcs, rule.over_t, rule.up_to_t)] = None
    return TurnRestrictions(tuple(bans), timed, broken)


def _moves(streets: Iterable[Street]) -> list[_Move]:
    return [_Move(street, forward) for street in streets for forward in (True, False)]


def _member_ids(relation: Relation, role: str, kind: str) -> list[int]:
    return [number for letter, number, its_role in relation.members if (letter, its_role) == (kind, role)]


def _moves_in_role(relation: Relation, role: str, network: OsmNetwork) -> list[_Move]:
    return _moves(street for way in _member_ids(relation, role, "w") for street in network.along.get(way, ()))


def _approaches(relation: Relation, exits: list[_Move], network: OsmNetwork) -> list[_Path]:
    """Each way to drive from the `from` way to the end of the `via`."""
    entries = _moves_in_role(relation, "from", network)
    if via_ways := _member_ids(relation, "via", "w"):
        needed = [{street.id for street in network.along.get(way, ())} for way in via_ways]
        walks = _walks(entries, _moves_in_role(relation, "via", network))
        return [path for path in walks if all(any(m.street.id in ids for m in path[1:]) for ids in needed)]
    via = set(_member_ids(relation, "via", "n"))
    if not via:  # left out, but plain if the two ways meet only once
        via = {move.end for move in entries} & {move.start for move in exits}
    return [(move,) for move in entries if move.end in via] if len(via) == 1 else []


def _walks(entries: list[_Move], via: list[_Move]) -> Iterator[_Path]:
    paths: list[_Path] = [(move,) for move in entries]
    for _ in range(_MOST_STEPS):
        if not paths:
            return
        path = paths.pop()
        yield path
        driven = {move.street.id for move in path}
        paths += [
            (*path, move) for move in via if move.start == path[-1].end and move.street.id not in driven
        ]


def _routes_meant(routes: list[_Path], manoeuvre: str) -> list[_Path]:
    """A way that runs on through the via offers several routes: choose by the shape of the turn."""
    routes = [route for route in routes if route[0].allowed] or routes
    if len(routes) < 2 or manoeuvre in ("entry", "exit"):
        return routes
    if turning_back := [route for route in routes if route[-1].reverses(route[-2])]:
        others = [route for route in routes if route not in turning_back]
        routes = turning_back if manoeuvre == "u_turn" or not others else others
    return [route for route in routes if _looks_like(route, manoeuvre)] or routes


def _looks_like(route: _Path, manoeuvre: str) -> bool:
    first, last = route[0], route[-1]
    before = first.street.points[-2:] if first.forward else first.street.points[1::-1]
    after = last.street.points[:2] if last.forward else last.street.points[:-3:-1]
    angle = turn_degrees(bearing(*before), bearing(*after))
    if manoeuvre == "straight_on":
        return abs(angle) < 45
    if manoeuvre == "u_turn":
        return abs(angle) > 135
    return angle > 20 if manoeuvre == "right_turn" else angle < -20


def _departures_from(
    routes: list[_Path], leaving: Mapping[int, list[_Move]], leaves_map: bool
) -> Iterator[_Path]:
    """Every way to stray from the prescribed routes, at any junction along them."""
    prescribed = {route[:length] for route in routes for length in range(1, len(route) + 1)}
    for route in routes:
        # A route that leaves the map lacks its last move, so its end is a junction too.
        for length in range(1, len(route) + 1 if leaves_map else len(route)):
            path = route[:length]
            onward = leaving.get(path[-1].end, [])
            if leaves_map and all(move.reverses(path[-1]) for move in onward):
                continue  # a dead end at the edge of the map
            yield from ((*path, move) for move in onward if (*path, move) not in prescribed)
