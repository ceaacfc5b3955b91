"""Convert between a `Project`, which the screens change, and the `ProjectRecord` that is stored."""

from collections.abc import Mapping
from dataclasses import astuple, fields, replace
from typing import Any

from pages.session.edits import InvalidEntry
from pages.session.project import Project
from pages.session.saved_sweep import SavedSweep
from solver.model.units import Unit
from solver.projects.migrations import with_current_rounds
from solver.projects.record import InvalidEntryRecord, MethodRecord, ProjectRecord, ResultRecord, SavedRecord
from solver.projects.sweep_record import SweepRecord
from solver.studies.methods import MethodOutcome
from solver.studies.options.option import Option


def record_of(project: Project) -> ProjectRecord:
    """Cheap, since the record shares every big value. Fields not named here have the same form in both."""
    store = ResultRecord.of
    with project.lock:
        return replace(
            ProjectRecord(**{field.name: getattr(project, field.name) for field in fields(ProjectRecord)}),
            refusals=tuple(
                InvalidEntryRecord(
                    at, one.label, one.value, astuple(one.unit) if one.unit else None, one.reason
                )
                for at, one in project.refusals.items()
            ),
            result=store(project.result) if project.result else None,
            opened=store(project.opened) if project.opened else None,
            studies=tuple(
                replace(SweepRecord.of(one.sweep, store), name=one.name, made=one.made)
                for one in project.studies
            ),
            saved=tuple(
                SavedRecord(one.name, store(one), one.scenario, one is project.baseline)
                for one in project.saved
            ),
            attempts=tuple(
                MethodRecord(one.method, store(one.result) if one.result else None, one.seconds, one.declined)
                for one in project.attempts
            ),
            choices=dict(project.choices),
        )


def project_of(record: ProjectRecord) -> Project:
    project = Project(record.town, record.scenario)
    put_into(project, vars(with_current_rounds(record)))
    return project


def put_into(project: Project, stored: Mapping[str, Any]) -> None:
    """Replace the project's fields with these fields of a record. That is no step to undo, and needs no save."""
    loaded: list[tuple[ResultRecord, Option]] = []

    def load(record: ResultRecord) -> Option:
        """Equal records become one option, as for a plan that is both in Routes and saved."""
        for other, option in loaded:
            if other.plan is record.plan and other == record:
                return option
        loaded.append((record, option := record.to_option()))
        return option

    with project.changing(None, save=False):
        for name, value in stored.items():
            match name:
                case "refusals":
                    value = {
                        one.address: InvalidEntry(
                            one.label, one.value, one.unit and Unit(*one.unit), one.reason
                        )
                        for one in value
                    }
                case "result" | "opened":
                    value = value and load(value)
                case "studies":
                    value = [
                        SavedSweep(one.to_sweep(lambda point: load(point.result)), one.made, one.name)
                        for one in value
                    ]
                case "saved":
                    pinned = next((one.name for one in value if one.is_baseline), None)
                    value = [load(one.result).version(one.scenario, one.name) for one in value]
                    project.baseline = next((one for one in value if one.name == pinned), None)
                case "attempts":
                    value = [
                        MethodOutcome(one.method, one.result and load(one.result), one.seconds, one.declined)
                        for one in value
                    ]
            setattr(project, name, value)
        if not isinstance(project.presented, str):  # an older project names the sweep by what it varies
            project.presented = next(
                (one.key for one in project.studies if one.subject == project.presented), ""
            )
