"""Start the background sensitivity analysis of the recommendation on screen, or look up its stored result."""

from dataclasses import dataclass
from functools import cached_property

from pages.session.jobs import solving
from pages.session.jobs.job import Job, SideJob
from pages.session.project import Project
from pages.session.state import Workspace
from solver.files.reports.sensitivity import inputs_digest
from solver.launch import wait_for_compiler
from solver.model.streets import Streets
from solver.model.work import Watch
from solver.projects.record import SensitivityRecord
from solver.studies.advice.recommendation import Recommendation
from solver.studies.options.option import Option
from solver.studies.sensitivity import how_sure

_MOST_KEPT = 12


@dataclass(frozen=True, eq=False)
class SensitivityRequest:
    """A recommendation to test, with the baseline that it was made against and the map of its choice."""

    recommendation: Recommendation
    baseline: Option | None
    streets: Streets

    @cached_property
    def inputs(self) -> str:
        return inputs_digest(self.recommendation, self.baseline, self.streets)


def stored_outcome(project: Project, request: SensitivityRequest) -> SensitivityRecord | None:
    return next((one for one in project.sensitivities if one.inputs == request.inputs), None)


def job_for(workspace: Workspace, request: SensitivityRequest) -> Job | None:
    """The side job for this request, whether it is running or has ended."""
    side = workspace.side_job
    return side.job if side and side.inputs == request.inputs else None


def start(workspace: Workspace, request: SensitivityRequest) -> None:
    """Start the side job, unless its outcome is known, it has begun, or other work has the computer."""
    project, budget = workspace.project, solving.budget_of(workspace)
    if stored_outcome(project, request) or job_for(workspace, request) or not solving.can_start(workspace):
        return

    def work(watch: Watch) -> None:
        wait_for_compiler(watch)
        found = how_sure(request.recommendation, request.baseline, request.streets, budget, watch)
        watch.raise_if_cancelled()
        others = [one for one in project.sensitivities if one.inputs != request.inputs]
        project.set_view(sensitivities=(*others, SensitivityRecord(request.inputs, found))[-_MOST_KEPT:])

    workspace.drop_side_job()
    workspace.side_job = SideJob(Job(project, "sensitivity", work), request.inputs, project.scenario)
