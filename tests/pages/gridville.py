"""The small town on which the dashboard is tested, and helpers that look into its project."""

from pages.session.project import Project
from solver.model.street_edits.edited_map import edited
from solver.model.work import Budget
from solver.planning import plan
from solver.projects.record import TownMap
from solver.studies.options.option import Option
from tests.towns import grid, scenario, site, town

LITTLE = Budget(iterations=2000, threads=1)


def gridville():
    """Twelve streets of 100 m with 40 homes each: 4,800 kg, and eight hours of stops at a minute a home."""
    set_up = scenario(
        landfills=[site((200, 200), name="Tip")], vehicle_classes=[{"payload_kg": 3000, "stop_s": 60}]
    )
    return Project(TownMap("Gridville", town(*grid(3, 3, homes=20, homes_from="addresses"))), set_up)


def planned(project, method="search", **changes):
    """An option for the project's set-up with these changes, made without the dashboard."""
    changed, streets = project.scenario.replace(**changes), project.town.streets
    return Option(changed, plan(changed, streets, LITTLE, method=method), streets=streets)


def street_edits(project):
    """The values that edits set, by street."""
    by_street = edited(project.town.streets, project.scenario.edits).by_street
    return {key: row.changes for key, row in by_street.items()}
