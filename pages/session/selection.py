"""What is in hand on a screen, such as the streets that are selected. It is not saved."""

from collections.abc import Callable
from typing import Any

from pages.session.cache import cached_for
from pages.session.project import Project
from pages.session.state import Workspace
from solver.model.street_edits.edits import Edits


def screen_selection(project: Project, screen: str) -> dict[str, Any]:
    """It is cleared when the streets are replaced."""
    held = cached_for(project, f"desk of {screen}", dict)
    if held.get("streets") is not project.town.streets:
        held.clear()
        held["streets"] = project.town.streets
    return held


def edit(workspace: Workspace, label: str, change: Callable[[Edits], Edits]) -> None:
    """Change the street edits as one step that can be undone, or say why not."""
    project = workspace.project

    def apply() -> None:
        with project.changing(label):
            project.scenario = project.scenario.replace(edits=change(project.scenario.edits))

    workspace.attempt(apply)
