"""Plans written out move by move, legal or not, with the figures filled in."""

from solver.model.plan import Junctions, LowerBound, Plan, Shift, Step, Unserved
from tests.routing.reference import Rules, fleet_rules, whole_tasks
from tests.towns import arcs_through

_KERBS = {"L": "left", "R": "right", "B": "both"}


def plan_by_hand(scenario, streets, *routes, depot=1):
    """One shift for each route, with all other waste unserved. The scenario has no depot time or break.

    In "2 3B 1R unload" the truck drives from the depot to junction 2, collects both kerbs on its way to 3
    and the right one on its way to 1, and unloads. "3B/2" collects one of two equal visits.
    """
    junctions = Junctions(depot, (depot,))
    fleet = fleet_rules(scenario, streets, junctions)
    shifts = tuple(
        Shift(1, truck, fleet[0].vehicle.name, tuple(_steps(fleet[0], route)))
        for truck, route in enumerate(routes, 1)
    )
    steps = [step for shift in shifts for step in shift.steps if step.kind == "collect"]
    unserved = []
    for task in whole_tasks(fleet):
        if not any(step.street == task.street and "both" in (step.kerb, task.kerb) for step in steps):
            kg = task.kg - sum(step.kg for step in steps if (step.street, step.kerb) == task[2:4])
            way = streets.by_id[task.street].way
            unserved += [Unserved(kg, "fleet", "No time.", "", task.street, way, task.kerb)] * (kg > 0)
    return Plan(shifts, tuple(unserved), junctions, fleet[0].side, LowerBound(0, 0, 0))


def _steps(rules: Rules, route):
    here, last, load = rules.junctions.depot, None, 0
    for word in route.split():
        if word == "unload":
            yield Step("unload", 1200, kg=load, name="Depot", junction=here)
            last, load = None, 0
            continue
        move, _, visits = word.partition("/")
        kerb, there = _KERBS.get(move[-1]), int(move.rstrip("LRB"))
        (arc,) = arcs_through(rules.streets.streets, (here, there))
        street = rules.streets.by_id[arc.street]
        homes = {"left": street.homes_left, "right": street.homes_right, "both": street.homes, None: 0}[kerb]
        stops = homes / int(visits or 1)
        turn_s = rules.turn_s(last, arc) if last else 0
        yield Step(
            "collect" if kerb else "drive",
            turn_s + rules.street_s(arc, stops if kerb else None),
            metres=street.metres,
            kg=10 * stops,
            name=street.name,
            street=street.id,
            way=street.way,
            nodes=rules.nodes(arc),
            forward=arc.forward,
            turn_s=turn_s,
            kerb=kerb,
            stops=stops,
        )
        here, last, load = there, arc, load + 10 * stops
