"""Write a plan as plan.json. Every key is written out here, so that no field's name is part of the format."""

import json
from typing import Any

from solver.model.plan import Plan, Shift, Stand, Step, Unserved

FORMAT = 1


def plan_json(plan: Plan) -> str:
    """One step to a line, so that a city's plan stays small and two plans can be compared line by line."""
    bound, sites = plan.lower_bound, plan.junctions
    head = {
        "format": FORMAT,
        "trucks": plan.trucks,
        "trips": plan.trips,
        "seconds": plan.seconds,
        "metres": _rounded(plan.metres),
        "kg": _rounded(plan.kg),
        "unserved_kg": _rounded(plan.unserved_kg),
        "lower_bound": {"shifts": bound.shifts, "trucks": bound.trucks, "seconds": bound.seconds},
        "driving_side": plan.driving_side,
        "junctions": {"depot": sites.depot, "landfills": sites.landfills, "waste": sites.waste},
        "notes": plan.notes,
        "method": plan.method,
    }
    if plan.stopped:
        head["stopped"] = True
    if plan.shortest_seconds is not None:
        head["shortest_seconds"] = plan.shortest_seconds
    members = [f"{_json(key)}: {_json(value)}" for key, value in head.items()]
    members.append(f'"shifts": {_list([_shift(shift) for shift in plan.shifts], "  ")}')
    members.append(f'"unserved": {_list([_unserved(item) for item in plan.unserved], "  ")}')
    return "{" + ",\n ".join(members) + "}\n"


def _shift(shift: Shift) -> str:
    head = {
        "day": shift.day,
        "truck": shift.truck,
        "vehicle_class": shift.vehicle_class,
        "seconds": shift.seconds,
        "metres": _rounded(shift.metres),
        "kg": _rounded(shift.kg),
    }
    optional = {
        "kept_kg": shift.kept_kg,
        "name": shift.name,
        "crew": shift.crew,
        "weekday": shift.weekday,
        "overrun_s": shift.overrun_s,
    }
    head |= {key: value for key, value in optional.items() if value}
    if shift.leaves_s is not None:
        head["leaves_s"] = shift.leaves_s
    steps = _list([_step(step) for step in shift.steps], "    ")
    return f'{_json(head).removesuffix("}")}, "steps": {steps}}}'


def _step(step: Step) -> str:
    entry: dict[str, Any] = {
        "kind": step.kind,
        "seconds": step.seconds,
        "metres": _rounded(step.metres),
        "kg": _rounded(step.kg),
    }
    if step.street is not None:
        entry |= {"street": step.street, "name": step.name, "way": step.way, "nodes": step.nodes}
        entry |= {"forward": step.forward, "turn_s": step.turn_s}
    elif step.name:
        entry["name"] = step.name
    if step.junction is not None:
        entry["junction"] = step.junction
    if step.kerb:
        entry["kerb"] = step.kerb
    if step.kind == "collect":
        entry["stops"] = _rounded(step.stops)
    if step.carried_from:
        entry |= {"carried_from": step.carried_from, "walk_s": step.walk_s}
    if step.stand:
        entry |= {"forward": step.forward, "stand": _stand(step.stand)}
    if step.set_time:
        entry["set_time"] = True
    return _json(entry)


def _unserved(item: Unserved) -> str:
    entry = {"street": item.street, "way": item.way, "kg": _rounded(item.kg), "cause": item.cause}
    entry |= {"reason": item.reason, "name": item.name, "kerb": item.kerb, "junction": item.junction}
    return _json(entry | {"stand": _stand(item.stand) if item.stand else None})


def _stand(stand: Stand) -> dict[str, Any]:
    entry = {"container": stand.container, "street": stand.street, "along_m": stand.along_m}
    return entry | {"kerb": stand.kerb, "at": stand.at, "away_m": stand.away_m}


def _list(rows: list[str], indent: str) -> str:
    return "[" + ",".join(f"\n{indent}{row}" for row in rows) + "]"


def _rounded(number: float) -> float:
    return round(float(number), 3)


def _json(value: Any) -> str:
    # Letters beyond ASCII are escaped, so that the file reads the same in any code page.
    return json.dumps(value, allow_nan=False)
