"""Read a map file as Streets. A download is saved as a file, and read the same way."""

import re
from pathlib import Path

from solver.model.errors import InputError
from solver.model.file_settings import StreetFile
from solver.model.streets import Streets
from solver.model.text.words import counted
from solver.model.work import Progress, Watch
from solver.readers.limits import read_bytes
from solver.readers.questions import explaining_how_to_answer
from solver.streets.area import Area
from solver.streets.homes.estimate import HomeEstimate, add_homes
from solver.streets.homes.frontage import REACH_M
from solver.streets.osm.cut_ends import cut_ends
from solver.streets.osm.driving_side import driving_side
from solver.streets.osm.extract import read_extract
from solver.streets.osm.junction_features import car_park_entrances, mapped_turning_places, mini_roundabouts
from solver.streets.osm.map_file import as_pbf, head_of
from solver.streets.osm.network import OsmNetwork, build_network
from solver.streets.osm.turn_restrictions import TurnRestrictions, read_turns
from solver.streets.street_file.read import FileStreets, is_street_file, read_street_file, street_table

_HOME_SOURCES = {"addresses": "addresses", "buildings": "buildings", "length": "street length"}


def street_file_at(path: Path, settings: StreetFile, watch: Watch | None = None) -> FileStreets | None:
    """Read a town's own street file. None if the file is of another kind, such as OpenStreetMap's."""
    if not is_street_file(head_of(path), path.name):
        return None
    with explaining_how_to_answer("street_file"):
        source = street_table(read_bytes(path), path.name, settings)
        return read_street_file(source, path.name, settings, watch)


def read_streets(
    path: Path, watch: Watch | None = None, *, area: Area | None = None, street_file: StreetFile | None = None
) -> Streets:
    """Read an OpenStreetMap file or a town's own. With `area`, only the OpenStreetMap streets in it have homes."""
    path, watch = Path(path), watch or Watch()
    if own_file := street_file_at(path, street_file or StreetFile(), watch):
        return own_file.streets
    label = area.name if area else path.name
    with as_pbf(path, watch) as file:
        extract = read_extract(file, label, watch)

    watch.raise_if_cancelled()
    watch.report(Progress("Joining up the streets"))
    network = build_network(extract, label, watch)
    if extract.roads and not network.streets:
        raise InputError(f"{label} has roads but not the nodes that place them. Export it with its nodes.")
    if not network.streets:
        raise InputError(f"{label} has no streets for motor vehicles. Choose a larger or another area.")
    turns = read_turns(extract.restrictions, network)

    watch.raise_if_cancelled()
    watch.report(Progress("Counting homes"))
    boundary = area.rings if area else ()
    homes = add_homes(extract, network, boundary)
    if not any(street.inside for street in homes.streets):
        raise InputError(f"No street lies inside {label}. Choose another match, or give a radius around it.")
    watch.raise_if_cancelled()
    return Streets(
        streets=homes.streets,
        turn_bans=turns.bans,
        barriers=network.barriers,
        name=area.name if area else re.sub(r"(?i)(\.(osm|xml|pbf|gz|bz2))+$", "", path.name),
        driving_side=driving_side(extract, network, area.country_code if area else ""),
        boundary=boundary,
        notes=_notes(network, turns, homes),
        containers=tuple(site for _, site in sorted(extract.containers.items())),
        roundabouts_marked=True,
        mini_roundabouts=mini_roundabouts(extract, network),
        car_park_entrances=car_park_entrances(extract, network),
        turning_places=mapped_turning_places(extract, network),
        cut_ends=cut_ends(extract, network),
    )


def _notes(network: OsmNetwork, turns: TurnRestrictions, homes: HomeEstimate) -> tuple[str, ...]:
    notes = []
    if total := sum(street.homes for street in homes.streets):
        shares = [
            f"{share:.0%} from {words}" if share >= 0.005 else f"under 1% from {words}"
            for source, words in _HOME_SOURCES.items()
            if (share := sum(s.homes for s in homes.streets if s.homes_from == source) / total)
        ]
        notes.append(f"Homes are an estimate: {', '.join(shares)}. Scale the waste to a weighbridge total.")
    if homes.out_of_reach:
        notes.append(
            f"Left out: {counted(round(homes.out_of_reach), 'mapped home')} more than {REACH_M} m from any street "
            "that a truck may collect."
        )
    timed = sum(network.roads[street.way].timed for street in network.streets)
    if timed or turns.timed:
        counts = [counted(n, noun) for n, noun in ((timed, "street"), (turns.timed, "turn")) if n]
        notes.append(
            "Restrictions for certain hours or conditions are treated as always in force: "
            f"{' and '.join(counts)}."
        )
    if turns.broken:
        notes.append(
            f"Not applied: {counted(turns.broken, 'turn restriction')} that the map leaves incomplete."
        )
    if network.clipped:
        notes.append(f"The edge of the map cuts {counted(network.clipped, 'road')} short.")
    return tuple(notes)
