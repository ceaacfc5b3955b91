"""Find the options of a study that leave waste behind which could have been collected."""

from collections.abc import Sequence

from solver.model.scenario import Waste
from solver.studies.options.option import Option

#: Weights are kept in grams, so a smaller difference is only the rounding of a sum.
_SAME_KG = 0.0005


def missed_kg(points: Sequence[Option]) -> list[float]:
    """Each point's waste left for want of trucks, or although another with as much waste collects it."""
    least: dict[Waste, float] = {}
    for point in points:
        left = point.plan.unserved_kg
        least[point.scenario.waste] = min(left, least.get(point.scenario.waste, left))
    missed = []
    for point in points:
        for_want_of_trucks = sum(one.kg for one in point.plan.unserved if one.cause == "fleet")
        missed.append(max(point.plan.unserved_kg - least[point.scenario.waste], for_want_of_trucks))
    return [kg if kg > _SAME_KG else 0.0 for kg in missed]
