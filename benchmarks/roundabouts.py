"""How well roundabouts are found by their shape, against the tags of real maps.

python -m benchmarks.roundabouts [MAP ...]
"""

import argparse
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from benchmarks.catalogue import shared_folder
from solver.model.streets import Street, Streets
from solver.streets.read import read_streets
from solver.streets.roundabouts import with_roundabouts


def compare(tagged: Streets) -> Counter[str]:
    """Counts rings. An early project knows which streets had no homes; a town's own file does not."""
    bare = tuple(replace(street, roundabout=False) for street in tagged.streets)
    rings = _rings(street for street in tagged.streets if street.roundabout)
    counts = Counter({"tagged": len(rings)})
    for source, from_osm in (("in a project", True), ("in a street file", False)):
        marked = with_roundabouts(replace(tagged, streets=bare, roundabouts_marked=False, from_osm=from_osm))
        found = {street.id for street in marked.streets if street.roundabout}
        counts[f"found {source}"] = sum(ring <= found for ring in rings)
        counts[f"others {source}"] = len(
            _rings(street for street in tagged.streets if street.id in found and not street.roundabout)
        )
    return counts


def _rings(streets: Iterable[Street]) -> list[set[str]]:
    """The ids of each group of streets that join."""
    groups: list[tuple[set[int], set[str]]] = []
    for street in streets:
        nodes, ids = set(street.nodes), {street.id}
        for joined in [group for group in groups if not nodes.isdisjoint(group[0])]:
            groups.remove(joined)
            nodes, ids = nodes | joined[0], ids | joined[1]
        groups.append((nodes, ids))
    return [ids for _, ids in groups]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("maps", nargs="*", type=Path, help="OpenStreetMap files; by default, the real towns")
    every = sorted((shared_folder() / "osm").glob("*.osm.pbf"))
    # One of the two maps of Las Palmas is a part of the other.
    maps = parser.parse_args().maps or [path for path in every if path.name != "las_palmas_es.osm.pbf"]
    total = Counter[str]()
    for path in maps:
        total.update(counts := compare(read_streets(path)))
        print(f"{path.name}: {dict(counts)}", flush=True)
    print(f"In all: {dict(total)}")


if __name__ == "__main__":
    main()
