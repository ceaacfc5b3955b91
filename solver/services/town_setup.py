"""Derive the routing inputs for containers and sweepers from the town's scenario, leaving out household waste."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

import numpy as np

from solver.model.errors import InputError
from solver.model.plan import Kerb
from solver.model.scenario import Scenario, VehicleClass
from solver.model.street_edits.edits import HOMES_KEYS, KG_KEYS
from solver.model.streets import Streets
from solver.model.validation import suggest
from solver.model.work import Budget, Watch
from solver.routing.problem_builder import ProblemBuilder
from solver.search.engine import prepare_travel
from solver.search.problem import Problem
from solver.search.travel.times import TravelTable
from solver.search.warm_up import warm_up

#: The keys of a street's edit that are about household waste.
_WASTE_KEYS = (
    *KG_KEYS,
    *HOMES_KEYS,
    "kg_covers",
    "collect",
    "by_hand",
    "sides",
    "collect_min",
    "collected_by",
)
#: The keys of a scenario that hold for any vehicle.
_SHARED_KEYS = {"name", "driving_side", "start", "grace_min", "depot_start_min", "depot_end_min", "breaks"}
_SHARED_KEYS |= {"depot", "landfills", "turns", "reserve", "container_reach_m"}


def truck_of(scenario: Scenario, name: str | None) -> VehicleClass:
    """The vehicle class of that name; for None, the first of which the town has any."""
    trucks = scenario.vehicle_classes
    if name is None:
        return next((truck for truck in trucks if truck.count != 0), trucks[0])
    if name not in scenario.class_names:
        raise InputError(f'There is no truck type "{name}". {suggest(name, scenario.class_names)}')
    return trucks[scenario.class_names.index(name)]


def scenario_without_waste(scenario: Scenario, truck: VehicleClass, **changes: Any) -> Scenario:
    """The scenario with this truck alone, and of the edits only those that bear on driving."""
    idle = {"start_load_kg": 0, "overnight": False, "no_collect": (), "collect_only": ()}
    fleet = [
        truck.replace(**idle) if other.name == truck.name else other.replace(count=0, **idle)
        for other in scenario.vehicle_classes
    ]
    rows = [row.model_copy(update=dict.fromkeys(_WASTE_KEYS)) for row in scenario.edits.streets]
    edits = scenario.edits.replace(streets=[row for row in rows if row.changes], area=())
    kept = {key: value for key, value in scenario if key in _SHARED_KEYS}
    return Scenario.from_dict(kept | {"vehicle_classes": fleet, "edits": edits} | changes)


def streets_without_homes(streets: Streets, kerbs: Collection[tuple[str, Kerb]] = ()) -> Streets:
    """The streets with one stop on each of these kerbs, and no other."""
    own = (
        replace(one, homes_left=int((one.id, "left") in kerbs), homes_right=int((one.id, "right") in kerbs))
        for one in streets.streets
    )
    return replace(streets, streets=tuple(own))


def build_problem(scenario: Scenario, streets: Streets, watch: Watch) -> tuple[ProblemBuilder, Problem]:
    """Build the routing problem, with the search compiled and the travel times worked out."""
    builder = ProblemBuilder(scenario, streets)
    problem = builder.problem(scenario)
    warm_up(watch)
    if problem.tasks:
        prepare_travel(problem, Budget(iterations=1), watch)
    return builder, problem


def modes_by_task(problem: Problem, tasks: np.ndarray) -> list[np.ndarray]:
    return [np.arange(*problem.first_mode[task : task + 2]) for task in tasks]


def time_matrix(table: TravelTable, modes: np.ndarray) -> np.ndarray:
    """The travel times between these modes on the first network, as [mode, mode]."""
    return table.times[0][np.ix_(table.rows[modes], table.columns[modes])]


def least_task_times(times: np.ndarray, firsts: np.ndarray) -> np.ndarray:
    """The times as [task, task], by whichever modes are quickest. `firsts` is where each task's modes begin."""
    return np.minimum.reduceat(np.minimum.reduceat(times, firsts, axis=0), firsts, axis=1)
