"""KML and KMZ."""

import pytest

from solver.model.errors import InputError
from solver.readers.files import read_table
from tests.readers.samples import records, wkts, zipped


def kml(body):
    return f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document>{body}</Document></kml>'.encode()


def tag(name, coordinates):
    return f"<{name}><coordinates>{coordinates}</coordinates></{name}>"


def test_all_folders_of_a_kmz_make_one_table_with_their_data():
    data = kml(
        f"""<Folder><Placemark><name>Elm</name><ExtendedData><Data name="kg"><value>5</value></Data></ExtendedData>
        {tag("LineString", "11, 48, 0  12,48")}</Placemark></Folder>
        <Placemark><ExtendedData><SchemaData><SimpleData name="kg">6</SimpleData></SchemaData></ExtendedData>
        </Placemark>"""
    )
    table = read_table(zipped({"doc.kml": data}), "t.kmz")
    assert records(table) == [{"name": "Elm", "kg": "5"}, {"name": None, "kg": "6"}]
    assert wkts(table.shapes) == ["LINESTRING (11 48, 12 48)", None]


def test_an_area_keeps_its_hole_and_loses_the_point_of_its_label():
    outer, inner = tag("LinearRing", "0,0 4,0 4,4 0,4"), tag("LinearRing", "1,1 2,1 2,2 1,2")
    area = f"<Polygon><outerBoundaryIs>{outer}</outerBoundaryIs><innerBoundaryIs>{inner}</innerBoundaryIs></Polygon>"
    data = kml(f"<Placemark><MultiGeometry>{tag('Point', '3,3')}{area}</MultiGeometry></Placemark>")
    (shape,) = read_table(data, "t.kml").shapes
    assert (shape.geom_type, shape.area) == ("Polygon", 15)


def test_a_link_to_another_file_is_not_followed(tmp_path):
    (other := tmp_path / "other.kml").write_bytes(kml(f"<Placemark>{tag('Point', '3,3')}</Placemark>"))
    with pytest.raises(InputError, match="no rows of data"):
        read_table(kml(f"<NetworkLink><Link><href>{other}</href></Link></NetworkLink>"), "t.kml")


def test_unreadable_coordinates_are_named():
    with pytest.raises(InputError, match="feature 1: its coordinates cannot be read"):
        read_table(kml(f"<Placemark>{tag('Point', 'x')}</Placemark>"), "t.kml")
