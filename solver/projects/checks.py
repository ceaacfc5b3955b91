"""Check stored streets, plans and sweeps as they are read, beyond their types.

Each `check_` function is a pydantic validator: it returns what it was given, or raises ValueError.
`info.context` is the project's `PartCache`, which remembers each outcome: many records share the same parts.
"""

import math
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from solver import services
from solver.model.plan import Plan
from solver.model.scenario import Scenario
from solver.model.streets import Street, Streets
from solver.projects.sweep_record import SweepRecord
from solver.routing.checker import check_plan
from solver.services.run import Run
from solver.studies.options.origin import SweptValues

if TYPE_CHECKING:
    from solver.projects.record import ResultRecord

#: What inconsistent data raises in code that was written for sound data.
_BAD_DATA_ERRORS = (LookupError, TypeError, AttributeError, ArithmeticError, StopIteration)
_REFERENCE_KEYS = {"barges": {"whole_tugs", "whole_s"}, "sweepers": {"least_deadhead_s"}}


def plan_fault(scenario: Scenario, streets: Streets, plan: Plan) -> str:
    """The first reason why a stored plan cannot be used; empty if it passes the checker."""
    # No comparison with NaN is true, so it would pass for any figure.
    if not math.isfinite(plan.kg + plan.metres + plan.unserved_kg):
        return "One of its figures is not a number."
    try:
        return next(iter(check_plan(scenario, streets, plan)), "")
    except _BAD_DATA_ERRORS:
        return "It does not belong to these streets."


def check_streets(streets: Streets, info: Any) -> Streets:
    if not info.context.once(_is_sound_map, streets):
        raise ValueError("it is damaged")
    return streets


def check_result(record: "ResultRecord", info: Any) -> "ResultRecord":
    """Its plan passes the checker, and so does each plan that shows a fix or the room to grow."""
    if any(len(test.outcome.shifts) != len(record.plan.shifts) for test in record.tests):
        raise ValueError("its stress test is of another plan")
    fit = record.fit
    planned: list[Any] = [record, fit, *fit.fixes, *fit.headroom] if fit else [record]
    for one in planned:
        if fault := info.context.once(plan_fault, one.scenario, record.streets, one.plan):
            raise ValueError(f"it does not pass the check of its routes. {fault.removesuffix('.')}")
    return record


def check_run(run: Run, info: Any) -> Run:
    def is_sound(*_: object) -> bool:  # a run is made anew at each reading, so it is known by its parts
        try:
            return _REFERENCE_KEYS.get(run.key, set()) <= run.reference.keys() and not services.check(run)
        except _BAD_DATA_ERRORS:
            return False

    if not info.context.once(is_sound, run.services, run.scenario, run.streets, run.plan):
        raise ValueError("it does not pass the check of its routes")
    return run


def check_swept_values(change: SweptValues) -> SweptValues:
    try:
        for kind, value in zip(change.kinds, change.values, strict=True):
            kind.apply(change.scenario, value)
    except _BAD_DATA_ERRORS:
        raise ValueError("it is damaged") from None
    return change


def check_sweep(record: SweepRecord) -> SweepRecord:
    """A sweep that has lost a point counts as stopped early, so that nothing is read into the gap."""
    outline, points = record.outline, (*record.points, *record.break_evens)
    if not record.points:
        raise ValueError("none of its plans can be read")
    if not all(point.result.change for point in points):
        raise ValueError("it is damaged")
    try:
        for point in points:
            outline.label(point.values)
    except _BAD_DATA_ERRORS:
        raise ValueError("it is damaged") from None
    return record if len(record.points) == outline.wanted else replace(record, finished=False, break_evens=())


def _is_sound_map(streets: Streets) -> bool:
    return (
        0 < len(streets.streets) == len(streets.by_id)
        and all(map(_is_sound_street, streets.streets))
        and all(arc.street in streets.by_id for ban in streets.turn_bans for arc in ban.arcs)
    )


def _is_sound_street(street: Street) -> bool:
    return (
        2 <= len(street.nodes) == len(street.points)
        and all(abs(lat) <= 90 and abs(lon) <= 360 for lat, lon in street.points)
        and all(0 <= value < math.inf for value in (street.metres, street.homes_left, street.homes_right))
        and 0 < street.speed_kmh < math.inf
    )
