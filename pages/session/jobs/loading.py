"""Load a town's streets in the background: by name, from a file, or Coimbra with the paper's figures."""

import tempfile
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from pages.session import examples
from pages.session.autosave import Notice
from pages.session.carrying_over import NEW_TOWN, carried_over, in_words
from pages.session.contents import TownMap, sites
from pages.session.project import Project
from pages.session.state import Confirmation, Workspace
from solver.model.errors import InputError
from solver.model.scenario import Scenario
from solver.model.streets import LatLon, Streets
from solver.model.work import Watch
from solver.streets.area import Area, circle
from solver.streets.download import download_streets, find_places
from solver.streets.read import read_streets

#: The ending that tells the reader a file's format, by the last part of its name.
MAP_FILES = {"pbf": ".osm.pbf", "osm": ".osm", "gz": ".osm.gz", "bz2": ".osm.bz2"}
#: A map that covers less of the old one than this is replaced only after a question.
_SAME_TOWN_SHARE = 0.7
_CELL_DEGREES = 0.003


def search(workspace: Workspace, query: str) -> None:
    """Look a place up by name. The matches arrive in `workspace.matches`."""

    def work(watch: Watch) -> list[Area]:
        matches = find_places(query, watch)
        if not matches:
            raise InputError(f'No place called "{query}" was found. Check the spelling, or add the country.')
        return matches

    def keep(matches: list[Area]) -> None:
        workspace.matches = matches

    workspace.matches = []
    workspace.start("search", work, keep)


def download(workspace: Workspace, area: Area) -> None:
    project = workspace.project
    workspace.start(
        "town",
        lambda watch: TownMap(area.name.split(",")[0], download_streets(area, (), watch), area),
        lambda town: open_town(workspace, project, town),
    )


def download_coimbra(workspace: Workspace) -> None:
    scenario = examples.coimbra()
    assert scenario.centre and scenario.radius_km
    area = circle((scenario.centre.lat, scenario.centre.lon), scenario.radius_km, "Coimbra, Portugal", "pt")
    workspace.start(
        "town",
        lambda watch: TownMap(area.name, download_streets(area, sites(scenario), watch), area),
        lambda town: workspace.switch(Project(town, scenario, example=scenario)),
    )


def extend(workspace: Workspace, afresh: bool = False) -> None:
    """Download the same area again, with the roads out to the depot and the landfills."""
    project = workspace.project
    area, wanted = project.town.area, sites(project.scenario)
    assert area

    def keep(streets: Streets) -> None:
        project.town = replace(project.town, streets=streets)

    workspace.start(
        "town", lambda watch: download_streets(area, wanted, watch, afresh=afresh), keep, "the new map"
    )


def town_name(file_name: str) -> str:
    name = file_name.rpartition(".")[0].removesuffix(".osm").replace("_", " ").strip() or "Your town"
    return name.title() if name.islower() else name


def read_upload(workspace: Workspace, file_name: str, content: bytes, same_town: bool = False) -> None:
    """Read an uploaded OpenStreetMap file. With `same_town`, it is a newer map for the same project."""
    project = workspace.project
    ending = MAP_FILES.get(file_name.rpartition(".")[2].lower(), ".osm")

    def work(watch: Watch) -> TownMap:
        with tempfile.TemporaryDirectory(prefix="kerbline-upload-") as folder:
            # The browser chose the file's name, so it is never used as a path.
            path = Path(folder) / f"upload{ending}"
            path.write_bytes(content)
            try:
                return TownMap(town_name(file_name), read_streets(path, watch))
            except InputError as error:
                message = str(error).replace(str(path), path.name).replace(path.name, file_name)
                raise InputError(message) from None

    workspace.start("town", work, lambda town: open_town(workspace, project, town, same_town), "the new map")


def open_town(
    workspace: Workspace,
    project: Project,
    town: TownMap,
    same_town: bool = False,
    with_own_values: Callable[[Scenario], Scenario] = lambda scenario: scenario,
) -> None:
    """Open new streets: with `same_town` as a newer map of `project`, else in a new project that follows it.

    `with_own_values` adds to a set-up whatever else came with the streets.
    """

    def replace_map() -> None:
        with project.changing("the new map"):
            project.town = replace(town, name=project.town.name)
            project.scenario = with_own_values(project.scenario)

    def start_project() -> None:
        new, carried = Project(town, with_own_values(NEW_TOWN)), carried_over(project)
        if carried != NEW_TOWN:
            new.change("carrying over", scenario=with_own_values(carried))
        workspace.switch(new)
        if listed := in_words(carried):
            words = f"Your entries for {project.town.name} have been carried over: {'; '.join(listed)}."
            workspace.autosave.notices.append(Notice(f"{words} Undo can take them out."))

    if not same_town:
        start_project()
    elif (share := _share_covered(project.town.streets, town.streets)) >= _SAME_TOWN_SHARE:
        replace_map()
    else:
        name = project.town.name
        workspace.question = Confirmation(
            f"{town.name} does not look like a newer map of {name}: it covers {share:.0%} of that town's "
            "streets. The depot, edits and plans that you have may not fit the new map.",
            {
                f"Start a new project for {town.name}": start_project,
                f"Replace the map of {name}": replace_map,
            },
        )


def _share_covered(old: Streets, new: Streets) -> float:
    """Of the old streets, the share that have a new one within a few hundred metres."""

    def cell(point: LatLon) -> tuple[int, int]:
        return round(point[0] / _CELL_DEGREES), round(point[1] / _CELL_DEGREES)

    mapped = {cell(point) for street in new.streets for point in street.points}
    covered = sum(any(cell(point) in mapped for point in street.points) for street in old.streets)
    return covered / max(len(old.streets), 1)
