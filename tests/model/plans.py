"""Steps, shifts and plans with only the figures that a test needs. They follow no map."""

from solver.model.plan import Junctions, LowerBound, Plan, Shift, Step


def collect(kg=100, seconds=60, metres=0, street="s", **more):
    return Step("collect", seconds, metres, kg, street=street, **more)


def drive(seconds=10, metres=0):
    return Step("drive", seconds, metres, street="s")


def unload(kg=100, seconds=20):
    return Step("unload", seconds, kg=kg, name="Tip")


def shift(day=1, truck=1, *steps, vehicle_class="Rear loader", **names):
    return Shift(day, truck, vehicle_class, steps, **names)


def plan_of(*shifts, **more):
    return Plan(shifts, more.pop("unserved", ()), Junctions(1, (1,)), "right", LowerBound(0, 0, 0), **more)
