"""Today's routes as the town gives them, in a table or as drawn areas, before they are matched to a map."""

from dataclasses import dataclass

from solver.model.streets import Ring


@dataclass(frozen=True)
class CrewRow:
    """One row of a street-to-crew table. It gives a street's id, its way or its name."""

    number: int  # in the file
    crew: str
    street: str = ""  # an id or a name
    way: str = ""
    name: str = ""
    day: str = ""  # a number or a weekday, as typed
    side: str = ""
    junction: str = ""  # of waste that waits at one
    vehicle_class: str = ""
    round: str = ""  # if the town names the round apart from the crew


@dataclass(frozen=True)
class CrewArea:
    """The area that one crew collects on one day. A ring inside another is a hole."""

    crew: str
    rings: tuple[Ring, ...]
    day: str = ""
    vehicle_class: str = ""
    round: str = ""


@dataclass(frozen=True)
class Today:
    """All of today's routes. A row overrides an area, so a table can hold the exceptions to drawn areas."""

    rows: tuple[CrewRow, ...] = ()
    areas: tuple[CrewArea, ...] = ()
    table_name: str = ""  # of the file that the rows came from
