"""The words that each service uses for its vehicles and their work, on screens and sheets."""

from typing import NamedTuple


class Vocabulary(NamedTuple):
    """One service's words. The defaults are those of household collection."""

    vehicle: str = "truck"
    work: str = "Collect"
    working: str = "Collecting"
    worked: str = "Collected"
    move: str = "Drive"
    moving: str = "Driving"
    base: str = "Depot"
    load: str | None = None  # what is counted in place of a weight; "" if nothing is carried
    at_stops: bool = False  # no work is done along streets
    afloat: bool = False  # its vehicles are boats
    day: str = "Day"
    days: tuple[str, ...] = ()  # their names, if they have any


HOUSEHOLDS = Vocabulary()
