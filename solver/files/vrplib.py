"""Turn an arc routing problem into a node routing one, as a VRPLIB file that PyVRP reads.

Each way to do a task becomes a client, and a task's clients form a group of which one is visited.
"""

from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from solver.model.errors import InputError
from solver.model.work import Watch
from solver.search.kernels.constants import NEVER, NO_LIMIT
from solver.search.problem import Problem

MOST_CLIENTS = 10_000


def vrplib(problem: Problem, name: str, watch: Watch) -> tuple[str, list[str]]:
    """The file's text, and notes on what it cannot express. A leg's weight includes the service at its end."""
    # The mode of each client, in the file's order.
    clients = np.flatnonzero((problem.allowed_service[:, : problem.first_landfill] < NEVER).any(axis=0))
    if not 0 < len(clients) <= MOST_CLIENTS:
        raise InputError(
            f"A VRPLIB file takes 1 to {MOST_CLIENTS:,} clients, and this would have {len(clients):,}."
        )
    landfills = np.arange(problem.first_landfill, problem.depot)
    modes = np.concatenate(([problem.depot], landfills, clients))
    with ThreadPoolExecutor(1) as pool:
        problem.travel.prepare(0, pool, watch)
    table, service = problem.travel.table(modes), problem.allowed_service[:, modes]
    weights = _slowest_times(problem, table.times[:, table.rows][:, :, table.columns], service)
    sites, first = slice(1, 1 + len(landfills)), 1 + len(landfills)
    # PyVRP need not reload before it returns, so the last unloading is part of the leg to the depot.
    weights[first:, 0] = (weights[first:, sites, None] + weights[None, sites, :1]).min(axis=(1, 2))
    np.fill_diagonal(weights, 0)
    reloads = 0 if problem.one_trip else len(landfills)
    nodes = np.r_[: 1 + reloads, first : len(modes)]
    ids, loads = np.arange(len(clients)) + 2 + reloads, problem.loads[problem.task_of[clients]]
    fleet = []
    for number, one in enumerate(problem.vehicles):
        most = min(one.most, int(problem.can_serve[number].sum()), _ample_vehicles(problem, number))
        fleet += [(number, one)] * most
    dearest = max(one.cost for one in problem.vehicles) or 1
    by_task = np.split(ids, np.flatnonzero(np.diff(problem.task_of[clients])) + 1)
    groups = [group for group in by_task if len(group) > 1]
    sections: dict[str, Iterable[Iterable[int]]] = {
        "DEMAND": ([load] for load in (*[0] * (1 + reloads), *loads)),
        "CAPACITY": ([one.payload] for _, one in fleet),
        "VEHICLES_FIXED_COST": ([round(problem.shift_price * one.cost / dearest)] for _, one in fleet),
    }
    if groups:
        sections["MUTUALLY_EXCLUSIVE_GROUP"] = groups
    if reloads:
        sections["VEHICLES_RELOAD_DEPOT"] = (range(2, 2 + reloads) for _ in fleet)
    if len(problem.vehicles) > 1:
        sections["VEHICLES_ALLOWED_CLIENTS"] = (ids[service[number, first:] < NEVER] for number, _ in fleet)
    plain_name = "".join(filter(str.isalnum, name)).lower() or "town"
    lines = [f"NAME: {plain_name}", "TYPE: CVRP", f"DIMENSION: {len(nodes)}"]
    lines += [f"VEHICLES: {len(fleet)}", "EDGE_WEIGHT_TYPE: EXPLICIT", "EDGE_WEIGHT_FORMAT: FULL_MATRIX"]
    if problem.limit < NO_LIMIT:
        lines.append(f"VEHICLES_MAX_DURATION: {problem.limit}")
    lines += ["EDGE_WEIGHT_SECTION", *(" ".join(map(str, weights[row, nodes].tolist())) for row in nodes)]
    for title, rows in sections.items():
        lines.append(f"{title}_SECTION")
        lines += [" ".join(map(str, (number, *row))) for number, row in enumerate(rows, 1)]
    lines += ["DEPOT_SECTION", *map(str, range(1, 2 + reloads)), "-1", "EOF", ""]
    notes = []
    if len(problem.vehicles) > 1:
        notes.append("The format has one table of times, so each leg takes the slowest class's.")
    if (problem.closes < problem.limit).any():
        notes.append("Closing times are left out.")
    return "\n".join(lines), notes


def _slowest_times(problem: Problem, times: np.ndarray, service: np.ndarray) -> np.ndarray:
    """Each leg's time for the slowest of the classes that can drive it."""
    weights = np.full(times.shape[1:], -1, np.int32)
    for own, vehicle in zip(service, problem.vehicles, strict=True):
        legs = times[vehicle.network] + own
        np.maximum(weights, legs, out=weights, where=(legs < NEVER) & (own < NEVER)[:, None])
    return np.where(weights < 0, NEVER, weights)


def _ample_vehicles(problem: Problem, vehicle: int) -> int:
    """Far more vehicles than a good plan needs."""
    tasks = problem.can_serve[vehicle]
    trips = problem.loads[tasks].sum() / problem.vehicles[vehicle].payload
    hours = problem.least_by_task(problem.allowed_service[vehicle])[tasks].sum() / problem.limit
    return int(2 * trips + 4 * hours) + 3
