"""The edges of a GraphML file."""

import pytest

from solver.model.errors import InputError
from solver.readers.files import read_table
from tests.readers.samples import records, wkts


def graph(edges, crs="epsg:4326"):
    keys = "".join(
        f'<key id="{name[0]}" attr.name="{name}"/>' for name in ("x", "y", "crs", "geometry", "name")
    )
    nodes = "".join(f'<node id="{n}"><data key="x">{n}</data><data key="y">48</data></node>' for n in (1, 2))
    text = f'<graphml>{keys}<graph><data key="c">{crs}</data>{nodes}{edges}</graph></graphml>'
    return read_table(text.encode(), "t.graphml")


def test_each_edge_is_a_row_whose_line_runs_from_u_to_v():
    table = graph(
        '<edge source="1" target="2"><data key="n">Elm</data></edge>'
        '<edge source="2" target="1"><data key="g">LINESTRING (1 48, 1.5 49, 2 48)</data></edge>'
    )
    assert records(table) == [{"name": "Elm", "u": "1", "v": "2"}, {"name": None, "u": "2", "v": "1"}]
    assert wkts(table.shapes) == ["LINESTRING (1 48, 2 48)", "LINESTRING (2 48, 1.5 49, 1 48)"]


def test_an_old_osmnx_s_utm_zone_becomes_its_code():
    assert (
        graph('<edge source="1" target="2"/>', "+proj=utm +zone=21 +south +datum=WGS84").crs == "EPSG:32721"
    )


def test_an_edge_to_a_node_without_a_position_is_named():
    with pytest.raises(InputError, match="edge 1: its nodes lack x and y"):
        graph('<edge source="1" target="3"/>')
