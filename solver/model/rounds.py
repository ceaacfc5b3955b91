"""Rounds and locks: the two ways in which a manager fixes which crew collects what."""

from dataclasses import dataclass

from solver.model.plan import Kerb

#: A street's id, or the node of a junction where waste waits.
Place = str | int


@dataclass(frozen=True)
class Locks:
    """The places and shifts that an edit or a re-plan must leave alone."""

    places: frozenset[Place] = frozenset()  # each stays with the shift that collects it
    shifts: frozenset[tuple[int, int]] = frozenset()  # by day and truck; each keeps its streets in order


NO_LOCKS = Locks()


@dataclass(frozen=True)
class Round:
    """The streets that one crew collects on one day, under the town's name for them and in no set order."""

    name: str
    places: tuple[tuple[Place, Kerb | None], ...]  # a kerb of None means the whole place
    day: int | None = None  # from 1; None leaves it to the planner
    vehicle_class: str | None = None  # None: the first class that may collect the most of it
    crew: str = ""  # if the town names the crew apart from the round
