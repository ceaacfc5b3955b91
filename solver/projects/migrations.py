"""Bring today's routes up to date where an older Kerbline stored them.

It let their overruns through by adding to the set-up's grace, and knew their weekdays only by number.
"""

from dataclasses import replace

from solver.model.plan import Plan
from solver.model.scenario import Scenario
from solver.model.today import Today
from solver.projects.record import ProjectRecord, ResultRecord, SavedRecord
from solver.revising.round_matching import todays_weekdays
from solver.revising.sequencing import without_added_grace


def with_current_rounds(record: ProjectRecord) -> ProjectRecord:
    """Migrate the record. Routes stay as they are; a stress test that allowed the added grace is dropped."""
    # With one day in the set-up, the weekdays are numbered as they were then: only those that are named count.
    weekdays = dict(enumerate(todays_weekdays(record.today or Today(), Scenario()), 1))
    plans: dict[int, Plan] = {}  # so that a plan that is both in Routes and saved stays one

    def result(old: ResultRecord) -> ResultRecord:
        if not old.plan.is_todays or old.plan.as_given:
            return old
        scenario, plan, tests = old.scenario, old.plan, old.tests
        if old.asked and scenario.grace_min > old.asked.grace_min:
            (scenario, plan), tests = without_added_grace(old.asked, scenario, plan), ()
        if weekdays:
            shifts = (
                replace(shift, weekday=shift.weekday or weekdays.get(shift.day, "")) for shift in plan.shifts
            )
            plan = replace(plan, shifts=tuple(shifts))
        if plan == old.plan:
            return old
        return replace(
            old, scenario=scenario, plan=plans.setdefault(id(old.plan), plan), tests=tests, fit=None
        )

    def saved(old: SavedRecord) -> SavedRecord:
        if (new := result(old.result)) is old.result:
            return old
        return replace(old, result=new, scenario=old.scenario.replace(grace_min=new.scenario.grace_min))

    return replace(
        record,
        result=record.result and result(record.result),
        opened=record.opened and result(record.opened),
        saved=tuple(map(saved, record.saved)),
    )
