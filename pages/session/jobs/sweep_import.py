"""Import a sweep from a .kerbline file that a script or an earlier Kerbline left in the data folder, or delete it."""

from dataclasses import replace
from functools import partial
from typing import TypeVar

from pages.session.jobs import solving
from pages.session.project import Project
from pages.session.saved_sweep import SavedSweep
from pages.session.state import Workspace
from solver.files.kept import KeptSweep, read_sweep
from solver.model.errors import InputError
from solver.model.work import Progress, Watch
from solver.studies.options.option import Option
from solver.studies.sweep import Sweep

_HasScenario = TypeVar("_HasScenario", Sweep, Option)


def is_imported(project: Project, kept: KeptSweep) -> bool:
    """Whether the project has a sweep that asked for the same, and came as far."""
    outline = _with_map_file_of(project, kept.outline)
    return any(
        study.asks_the_same_as(outline) and len(study.sweep.points) >= kept.points
        for study in project.studies
    )


def start_adding(workspace: Workspace, kept: KeptSweep) -> None:
    """Add the file's sweep to the project. The set-up, the plan and the file stay as they are."""
    project, streets = workspace.project, workspace.project.town.streets

    def work(watch: Watch) -> SavedSweep:
        watch.report(Progress("Checking the plans again"))
        sweep = read_sweep(kept.path, streets).map_points(partial(_with_map_file_of, project))
        study = SavedSweep.of(_with_map_file_of(project, sweep), streets, kept.saved)
        solving.run_tests(study.options, watch)
        return study

    workspace.start("kept", work, project.keep_study, "adding the sweep")


def erase(kept: KeptSweep) -> None:
    try:
        kept.path.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"The file cannot be deleted: {error.strerror}.") from None


def _with_map_file_of(project: Project, item: _HasScenario) -> _HasScenario:
    """The streets are the same, so the name of the file that they were read from is no difference."""
    return replace(item, scenario=item.scenario.model_copy(update={"streets": project.scenario.streets}))
