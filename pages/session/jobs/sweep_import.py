"""Sweeps that lie in the data folder as files, where a program or an earlier Kerbline has kept them."""

from dataclasses import replace

from pages.session.jobs import solving
from pages.session.project import Project
from pages.session.saved_sweep import SavedSweep
from pages.session.state import Workspace
from solver.files.kept import KeptSweep, kept_sweeps, read_sweep
from solver.model.errors import InputError
from solver.model.scenario import Scenario
from solver.model.work import Progress, Watch
from solver.studies.options.option import Option


def files(workspace: Workspace) -> list[KeptSweep]:
    """Those that were made on the project's map, newest first."""
    return kept_sweeps(workspace.project.town.streets, workspace.home)


def is_imported(project: Project, kept: KeptSweep) -> bool:
    """Whether the project has a sweep that asked for the same, and came as far."""
    outline = replace(kept.outline, scenario=_on_the_map_of(project, kept.outline.scenario))
    return any(
        study.asks_the_same_as(outline) and len(study.sweep.points) >= kept.points
        for study in project.studies
    )


def start_adding(workspace: Workspace, kept: KeptSweep) -> None:
    """The set-up, the plan and the file stay as they are."""
    project, streets = workspace.project, workspace.project.town.streets

    def work(watch: Watch) -> SavedSweep:
        watch.report(Progress("Checking the plans again"))
        sweep = read_sweep(kept.path, streets)
        sweep = replace(
            sweep,
            scenario=_on_the_map_of(project, sweep.scenario),
            points=tuple(map(moved, sweep.points)),
            break_evens=tuple(replace(found, point=moved(found.point)) for found in sweep.break_evens),
        )
        study = SavedSweep.of(sweep, streets, kept.saved)
        solving.run_tests_until_stopped(study.options, watch)
        return study

    def moved(point: Option) -> Option:
        return replace(point, scenario=_on_the_map_of(project, point.scenario))

    workspace.start("kept", work, project.keep_study, "adding the sweep")


def erase(kept: KeptSweep) -> None:
    try:
        kept.path.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"The file cannot be deleted: {error.strerror}.") from None


def _on_the_map_of(project: Project, scenario: Scenario) -> Scenario:
    """The streets are the same, so the name of the file that they were read from is no difference."""
    return scenario.model_copy(update={"streets": project.scenario.streets})
