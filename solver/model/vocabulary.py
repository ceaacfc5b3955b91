"""What a service calls its vehicles and their work, on screens and sheets."""

from typing import NamedTuple

from solver.model.plan import Shift


class Vocabulary(NamedTuple):
    vehicle: str = "truck"
    work: str = "Collect"
    working: str = "Collecting"
    worked: str = "Collected"
    move: str = "Drive"
    moving: str = "Driving"
    base: str = "Depot"
    load: str | None = None  # what is counted in place of a weight; "" if nothing is carried
    at_stops: bool = False  # no work is done along streets
    afloat: bool = False
    day: str = "Day"
    days: tuple[str, ...] = ()  # their names, if they have any

    def label(self, shift: Shift, days: int) -> str:
        """As in "Day 2, truck 1"."""
        if self.days or days > 1:
            day = self.days[shift.day - 1] if self.days else f"Day {shift.day}"
            return f"{day}, {self.vehicle} {shift.truck}"
        return f"{self.vehicle.capitalize()} {shift.truck}"


HOUSEHOLDS = Vocabulary()
