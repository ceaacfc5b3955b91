"""Convert a scenario's prices and day-to-day variation to the arrays that the search uses."""

from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from solver.model.pricing.defaults import VARIATION
from solver.model.pricing.rates import filled_in, rates, terms
from solver.model.scenario import Scenario
from solver.routing.town.waste import grams
from solver.search.costs.prices import CyclePrices
from solver.search.costs.varying_days import VaryingDays

if TYPE_CHECKING:
    from solver.routing.problem_builder import ProblemBuilder


class SearchPricing:
    """Makes a problem's `prices` and `varying_days`, and caches the parts that no shift limit changes."""

    def __init__(self, builder: "ProblemBuilder", service: np.ndarray) -> None:
        """`service` is the seconds of collecting, by [vehicle class, task]."""
        self._builder, self._service = builder, service
        self._vehicles = builder.town.vehicles

    def prices(self, scenario: Scenario) -> CyclePrices:
        """The prices for one cycle. None of the scenario's may be missing."""
        builder, agreed, town = self._builder, terms(scenario), self._builder.town
        by_name = {row.name: row for row in scenario.vehicle_classes}
        own = [rates(scenario, by_name[row.name]) for row in self._vehicles]

        def column(name: str) -> np.ndarray:
            return np.array([getattr(rate, name) for rate in own], float)

        crew, energy = column("crew_per_h") / 3600, column("energy_price")
        paid_day = crew * agreed.contracted_s
        truck = (column("purchase_per_year") + column("upkeep_per_year")) * (1 + column("spare_share"))
        per_km, idling = energy * column("driving_per_km"), energy * column("idling_per_h") / 3600
        driving = per_km * self._km_per_s
        rolling = np.outer(energy * column("collecting_per_km"), self._km)
        hauled_km = np.array([2 * site.extra_km for site in town.landfills])
        visit = np.outer(idling, builder.unload_s) + np.outer(per_km, hauled_km)
        visit += [site.fee_per_visit or 0 for site in town.landfills]
        visit -= np.outer(driving, builder.visit_s)
        per_gram = np.array([(site.fee_per_t or 0) / 1e6 for site in town.landfills])
        if scenario.has_overnight_loads:  # such a load pays its fee by weight the next morning
            visit, per_gram = np.pad(visit, ((0, 0), (0, 1))), np.append(per_gram, per_gram.min())
        return CyclePrices(
            truck=truck / agreed.cycles_per_year
            + paid_day * scenario.days * (agreed.crews_paid == "every_day"),
            shift=paid_day * (agreed.crews_paid == "per_shift") + per_km * 2 * town.depot.extra_km,
            wage=crew * (agreed.crews_paid == "by_the_hour"),
            overtime=column("overtime_per_h") / 3600,
            driving=driving,
            collecting=rolling + idling[:, None] * self._standing_s - driving[:, None] * self._service,
            visit=visit,
            per_gram=per_gram,
            paid_day=agreed.contracted_s,
            paid_every_day=agreed.crews_paid == "every_day",
        )

    def varying_days(self, scenario: Scenario, limit: int, closes: np.ndarray) -> VaryingDays:
        """`limit` and `closes` are the problem's, with the scenario's reserve given back."""
        share = {key: value / 100 for key, value in filled_in(scenario.variation, VARIATION).items()}
        return VaryingDays(
            town_waste=share["town_waste_pct"],
            street_waste=share["street_waste_pct"],
            travel=(share["town_travel_pct"], share["shift_travel_pct"]),
            loading=share["loading_pct"],
            on_time=scenario.on_time_pct and scenario.on_time_pct / 100,
            standing=self._standing_s,
            place=self._place_numbers(),
            payloads=tuple(grams(row.payload_kg) for row in self._vehicles),
            unloading=self._builder.unload_s.astype(float),
            depot_hauls=2 * self._builder.town.depot.haul_s,
            limit=limit,
            closes=closes,
        )

    @cached_property
    def _km(self) -> np.ndarray:
        """[task]: driven while collecting it."""
        streets, tasks = self._builder.town.roads.streets, self._builder.tasks.possible
        return np.array([0 if task.street is None else streets[task.street].metres / 1000 for task in tasks])

    @cached_property
    def _standing_s(self) -> np.ndarray:
        """[vehicle class, task]: the seconds for which the truck stands still while collecting."""
        tasks = self._builder.tasks
        stops, timed = np.array([task.stops for task in tasks.possible]), tasks.fixed_seconds() > 0
        rows = [
            np.where(timed, np.maximum(service - 3600 * self._km / row.collect_kmh, 0), stops * row.stop_s)
            + np.where(timed, 0, tasks.walk_seconds())
            for row, service in zip(self._vehicles, self._service, strict=True)
        ]
        return np.array(rows, float).reshape(self._service.shape)

    def _place_numbers(self) -> np.ndarray:
        """[task]: a number that the tasks of one street or container share."""
        tasks = self._builder.tasks.possible
        keys = [-1 - (task.waste or 0) if task.origin is None else task.origin for task in tasks]
        return np.unique(np.array(keys, int), return_inverse=True)[1]

    @cached_property
    def _km_per_s(self) -> np.ndarray:
        """[vehicle class]: the mean over the streets that it may drive, with the turn at the end of each."""
        town = self._builder.town
        km = np.array([street.metres / 1000 for street in town.roads.streets]).repeat(2)
        turn_s = float(np.median(town.turn_s)) if len(town.turn_s) else 0
        return np.array(
            [km[r.arcs].sum() / max((r.access.drive_s[r.arcs] + turn_s).sum(), 1) for r in town.fleet], float
        )
