"""Generate a town of any size, as a grid of streets."""

import random
from pathlib import Path

import osmium
from osmium.osm import mutable

BLOCK_DEGREES = 0.001


def write_grid(path: Path, junctions: int) -> Path:
    """A grid of named streets, each with two bends, with so many junctions each way."""
    chance, side = random.Random(0), 3 * junctions - 2
    with osmium.SimpleWriter(str(path)) as writer:
        for row in range(side):
            for column in range(side):
                if row % 3 == 0 or column % 3 == 0:
                    lon, lat = (
                        BLOCK_DEGREES * (at / 3 + chance.uniform(-0.08, 0.08)) for at in (column, row)
                    )
                    writer.add_node(mutable.Node(id=1 + row * side + column, location=(11 + lon, 48 + lat)))
        for number, at in enumerate(range(0, side, 3)):
            across, up = range(1 + at * side, 1 + (at + 1) * side), range(1 + at, side * side + 1, side)
            for way, nodes in ((2 * number + 1, across), (2 * number + 2, up)):
                tags = {"highway": "residential", "name": f"Street {way}"}
                writer.add_way(mutable.Way(id=way, nodes=list(nodes), tags=tags))
    return path


def write_grid_scenario(folder: Path, junctions: int) -> Path:
    """With the depot in the middle and the landfill in a corner."""
    streets, middle = (
        write_grid(folder / f"grid{junctions}.osm.pbf", junctions),
        BLOCK_DEGREES * junctions / 2,
    )
    scenario = folder / f"grid{junctions}.toml"
    scenario.write_text(
        f'streets = "{streets.name}"\ndays = 5\ndepot = {{ lat = {48 + middle}, lon = {11 + middle} }}\n'
        "landfills = [{ lat = 48.0, lon = 11.0 }]\n",
        encoding="utf-8",
    )
    return scenario
