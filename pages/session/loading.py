"""Bring a town in, in the background: by name, from a file, or Coimbra with the paper's figures."""

import tempfile
from dataclasses import replace
from pathlib import Path

from pages.session import examples
from pages.session.project import USUAL_ON_TIME_PCT, Project, Town, sites
from pages.session.state import Workspace
from solver.model.errors import InputError
from solver.model.scenario import Scenario
from solver.model.streets import Streets
from solver.model.work import Watch
from solver.streets.area import Area, circle
from solver.streets.download import download_streets, find_places
from solver.streets.read import read_streets

#: The ending that tells the reader a file's format, by the last part of its name.
MAP_FILES = {"pbf": ".osm.pbf", "osm": ".osm", "gz": ".osm.gz", "bz2": ".osm.bz2"}
#: The usual waste per home is a week's, so a new town starts with a working week to collect it in.
_WORKING_DAYS = 5


def search(workspace: Workspace, query: str) -> None:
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
    workspace.start(
        "town",
        lambda watch: Town(area.name.split(",")[0], download_streets(area, (), watch), area),
        lambda town: take(workspace, town),
    )


def download_coimbra(workspace: Workspace) -> None:
    scenario = examples.coimbra()
    assert scenario.centre and scenario.radius_km
    area = circle((scenario.centre.lat, scenario.centre.lon), scenario.radius_km, "Coimbra, Portugal", "pt")
    workspace.start(
        "town",
        lambda watch: Town(area.name, download_streets(area, sites(scenario), watch), area),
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


def read_upload(workspace: Workspace, file_name: str, content: bytes, keep: bool = False) -> None:
    ending = MAP_FILES.get(file_name.rpartition(".")[2].lower(), ".osm")

    def work(watch: Watch) -> Town:
        with tempfile.TemporaryDirectory(prefix="kerbline-upload-") as folder:
            # The browser chose the file's name, so it is never used as a path.
            path = Path(folder) / f"upload{ending}"
            path.write_bytes(content)
            try:
                return Town(town_name(file_name), read_streets(path, watch))
            except InputError as error:
                message = str(error).replace(str(path), path.name).replace(path.name, file_name)
                raise InputError(message) from None

    workspace.start("town", work, lambda town: take(workspace, town, keep), "the new map")


def take(workspace: Workspace, town: Town, keep: bool = False, scenario: Scenario | None = None) -> None:
    """Open new streets: with `keep` in the same project, else in a new one."""
    project = workspace.project
    if keep:
        town = replace(town, name=project.town.name)
        project.change("the new map", town=town, scenario=scenario or project.scenario)
    else:
        workspace.switch(Project(town, scenario or carried_over(project)))


def carried_over(old: Project) -> Scenario:
    """The user's trucks, shift rules and prices come along. An example's, and all that is local, do not."""
    scenario = Scenario(days=_WORKING_DAYS, on_time_pct=USUAL_ON_TIME_PCT)
    untouched = old.example or scenario
    rules = ("days", "shift", "grace_min", "start", "depot_start_min", "depot_end_min", "breaks")
    kept = {}
    if any(getattr(old.scenario, rule) != getattr(untouched, rule) for rule in rules):
        kept = {rule: getattr(old.scenario, rule) for rule in rules}
    if old.scenario.vehicle_classes != untouched.vehicle_classes:
        kept["vehicle_classes"] = [
            truck.replace(no_drive=(), no_collect=(), collect_only=())
            for truck in old.scenario.vehicle_classes
        ]
    # The trucks' prices are in this currency, so it has to come too.
    costs = old.scenario.costs.replace(households=None, cycles_per_week=None)
    return scenario.replace(
        costs=costs, tidiness=old.scenario.tidiness, even_days=old.scenario.even_days, **kept
    )
