"""Between a project as the screens change it, and the record of it that is stored."""

from collections.abc import Mapping
from dataclasses import astuple
from typing import Any

from pages.session.contents import MethodResult, TownMap
from pages.session.edits import Refusal
from pages.session.project import Project
from pages.session.saved_sweep import SavedSweep
from solver.model.rounds import Locks
from solver.model.units import Unit
from solver.projects import record as stored
from solver.projects.migrations import with_current_rounds
from solver.projects.record import ProjectRecord, ResultRecord, StudyRecord
from solver.services.run import Run
from solver.studies.fit import Fit, Fix, Headroom
from solver.studies.options.option import Option
from solver.studies.options.origin import AppliedFix, Origin, SweptValues
from solver.studies.sweep import BreakEven, Sweep

#: Fields that a project and its record hold in the same form.
_ALIKE = ("scenario", "example", "services", "today", "given_title", "presented", "sensitivities", "later")


def record_of(project: Project) -> ProjectRecord:
    """Cheap, since it shares every big value."""
    with project.lock:
        return _record(project)


def _record(project: Project) -> ProjectRecord:
    town = project.town
    return ProjectRecord(
        town=stored.TownRecord(town.name, town.streets, town.area),
        refusals=tuple(
            stored.InvalidEntryRecord(
                address, one.label, one.value, astuple(one.unit) if one.unit else None, one.reason
            )
            for address, one in project.refusals.items()
        ),
        result=_result_record(project.result) if project.result else None,
        opened=_result_record(project.opened) if project.opened else None,
        studies=tuple(map(_study_record, project.studies)),
        candidates=tuple(project.candidates),
        saved=tuple(
            stored.SavedRecord(one.name, _result_record(one), one.scenario, one is project.baseline)
            for one in project.saved
        ),
        attempts=tuple(
            stored.AttemptRecord(
                one.method, _result_record(one.result) if one.result else None, one.seconds, one.declined
            )
            for one in project.attempts
        ),
        runs=tuple(stored.RunRecord(**vars(run)) for run in project.runs),
        limit_runs=tuple(stored.RunRecord(**vars(run)) for run in project.limit_runs),
        choices=dict(project.choices),
        **{key: getattr(project, key) for key in _ALIKE},
    )


def project_of(record: ProjectRecord) -> Project:
    project = Project(TownMap(**vars(record.town)), record.scenario)
    put_into(project, vars(with_current_rounds(record)))
    return project


def put_into(project: Project, values: Mapping[str, Any]) -> None:
    """Replace the project's fields with these fields of a record. That is no step to undo, and needs no save."""
    with project.changing(None, save=False):
        _put_into(project, values)


def _put_into(project: Project, values: Mapping[str, Any]) -> None:
    results = _Results()
    for key, value in values.items():
        match key:
            case "town":
                project.town = TownMap(**vars(value))
            case "refusals":
                project.refusals = {
                    one.address: Refusal(one.label, one.value, one.unit and Unit(*one.unit), one.reason)
                    for one in value
                }
            case "result" | "opened":
                setattr(project, key, value and results.of(value))
            case "studies":
                project.studies = tuple(map(results.study, value))
            case "saved":
                project.saved = tuple(results.of(one.result).version(one.scenario, one.name) for one in value)
                pinned = (saved for saved, one in zip(project.saved, value, strict=True) if one.is_baseline)
                project.baseline = next(pinned, None)
            case "attempts":
                project.attempts = tuple(
                    MethodResult(one.method, one.result and results.of(one.result), one.seconds, one.declined)
                    for one in value
                )
            case "runs" | "limit_runs":
                setattr(project, key, tuple(Run(**vars(one)) for one in value))
            case _:
                setattr(project, key, value)
    if not isinstance(project.presented, str):  # an older project names the sweep by what it varies
        project.presented = next((one.key for one in project.studies if one.subject == project.presented), "")


def _result_record(result: Option) -> ResultRecord:
    origin, fit = result.origin, result.workings.fit
    return ResultRecord(
        result.workings.scenario,
        result.streets,
        result.plan,
        change=_change_record(origin.change),
        tests=tuple(stored.StressRecord(*test) for test in list(result.workings.tests.items())),
        fit=stored.FitRecord(
            fit.scenario,
            fit.plan,
            tuple(stored.FixRecord(**vars(fix)) for fix in fit.fixes),
            tuple(stored.HeadroomRecord(**vars(room)) for room in fit.headroom),
            fit.finished,
        )
        if fit
        else None,
        locks=origin.locks if origin.locks != Locks() else None,
        revised=origin.revised,
        rounds=origin.rounds or None,
        asked=origin.asked,
        earlier=origin.earlier,
    )


def _change_record(
    change: SweptValues | AppliedFix | None,
) -> stored.SweepPointRecord | stored.AppliedFixRecord | None:
    if isinstance(change, SweptValues):
        return stored.SweepPointRecord(change.scenario, change.subject, change.values)
    return stored.AppliedFixRecord(change.scenario, change.kind, change.phrase) if change else None


def _change_of(
    record: stored.SweepPointRecord | stored.AppliedFixRecord | None,
) -> SweptValues | AppliedFix | None:
    if isinstance(record, stored.SweepPointRecord):
        return SweptValues(record.scenario, record.subject, record.values)
    return AppliedFix(record.scenario, record.kind, record.phrase) if record else None


def _study_record(study: SavedSweep) -> StudyRecord:
    sweep = study.sweep
    return StudyRecord(
        sweep.scenario,
        sweep.axes,
        tuple(stored.PointRecord(point.values, _result_record(point)) for point in sweep.points),
        tuple(
            stored.BreakEvenRecord(found.point.values, _result_record(found.point), found.proven, found.gaps)
            for found in sweep.break_evens
        ),
        sweep.finished,
        study.name,
        study.made,
    )


class _Results:
    """Makes one option of records that are the same, as of a plan that is both in Routes and saved."""

    def __init__(self) -> None:
        self._made: list[tuple[ResultRecord, Option]] = []

    def of(self, record: ResultRecord) -> Option:
        for other, option in self._made:
            if other.plan is record.plan and other == record:
                return option
        change = _change_of(record.change)
        option = Option(
            record.scenario,
            record.plan,
            values=change.values if isinstance(change, SweptValues) else (),
            streets=record.streets,
            origin=Origin(
                change,
                locks=record.locks or Locks(),
                revised=record.revised,
                rounds=record.rounds or (),
                asked=record.asked,
                earlier=record.earlier,
            ),
        )
        option.workings.tests.update((test.settings, test.outcome) for test in record.tests)
        if fit := record.fit:
            option.workings.fit = Fit(
                fit.scenario,
                fit.plan,
                tuple(Fix(**vars(fix)) for fix in fit.fixes),
                tuple(Headroom(**vars(room)) for room in fit.headroom),
                fit.finished,
            )
        self._made.append((record, option))
        return option

    def study(self, record: StudyRecord) -> SavedSweep:
        points = tuple(self.of(one.result) for one in record.points)
        found = tuple(BreakEven(self.of(one.result), one.proven, one.gaps) for one in record.break_evens)
        return SavedSweep(
            Sweep(record.scenario, record.axes, points, found, record.finished), record.made, record.name
        )
