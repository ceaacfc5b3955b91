"""Streets to and from osmnx graphs."""

from dataclasses import fields, replace

import networkx as nx
import numpy as np
import osmnx
import pytest

from solver import InputError, Streets, plan, read_streets, streets_from_graph, streets_to_graph
from tests.notebook.village import BUDGET, RULES, STREETS
from tests.towns import grid, scenario, write_osm


def content(streets):
    return {field.name: getattr(streets, field.name) for field in fields(Streets)}


@pytest.fixture
def graph():
    return streets_to_graph(STREETS)


def through_graphml(graph, folder):
    osmnx.save_graphml(graph, folder / "town.graphml")
    return osmnx.load_graphml(folder / "town.graphml")


def through_frames(graph, _):
    return osmnx.convert.graph_from_gdfs(*osmnx.convert.graph_to_gdfs(graph), graph_attrs=graph.graph)


@pytest.mark.parametrize("journey", [lambda graph, _: graph, through_graphml, through_frames])
def test_the_streets_come_back_whole(graph, journey, tmp_path):
    assert content(streets_from_graph(journey(graph, tmp_path))) == content(STREETS)


def test_the_streets_come_back_from_another_coordinate_system_to_a_centimetre(graph):
    back = streets_from_graph(osmnx.project_graph(graph))
    assert back.turn_bans == STREETS.turn_bans
    for street, original in zip(back.streets, STREETS.streets, strict=True):
        assert replace(street, points=original.points) == original
        assert np.allclose(street.points, original.points, rtol=0, atol=1e-7)


def test_an_undirected_graph_keeps_one_ways_and_sides(graph):
    back = streets_from_graph(osmnx.convert.to_undirected(graph))
    assert back.streets == STREETS.streets


def test_osmnx_routes_with_the_one_ways_and_round_a_closed_street(graph):
    assert osmnx.routing.shortest_path(graph, 3, 2, weight="travel_time") == [3, 4, 1, 2]
    route = osmnx.routing.shortest_path(graph, 2, 6, weight="travel_time")
    edges = osmnx.routing.route_to_gdf(graph, route, weight="travel_time")
    assert (edges.street.tolist(), edges.travel_time.sum()) == (["2-3", "7-3", "6-7"], pytest.approx(60))


def test_changes_to_the_graph_come_back(graph):
    graph.remove_edge(1, 2)
    graph.remove_node(7)
    graph.edges[4, 1, 0].update(closed="roadworks", maxweight=7.5, homes_left=40)
    graph.add_edge(3, 10, name="New Road")
    back = streets_from_graph(graph)
    turned, changed, added = back.by_id["1-2"], back.by_id["4-1"], back.streets[-1]
    assert (turned.forward, turned.backward, turned.homes_right) == (False, True, 8.25)
    assert (changed.closed, changed.limits.weight_t, changed.homes) == ("roadworks", 7.5, 45)
    assert (added.name, added.nodes, added.backward) == ("New Road", (3, 10), False)
    assert (back.turn_bans, list(back.barriers)) == ((), [5])


def test_a_graph_that_has_lost_its_turn_bans_says_so(graph):
    back = streets_from_graph(osmnx.convert.graph_from_gdfs(*osmnx.convert.graph_to_gdfs(graph)))
    assert back.streets == STREETS.streets
    assert "turn bans" in back.notes[0]


def test_the_plan_is_the_same_after_a_round_trip(graph, result):
    assert plan(RULES, streets_from_graph(graph), BUDGET).shifts == result.shifts


@pytest.fixture
def map_file(tmp_path, monkeypatch):
    """A grid with a bent street across it, which a footpath meets at the bend."""
    monkeypatch.setattr(osmnx.settings, "useful_tags_way", [*osmnx.settings.useful_tags_way, "maxweight"])
    places, roads = grid(3, 3)
    ways = {way: (one["nodes"], {"name": f"Road {way}"}) for way, one in enumerate(roads, 1)}
    ways[3][1].update(oneway="-1")
    ways[4][1].update(maxspeed="10 mph", maxweight="30")
    ways[20], ways[21] = ((1, 10, 5), {"oneway": "yes"}), ((10, 11), {"highway": "footway"})
    return write_osm(tmp_path / "town.osm", places | {10: (30, 60), 11: (20, 80)}, ways)


def arcs(streets):
    return sorted(
        (one.way, one.points[::step], one.name, one.limits, one.speed_kmh, one.homes)
        for one in streets.streets
        for step, allowed in ((1, one.forward), (-1, one.backward))
        if allowed
    )


@pytest.mark.parametrize("projected", [False, True])
def test_an_unsimplified_graph_gives_the_streets_of_its_map(map_file, projected):
    graph = osmnx.graph_from_xml(map_file, simplify=False)
    graph = osmnx.project_graph(graph) if projected else graph
    before = str(list(graph.edges(data=True)))
    assert arcs(streets_from_graph(graph)) == arcs(read_streets(map_file))
    assert str(list(graph.edges(data=True))) == before


def test_a_simplified_graph_keeps_its_rules_and_can_be_planned(map_file):
    streets, from_file = streets_from_graph(osmnx.graph_from_xml(map_file)), read_streets(map_file)
    assert [arc for arc in arcs(streets) if arc[0] in (3, 4)] == [
        arc for arc in arcs(from_file) if arc[0] in (3, 4)
    ]
    assert sum(one.metres for one in streets.streets) == pytest.approx(
        sum(one.metres for one in from_file.streets), abs=0.1
    )
    result = plan(scenario(), streets, BUDGET)
    assert result.kg > 0 == result.unserved_kg


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ("town.graphml", "not an osmnx graph"),
        (nx.MultiDiGraph([(1, 2)]), "not an osmnx graph"),
        (nx.MultiDiGraph([(1, 2)], crs="epsg:4326"), 'node 1 has no "x"'),
    ],
)
def test_what_is_no_osmnx_graph_is_refused(given, words):
    with pytest.raises(InputError, match=words):
        streets_from_graph(given)


@pytest.mark.parametrize(
    "change", [{"maxweight": "heavy"}, {"speed_kph": 0}, {"homes_right": -1}, {"osmid": None}]
)
def test_an_unusable_attribute_names_its_edge(graph, change):
    graph.edges[2, 3, 0].update(change)
    with pytest.raises(InputError, match="edge from 2 to 3"):
        streets_from_graph(graph)
