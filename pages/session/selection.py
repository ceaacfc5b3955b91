"""Hold what is selected on an editing screen, which is not saved, and apply edits to the streets."""

from collections.abc import Callable
from typing import Any

from pages.session.cache import cached_for
from pages.session.project import Project
from pages.session.state import Workspace
from solver.model.street_edits.edits import Edits


def screen_selection(project: Project, screen: str) -> dict[str, Any]:
    """A screen's own scratch values for this project. They are cleared when the streets are replaced."""
    return cached_for(project, f"selection of {screen}", dict, inputs=project.town.streets)


def edit(workspace: Workspace, label: str, change: Callable[[Edits], Edits]) -> None:
    """Change the street edits as one step that can be undone, or say why not."""
    project = workspace.project

    def apply() -> None:
        with project.changing(label):
            project.scenario = project.scenario.replace(edits=change(project.scenario.edits))

    workspace.attempt(apply)
