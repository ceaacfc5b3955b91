"""What must hold of a project that is read, beyond its types. Each check raises ValueError."""

import math
from dataclasses import replace
from typing import Any

from pydantic import ValidationInfo

from solver import services
from solver.model.plan import Plan
from solver.model.scenario import Scenario
from solver.model.streets import Street, Streets
from solver.routing.checker import check_plan
from solver.services.run import Run
from solver.studies.kinds import find_kind
from solver.studies.sweep import Sweep

#: What values that make no sense together raise in code that was written for sound ones.
_NONSENSE = (LookupError, TypeError, AttributeError, ArithmeticError, StopIteration)


def streets(town: Streets, info: ValidationInfo) -> Streets:
    def is_sound() -> bool:
        return (
            0 < len(town.streets) == len(town.by_id)
            and all(map(_is_a_street, town.streets))
            and all(arc.street in town.by_id for ban in town.turn_bans for arc in ban.arcs)
        )

    if not _once(info, is_sound, town):
        raise ValueError("it is damaged")
    return town


def result(record: Any, info: ValidationInfo) -> Any:
    """Its plan passes the checker, and so does each plan that shows a fix or the room to grow."""
    if any(len(test.outcome.shifts) != len(record.plan.shifts) for test in record.tests):
        raise ValueError("its stress test is of another plan")
    fit = record.fit
    for one in (record, *((fit, *fit.fixes, *fit.headroom) if fit else ())):
        if fault := _fault(info, one.scenario, record.streets, one.plan):
            raise ValueError(f"it does not pass the check of its routes. {fault.removesuffix('.')}")
    return record


def run(record: Any, info: ValidationInfo) -> Any:
    def is_sound() -> bool:
        wanted = {"barges": {"whole_tugs", "whole_s"}, "sweepers": {"least_deadhead_s"}}.get(
            record.key, set()
        )
        try:
            return wanted <= {*record.beside} and not services.check(Run(**vars(record)))
        except _NONSENSE:
            return False

    if not _once(info, is_sound, record.services, record.scenario, record.streets, record.plan):
        raise ValueError("it does not pass the check of its routes")
    return record


def change(origin: Any) -> Any:
    if origin.made_by == "sweep":
        try:
            for subject, value in zip(origin.subject, origin.values, strict=True):
                find_kind(origin.scenario, *subject).apply(origin.scenario, value)
        except _NONSENSE:
            raise ValueError("it is damaged") from None
    return origin


def study(record: Any) -> Any:
    """One that has lost a point counts as stopped early, so that nothing is read into the gap."""
    sweep = Sweep(record.scenario, record.axes)
    points = (*record.points, *record.break_evens)
    if not record.points or not all(point.result.change for point in points):
        raise ValueError("none of its plans can be read" if not record.points else "it is damaged")
    try:
        for point in points:
            sweep.label(point.values)
    except _NONSENSE:
        raise ValueError("it is damaged") from None
    whole = len(record.points) == sweep.wanted
    return record if whole else replace(record, finished=False, break_evens=())


def _is_a_street(street: Street) -> bool:
    return (
        2 <= len(street.nodes) == len(street.points)
        and all(abs(lat) <= 90 and abs(lon) <= 360 for lat, lon in street.points)
        and all(0 <= value < math.inf for value in (street.metres, street.homes_left, street.homes_right))
        and 0 < street.speed_kmh < math.inf
    )


def _fault(info: ValidationInfo, scenario: Scenario, town: Streets, plan: Plan) -> str:
    def first() -> str:
        # No comparison with NaN is true, so it would pass for any figure.
        if not math.isfinite(plan.kg + plan.metres + plan.unserved_kg):
            return "One of its figures is not a number."
        try:
            return next(iter(check_plan(scenario, town, plan)), "")
        except _NONSENSE:
            return "It does not belong to these streets."

    return _once(info, first, scenario, town, plan)


def _once(info: ValidationInfo, make: Any, *parts: object) -> Any:
    assert info.context
    return info.context.once(make, *parts)
