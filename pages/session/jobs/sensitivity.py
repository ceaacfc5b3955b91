"""How sure the recommendation on screen is: found in the project, or else worked out in the background."""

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


def stored_outcome(project: Project, question: SensitivityRequest) -> SensitivityRecord | None:
    return next((one for one in project.sensitivities if one.inputs == question.inputs), None)


def job_for(workspace: Workspace, question: SensitivityRequest) -> Job | None:
    """The one that is running, or has ended."""
    side = workspace.side_job
    return side.job if side and side.inputs == question.inputs else None


def start(workspace: Workspace, question: SensitivityRequest) -> None:
    """Unless it is known or begun, or other work has the computer."""
    project, budget = workspace.project, solving.budget_of(workspace)
    if stored_outcome(project, question) or job_for(workspace, question) or not solving.can_start(workspace):
        return

    def work(watch: Watch) -> None:
        wait_for_compiler(watch)
        found = how_sure(question.recommendation, question.baseline, question.streets, budget, watch)
        watch.raise_if_cancelled()
        others = [one for one in project.sensitivities if one.inputs != question.inputs]
        project.set_view(sensitivities=(*others, SensitivityRecord(question.inputs, found))[-_MOST_KEPT:])

    workspace.drop_side_job()
    workspace.side_job = SideJob(Job("sensitivity", work, lambda _: None), question.inputs, project.scenario)
