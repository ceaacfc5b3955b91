import pytest

from tests.cli.small_town import write_scenario
from tests.towns import grid, write_osm


@pytest.fixture
def small_town(tmp_path, monkeypatch):
    """The current folder holds a grid town's map and town.toml."""
    places, roads = grid(4, 4)
    write_osm(tmp_path / "town.osm", places, {way: (road["nodes"], {}) for way, road in enumerate(roads, 1)})
    monkeypatch.chdir(tmp_path)
    write_scenario("town.toml")
