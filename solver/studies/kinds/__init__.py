"""The kinds of sweep, one for each thing that can vary. Each reads, applies and suggests its values."""

from solver.model.errors import InputError
from solver.model.scenario import Scenario
from solver.model.validation import suggest
from solver.studies.kinds.amounts import CollectionDays, FleetSize, Payload, ShiftLength, Tonnage
from solver.studies.kinds.kind import Axis, Kind, Place, Value
from solver.studies.kinds.sites import DepotSite, LandfillSite

__all__ = [
    "Axis",
    "CollectionDays",
    "FleetSize",
    "Kind",
    "Payload",
    "Place",
    "ShiftLength",
    "Tonnage",
    "Value",
    "find_kind",
    "kinds",
]


def kinds(scenario: Scenario) -> list[Kind]:
    """Every sweep that the scenario allows, shift length first."""
    return [
        ShiftLength(scenario),
        *(Payload(scenario, row.name) for row in scenario.vehicle_classes),
        Tonnage(scenario),
        FleetSize(scenario),
        CollectionDays(scenario),
        DepotSite(scenario),
        *(LandfillSite(scenario, name) for name in [row.name for row in scenario.landfills] or [""]),
    ]


def find_kind(scenario: Scenario, key: str, of: str = "") -> Kind:
    """The kind of sweep with this key. `of` may be left out if there is one landfill, or one class with trucks."""
    options = [kind for kind in kinds(scenario) if kind.key == key]
    if not options:
        keys = list(dict.fromkeys(kind.key for kind in kinds(scenario)))
        raise InputError(f'There is no sweep of "{key}". {suggest(key, keys)}')
    in_use = [row.name for row in scenario.vehicle_classes if row.count != 0]
    if key == "payload" and not of and len(in_use) == 1:
        of = in_use[0]
    names = [kind.of for kind in options if kind.of]
    if not of and len(options) > 1:
        raise InputError(f"Say whose {key} to vary: {', '.join(names)}.")
    chosen = [kind for kind in options if kind.of == of] or [
        kind for kind in options if of.casefold() in ("", kind.of.casefold())
    ]
    if not chosen:
        raise InputError(f'Nothing that has a {key} is named "{of}". {suggest(of, names) if names else ""}')
    return chosen[0]
