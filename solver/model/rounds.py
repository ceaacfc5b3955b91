"""What a manager fixes about who collects what."""

from dataclasses import dataclass

from solver.model.plan import Kerb

#: A street's id, or the node of a junction where waste waits.
Place = str | int


@dataclass(frozen=True)
class Locks:
    """What a re-plan must leave alone."""

    places: frozenset[Place] = frozenset()  # each stays with the shift that collects it
    shifts: frozenset[tuple[int, int]] = (
        frozenset()
    )  # by day and truck; each keeps its streets and their order


@dataclass(frozen=True)
class Round:
    """One crew's work on one day as the town knows it: what is collected, but not in which order."""

    name: str
    places: tuple[tuple[Place, Kerb | None], ...]  # None: all of it
    day: int | None = None  # from 1; None leaves it to the planner
    vehicle_class: str | None = None  # None: the first that may collect the most of it
    crew: str = ""  # if the town names the crew apart from the round
