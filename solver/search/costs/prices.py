"""The prices of solver.model.pricing.objective as arrays for the search, for one collection cycle."""

from typing import NamedTuple

import numpy as np


class CyclePrices(NamedTuple):
    """What each part of a solution costs in one cycle. Arrays are by vehicle class first; rates are for a second."""

    truck: np.ndarray  # with its spares, and its crew if that is paid every day
    shift: np.ndarray  # a crew that is paid by the shift
    wage: np.ndarray  # a crew that is paid by the hour, within the paid day
    overtime: np.ndarray
    driving: np.ndarray  # energy
    collecting: np.ndarray  # [vehicle class, task]: its energy, less that of driving for as long
    visit: np.ndarray  # [vehicle class, landfill]: its fee and energy, less that of driving for as long
    per_gram: np.ndarray  # [landfill]
    paid_day: int
    paid_every_day: bool  # whether or not the crew has a shift

    def of_lengths(self, vehicle: int, lengths: np.ndarray) -> np.ndarray:
        """The pay that depends on how long shifts last, breaks and depot time included."""
        within = np.minimum(lengths, self.paid_day)
        return self.wage[vehicle] * within + self.overtime[vehicle] * (lengths - within)

    def of_fleet(self, shifts: np.ndarray, days: int) -> float:
        """What so many shifts of each class cost before they drive."""
        return float(self.truck @ -(-shifts // days) + self.shift @ shifts)
