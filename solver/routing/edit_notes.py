"""Write a plan's notes on street edits: those not applied, waste left out, and waste carried by hand."""

from collections.abc import Collection, Iterator

from solver.model.scenario import Scenario
from solver.model.text.words import counted
from solver.routing.town.carrying import Carry
from solver.routing.town.roads import RoadArrays


def edit_notes(scenario: Scenario, roads: RoadArrays, carried: Collection[Carry]) -> Iterator[str]:
    if unmatched := roads.edited.unmatched:
        names = [*dict.fromkeys(item.where for item in unmatched)]
        listed = "; ".join(names if len(names) <= 3 else [*names[:3], f"and {len(names) - 3:,} more"])
        yield f"Edits that do not match this map are not applied: {listed}."
    if outside := len(scenario.junctions) - len(scenario.junctions_to_collect()):
        where = "1 junction lies" if outside == 1 else f"{outside:,} junctions lie"
        yield f"{where} outside the area to collect. The waste there is not counted."
    if scenario.waste.total_kg is not None and roads.edited.homes_left_out:
        yield (
            f"About {roads.edited.homes_left_out:,.0f} homes on the map are set not to be collected. "
            "The whole of the weighed total is shared among the others."
        )
    if carried:
        farthest = max(carried, key=lambda carry: carry.metres)
        streets = counted(len(carried), "street")
        yield (
            f"The waste of {streets} is carried by hand while the truck waits. The longest walk is "
            f"{farthest.metres:,.0f} m, from {roads.streets[farthest.street].name or 'an unnamed street'}."
        )
