"""Between a project as the screens change it, and the record of it that is stored."""

from collections.abc import Mapping
from dataclasses import astuple
from typing import Any

from pages.parts.units import Unit
from pages.session.changes import Change
from pages.session.edits import Refusal
from pages.session.project import Project, Town
from pages.session.results import Attempt, Result, Saved, Study
from solver.files.projects import record as stored
from solver.files.projects.record import ProjectRecord, ResultRecord, StudyRecord
from solver.model.rounds import Locks
from solver.services.run import Run
from solver.studies.fit import Fit, Fix, Headroom
from solver.studies.sweep import BreakEven, Sweep, SweepPoint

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
            stored.HeldRecord(
                address, one.label, one.value, astuple(one.unit) if one.unit else None, one.reason
            )
            for address, one in project.refusals.items()
        ),
        result=_result_record(project.result) if project.result else None,
        opened=_result_record(project.opened) if project.opened else None,
        studies=tuple(map(_study_record, project.studies.values())),
        candidates=tuple(project.candidates),
        saved=tuple(
            stored.SavedRecord(one.name, _result_record(one.result), one.scenario, one is project.baseline)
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
    project = Project(Town(**vars(record.town)), record.scenario)
    put_into(project, vars(record))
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
                project.town = Town(**vars(value))
            case "refusals":
                project.refusals = {
                    one.address: Refusal(one.label, one.value, one.unit and Unit(*one.unit), one.reason)
                    for one in value
                }
            case "result" | "opened":
                setattr(project, key, value and results.of(value))
            case "studies":
                project.studies = {study.subject: study for study in map(results.study, value)}
            case "saved":
                project.saved = tuple(Saved(one.name, results.of(one.result), one.scenario) for one in value)
                pinned = (saved for saved, one in zip(project.saved, value, strict=True) if one.is_baseline)
                project.baseline = next(pinned, None)
            case "attempts":
                project.attempts = tuple(
                    Attempt(one.method, one.result and results.of(one.result), one.seconds, one.declined)
                    for one in value
                )
            case "runs" | "limit_runs":
                setattr(project, key, tuple(Run(**vars(one)) for one in value))
            case _:
                setattr(project, key, value)


def _result_record(result: Result) -> ResultRecord:
    fit = result.fit
    return ResultRecord(
        result.scenario,
        result.streets,
        result.plan,
        change=result.change.origin if result.change else None,
        tests=tuple(stored.StressRecord(*test) for test in list(result.tests.items())),
        fit=stored.FitRecord(
            fit.scenario,
            fit.plan,
            tuple(stored.FixRecord(**vars(fix)) for fix in fit.fixes),
            tuple(stored.HeadroomRecord(**vars(room)) for room in fit.headroom),
            fit.finished,
        )
        if fit
        else None,
        locks=result.locks if result.locks != Locks() else None,
        revised=result.revised,
        rounds=result.rounds or None,
        asked=result.asked,
        earlier=result.earlier,
    )


def _study_record(study: Study) -> StudyRecord:
    sweep = study.sweep
    return StudyRecord(
        sweep.scenario,
        sweep.axes,
        tuple(
            stored.PointRecord(point.values, _result_record(result))
            for point, result in zip(sweep.points, study.results, strict=True)
        ),
        tuple(
            stored.BreakEvenRecord(found.point.values, _result_record(result), found.proven, found.gaps)
            for found, result in study.break_evens
        ),
        sweep.finished,
    )


class _Results:
    """Makes one result of records that are the same, as of a plan that is both in Routes and saved."""

    def __init__(self) -> None:
        self._made: list[tuple[ResultRecord, Result]] = []

    def of(self, record: ResultRecord) -> Result:
        for other, result in self._made:
            if other.plan is record.plan and other == record:
                return result
        fit = record.fit
        result = Result(
            record.scenario,
            record.streets,
            record.plan,
            change=Change(record.change) if record.change else None,
            tests={test.settings: test.outcome for test in record.tests},
            fit=Fit(
                fit.scenario,
                fit.plan,
                tuple(Fix(**vars(fix)) for fix in fit.fixes),
                tuple(Headroom(**vars(room)) for room in fit.headroom),
                fit.finished,
            )
            if fit
            else None,
            locks=record.locks or Locks(),
            revised=record.revised,
            rounds=record.rounds or (),
            asked=record.asked,
            earlier=record.earlier,
        )
        self._made.append((record, result))
        return result

    def study(self, record: StudyRecord) -> Study:
        def point(one: stored.PointRecord) -> SweepPoint:
            return SweepPoint(one.result.scenario, one.result.plan, one.values)

        found = tuple(BreakEven(point(one), one.proven, one.gaps) for one in record.break_evens)
        sweep = Sweep(record.scenario, record.axes, tuple(map(point, record.points)), found, record.finished)
        study = Study(sweep, record.points[0].result.streets)
        study.results = [self.of(one.result) for one in record.points]
        study.break_evens = [
            (even, self.of(one.result)) for even, one in zip(found, record.break_evens, strict=True)
        ]
        return study
