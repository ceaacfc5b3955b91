"""The berths of a barge service, the times between them in still water, and the tide."""

import numpy as np
from scipy.sparse.csgraph import csgraph_from_dense, shortest_path

from solver.model.errors import InputError
from solver.model.geometry import METRES_PER_DEGREE, bearing, metres_between, points_from_distances
from solver.model.services import Barges
from solver.model.streets import LatLon
from solver.model.text.clock import DAY_MIN, parse_minutes
from solver.model.validation import suggest


class Harbour:
    """The sailing times and distances between berths. The stations are numbered first, and the landfill last."""

    def __init__(self, barges: Barges) -> None:
        self._barges, berths = barges, (*barges.stations, barges.landfill)
        self.names = [berth.name for berth in berths]
        known = [None if one.lat is None or one.lon is None else (one.lat, one.lon) for one in berths]
        straight = np.array([[metres_between(a, b) if a and b else np.inf for b in known] for a in known])
        self.seconds = self._still_water(3.6 * straight / barges.speed_kmh)
        #: Whether the places are made up to fit the times, for want of coordinates.
        self.is_sketch = None in known
        self.metres = self.seconds * barges.speed_kmh / 3.6 if self.is_sketch else straight
        self.places: list[LatLon] = self._sketch() if self.is_sketch else [at for at in known if at]
        courses = np.array([[bearing(a, b) for b in self.places] for a in self.places])
        #: [berth, berth]: the share of the flood current that runs along that course
        self.along = np.cos(np.radians(courses - barges.flood_towards))
        if barges.tides and self.is_sketch:
            raise InputError(
                f'The tide table needs every position, and "{self.names[known.index(None)]}" has none.'
            )
        if strong := next((tide for tide in barges.tides if abs(tide.current_kmh) >= barges.speed_kmh), None):
            raise InputError(f"The current from {strong.start} is as fast as a tug, which could not stem it.")

    @property
    def tide(self) -> np.ndarray:
        """[period]: its end, in seconds of the shift, and its current as a share of a tug's speed."""
        barges = self._barges
        rows = sorted(
            (60 * ((parse_minutes(tide.start) - parse_minutes(barges.start)) % DAY_MIN), tide.current_kmh)
            for tide in barges.tides
        )
        if not rows:
            return np.zeros((0, 2))
        starts, currents = zip(*rows, strict=True)
        shares = np.array([currents[-1], *currents]) / barges.speed_kmh
        return np.column_stack(([*starts, 60 * DAY_MIN], shares))

    def _still_water(self, straight: np.ndarray) -> np.ndarray:
        """[berth, berth]: seconds from the table; else from the coordinates; else by way of other berths."""
        number = {name.casefold(): at for at, name in enumerate(self.names)}
        given = np.full_like(straight, np.inf)
        for row in self._barges.times:
            for name in (row.start, row.end):
                if name.casefold() not in number:
                    raise InputError(
                        f'The travel times name "{name}", which is no station and not the landfill. '
                        f"{suggest(name, self.names)}"
                    )
            given[number[row.start.casefold()], number[row.end.casefold()]] = 60 * row.minutes
        for other in (given.T.copy(), straight):
            given = np.where(given < np.inf, given, other)
        given = np.where(given < np.inf, given, shortest_path(csgraph_from_dense(given, np.inf)))
        np.fill_diagonal(given, 0)
        if (cut_off := np.flatnonzero(given[-1] == np.inf)).size:
            raise InputError(
                f'Nothing says how to get from "{self.names[-1]}" to "{self.names[cut_off[0]]}". '
                "Give both a position, or a travel time."
            )
        return np.ceil(given.round(6))

    def _sketch(self) -> list[LatLon]:
        """Made-up positions whose distances fit the sailing times."""
        points = points_from_distances((self.metres + self.metres.T) / 2, 2)
        size = self.metres.max() / max(np.ptp(points, axis=0).max(), 1e-9) / METRES_PER_DEGREE
        return [(lat, lon) for lon, lat in (points * size).tolist()]
