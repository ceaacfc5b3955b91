"""Open the example towns and services that come with Kerbline."""

from functools import cache
from pathlib import Path

from pages.session.contents import USUAL_ON_TIME_PCT, TownMap
from pages.session.project import Project
from solver.files.scenario import read_scenario
from solver.files.services.read import read_service
from solver.model.scenario import Scenario
from solver.model.services import Key
from solver.model.work import Watch
from solver.streets.load import load_streets

DATA = Path(__file__).resolve().parents[2] / "data"
#: By file name. The dashboard opens on the first.
EXAMPLES = {
    "kotka": ("Kotka, Finland", "A suburb, with the tonnage and trucks of a published study of Coimbra."),
    "helsinki": ("Central Helsinki", "One-way streets, two truck types and five collection days."),
}


def open_example(name: str) -> Project:
    scenario, town = _read(name)
    scenario = _as_new(scenario)
    return Project(town, scenario, example=scenario)


def open_service(key: Key) -> Project:
    """Open a service's example. The barges have no streets of their own, and are given the first town's."""
    services, scenario, streets = read_service(DATA / f"{key}.toml", key)
    if not streets.streets:
        kotka, town = _read("kotka")
        scenario, streets = kotka.replace(name=scenario.name), town.streets
    scenario = _as_new(scenario)
    return Project(TownMap(EXAMPLES["kotka"][0], streets), scenario, example=scenario, services=services)


def coimbra() -> Scenario:
    """The set-up of the published study of Coimbra, whose streets have to be downloaded."""
    return _as_new(read_scenario(DATA / "downloads" / "coimbra.toml"))


def _as_new(scenario: Scenario) -> Scenario:
    return scenario.replace(on_time_pct=USUAL_ON_TIME_PCT)


@cache
def _read(name: str) -> tuple[Scenario, TownMap]:
    scenario = read_scenario(DATA / f"{name}.toml")
    return scenario, TownMap(EXAMPLES[name][0], load_streets(scenario, Watch()))
