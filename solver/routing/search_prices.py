"""A scenario's prices and varying days, in the search's terms."""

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
    """Holds what does not change with the shift limit."""

    def __init__(self, job: "ProblemBuilder", service: np.ndarray) -> None:
        """`service` is [vehicle class, task]."""
        self._job, self._service = job, service
        self._vehicles = [reach.access.vehicle for reach in job.town.fleet]

    def prices(self, scenario: Scenario) -> CyclePrices:
        """None of the scenario's prices may be missing."""
        job, agreed, town = self._job, terms(scenario), self._job.town
        by_name = {row.name: row for row in scenario.vehicle_classes}
        own = [rates(scenario, by_name[row.name]) for row in self._vehicles]

        def column(name: str) -> np.ndarray:
            return np.array([getattr(rate, name) for rate in own], float)

        crew, energy = column("crew_per_h") / 3600, column("energy_price")
        a_day = crew * agreed.contracted_s
        truck = (column("purchase_per_year") + column("upkeep_per_year")) * (1 + column("spare_share"))
        per_km, idling = energy * column("driving_per_km"), energy * column("idling_per_h") / 3600
        driving = per_km * self._km_per_s
        collecting = (
            np.outer(energy * column("collecting_per_km"), self._km) + idling[:, None] * self._standing
        )
        hauled_km = np.array([2 * site.extra_km for site in town.landfills])
        visit = np.outer(idling, job.unload_s) + np.outer(per_km, hauled_km)
        visit += [site.fee_per_visit or 0 for site in town.landfills]
        visit -= np.outer(driving, job.unload_s + 2 * job.haul_s)
        per_gram = np.array([(site.fee_per_t or 0) / 1e6 for site in town.landfills])
        if scenario.has_overnight_loads:  # such a load pays its fee by weight the next morning
            visit, per_gram = np.pad(visit, ((0, 0), (0, 1))), np.append(per_gram, per_gram.min())
        return CyclePrices(
            truck=truck / agreed.cycles_per_year + a_day * scenario.days * (agreed.crews_paid == "every_day"),
            shift=a_day * (agreed.crews_paid == "per_shift") + per_km * 2 * town.depot.extra_km,
            wage=crew * (agreed.crews_paid == "by_the_hour"),
            overtime=column("overtime_per_h") / 3600,
            driving=driving,
            collecting=collecting - driving[:, None] * self._service,
            visit=visit,
            per_gram=per_gram,
            paid_day=agreed.contracted_s,
            paid_every_day=agreed.crews_paid == "every_day",
        )

    def varying(self, scenario: Scenario, limit: int, closes: np.ndarray) -> VaryingDays:
        """`limit` and `closes` are the problem's, with the scenario's reserve given back."""
        share = {key: value / 100 for key, value in filled_in(scenario.variation, VARIATION).items()}
        return VaryingDays(
            town_waste=share["town_waste_pct"],
            street_waste=share["street_waste_pct"],
            travel=(share["town_travel_pct"], share["shift_travel_pct"]),
            loading=share["loading_pct"],
            on_time=scenario.on_time_pct and scenario.on_time_pct / 100,
            standing=self._standing,
            place=self._place,
            payloads=tuple(grams(row.payload_kg) for row in self._vehicles),
            unloading=self._job.unload_s.astype(float),
            depot_hauls=2 * self._job.town.depot.haul_s,
            limit=limit,
            closes=closes,
        )

    @cached_property
    def _km(self) -> np.ndarray:
        """[task]: driven while collecting it."""
        streets, tasks = self._job.town.roads.streets, self._job.tasks.possible
        return np.array([0 if task.street is None else streets[task.street].metres / 1000 for task in tasks])

    @cached_property
    def _standing(self) -> np.ndarray:
        tasks = self._job.tasks
        stops, timed = np.array([task.stops for task in tasks.possible]), tasks.set_seconds() > 0
        rows = [
            np.where(timed, np.maximum(service - 3600 * self._km / row.collect_kmh, 0), stops * row.stop_s)
            + np.where(timed, 0, tasks.walk_seconds())
            for row, service in zip(self._vehicles, self._service, strict=True)
        ]
        return np.array(rows, float).reshape(self._service.shape)

    @cached_property
    def _place(self) -> np.ndarray:
        keys = [
            -1 - (task.waste or 0) if task.origin is None else task.origin
            for task in self._job.tasks.possible
        ]
        return np.unique(np.array(keys, int), return_inverse=True)[1]

    @cached_property
    def _km_per_s(self) -> np.ndarray:
        """[vehicle class]: the mean over the streets that it may drive, with the turn at the end of each."""
        town = self._job.town
        km = np.array([street.metres / 1000 for street in town.roads.streets]).repeat(2)
        turn_s = float(np.median(town.turn_s)) if len(town.turn_s) else 0
        return np.array(
            [km[r.arcs].sum() / max((r.access.drive_s[r.arcs] + turn_s).sum(), 1) for r in town.fleet], float
        )
