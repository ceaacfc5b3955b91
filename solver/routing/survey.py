"""Work out before any route search how much waste a town has, and which places no truck can reach."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from solver.model.plan import Junctions, Unserved
from solver.model.scenario import Scenario
from solver.model.streets import Streets
from solver.routing.tasks import Tasks
from solver.routing.town.town import Town
from solver.routing.town.waste import grams


@dataclass(frozen=True)
class Survey:
    """The waste, the sites and the unreachable places of a scenario, as any plan of it will have them."""

    kg: Mapping[str, float]  # by street id, for every street
    total_kg: float  # the waste at junctions included
    unreachable: tuple[Unserved, ...]  # whatever the length of the shift and the number of trucks
    junctions: Junctions
    notes: tuple[str, ...]
    tasks: Tasks = field(compare=False, repr=False)


def survey(scenario: Scenario, streets: Streets) -> Survey:
    town = Town(scenario, streets)
    tasks = Tasks(town)
    by_street = town.grams.sum(axis=1).tolist()
    kg = {street.id: weight / 1000 for street, weight in zip(town.roads.streets, by_street, strict=True)}
    at_junctions = sum(grams(waste.kg) for waste in scenario.junctions_to_collect().values())
    total_kg = (sum(by_street) + at_junctions) / 1000
    return Survey(kg, total_kg, tuple(tasks.impossible), town.junctions, (*town.notes, *tasks.notes), tasks)
