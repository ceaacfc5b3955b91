"""Read a benchmark instance in whichever format it is, and refuse one that has no solution."""

from pathlib import Path

from solver.bench.instance import Instance
from solver.bench.list_formats import read_classic, read_mixed
from solver.bench.node_routing import NODE_FORMAT_START, NodeInstance, read_node_instance
from solver.bench.parsing import Header, split_lines
from solver.bench.roads import InstanceRoads
from solver.bench.table_formats import read_node_edge_arc, read_turn_penalty
from solver.model.errors import InputError
from solver.search.kernels.constants import NO_LIMIT

MOST_BYTES = 50_000_000
MOST_CAPACITY = 10**12

#: Each reader, after the header keys that give its formats away. The first match counts.
_READERS = (
    (("ARISTAS_REQ", "LISTA_ARISTAS_REQ", "EDGES_REQ"), read_classic),
    (("REQ_EDGES", "REQ_ARCS"), read_mixed),
    (("#Nb-Turns",), read_turn_penalty),
    (("#Required N", "#Required E", "#Required A"), read_node_edge_arc),
)


def read_instance(path: Path) -> Instance:
    """Read an instance of arc routing, and refuse one of node routing."""
    if isinstance(instance := read_any(path), NodeInstance):
        raise InputError(f"{Path(path).name} is an instance of node routing already.")
    return instance


def read_any(path: Path) -> Instance | NodeInstance:
    """Read an instance of arc routing or of node routing."""
    path = Path(path)
    try:
        with path.open("rb") as file:
            data = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from error
    try:
        if isinstance(instance := _parse(data), Instance):
            _check_sizes(instance)
            _check_reach(instance)
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None
    return instance


def _parse(data: bytes) -> Instance | NodeInstance:
    if len(data) > MOST_BYTES:
        raise InputError(f"an instance may have at most {MOST_BYTES // 10**6} MB.")
    lines = split_lines(data)
    if not lines:
        raise InputError("the file is empty.")
    header = Header(lines)
    for keys, reader in _READERS:
        if any(header.find(key) for key in keys):
            return reader(lines, header)
    if NODE_FORMAT_START.fullmatch(lines[0].text):
        return read_node_instance(lines)
    raise InputError(
        "this is not an instance in the classic, Danish, mixed, landfill, node-edge-arc, turn-penalty, periodic or "
        "split-delivery format: it has no ARISTAS_REQ, EDGES_REQ, REQ_EDGES or #Required line, and does not start "
        "with two or four numbers."
    )


def _check_sizes(instance: Instance) -> None:
    tasks, capacity = instance.tasks, instance.capacity
    if not tasks:
        raise InputError("nothing is required, so there is nothing to solve.")
    if not 1 <= capacity <= MOST_CAPACITY:
        raise InputError(f"the capacity must be from 1 to {MOST_CAPACITY:,}, not {capacity}.")
    for task in tasks:
        if task.demand > capacity:
            raise InputError(
                f"line {task.line}: {task.label} has demand {task.demand}, above the capacity of {capacity}."
            )
    demand, most = sum(task.demand for task in tasks), instance.most_vehicles
    if most is not None and max(demand, 1) > most * capacity:
        raise InputError(f"{most} vehicles of capacity {capacity} cannot carry the total demand of {demand}.")
    # No shortest path is longer than the whole network, and a route of one task has three such legs.
    network = sum(instance.deadhead.values()) + sum((instance.turns or {}).values())
    total = 3 * network + sum(max(task.service, task.link.cost) for task in tasks) + instance.dumping_cost
    if total > NO_LIMIT:
        raise InputError(
            f"the costs are too large: a route might cost {total:,}, and the search counts to {NO_LIMIT:,}. "
            "Give the costs in a coarser unit."
        )


def _check_reach(instance: Instance) -> None:
    nodes = {node for arc in instance.deadhead for node in arc}
    for what, node in ("depot", instance.depot), *(("dumping site", site) for site in instance.dumping_sites):
        if node not in nodes:
            raise InputError(f"the {what}, node {node}, is on no link.")
    roads = InstanceRoads(instance)
    for task in instance.tasks:
        alone, limit = roads.alone(task), instance.shift_limit
        if alone is None:
            raise InputError(
                f"line {task.line}: {task.label} is unreachable: no round trip from the depot serves it."
            )
        if limit is not None and alone > limit:
            raise InputError(
                f"line {task.line}: a shift for {task.label} alone takes {alone}, and MAX_TRIP is {limit}."
            )
