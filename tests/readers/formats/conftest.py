import geopandas
import pytest
import shapely


@pytest.fixture(scope="session")
def roads():
    """A line with heights, and a feature with no shape and no number."""
    line = shapely.LineString([(500_000, 5_300_000, 5), (500_100, 5_300_000, 6)])
    return geopandas.GeoDataFrame(
        {"name": ["Østre Gate", "Elm"], "kg": [1.5, None]}, geometry=[line, None], crs=25832
    )
