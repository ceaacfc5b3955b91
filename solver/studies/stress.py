"""The stress test: a Monte Carlo replay of a plan over days of varying waste and traffic. See docs/stress.md."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from solver.model.errors import InputError
from solver.model.plan import Plan, Shift
from solver.model.pricing.rates import terms
from solver.model.scenario import Scenario
from solver.model.streets import Streets
from solver.model.work import Progress, Watch
from solver.studies.replay.fleet import TALLY, FleetReplay, Tally

DAYS = 1000
MOST_DAYS = 20_000
#: So many days in 100 are no longer than a bad day, unless the scenario's `on_time_pct` says otherwise.
BAD_DAY_PCT = 90
#: Each field of Chances, in words.
CHANCES = {
    "overtime": "Works overtime",
    "overrun": "Runs past the shift limit",
    "extra_trip": "Makes an extra landfill trip",
    "missed_closing": "Misses closing time",
}


@dataclass(frozen=True)
class Chances:
    """The chance, from 0 to 1, of each thing that can go wrong in a shift."""

    overtime: float  # longer than the contracted day
    overrun: float  # longer than the shift and its grace
    extra_trip: float  # full before the planned end of a trip
    missed_closing: float


@dataclass(frozen=True)
class ShiftRisk:
    """How one shift fared over all the replayed days."""

    day: int
    truck: int
    vehicle_class: str
    chances: Chances
    planned_s: int
    mean_s: float
    bad_day_s: int  # 19 days in 20 are no longer
    overtime_s: float  # this and the following are means over all days
    extra_trips: float
    overnight_kg: float
    left_kg: float  # at the kerb, after a missed closing
    # A test that was stored without these has None. The properties then take the nearest figure that it has.
    late: float | None = None  # the chance that it passes the limit, misses closing time, or both
    median_s: int | None = None
    percentile_s: int | None = None  # the test's `percentile` of days in 100 are no longer

    @property
    def on_time(self) -> float:
        if self.late is None:
            return max(1 - self.chances.overrun - self.chances.missed_closing, 0)
        return 1 - self.late

    @property
    def usual_day_s(self) -> int:
        return round(self.mean_s) if self.median_s is None else self.median_s

    @property
    def long_day_s(self) -> int:
        """The bad day that is shown: the one that the on-time setting speaks of."""
        return self.bad_day_s if self.percentile_s is None else self.percentile_s


@dataclass(frozen=True)
class Breakdown:
    """One shift's truck out, with no spare, on a day that is otherwise as planned."""

    day: int
    truck: int
    helpers: tuple[int, ...]  # the trucks that take over
    longest_s: int  # of that day's shifts; 0 if no truck is left
    overtime_s: int  # of that day's crews together
    left_kg: float


@dataclass(frozen=True)
class TruckOut:
    """How the same replayed days went with each of a day's trucks out in turn."""

    per_day: Chances
    waste_left: float  # the chance that some waste stays at the kerb
    left_kg: float  # this and the following are means for one day
    overtime_h: float
    cases: tuple[Breakdown, ...]


@dataclass(frozen=True)
class StressTest:
    """The result of a stress test, for each shift and for the whole plan."""

    days: int  # how often each shift was replayed
    seed: int
    shifts: tuple[ShiftRisk, ...]  # in the plan's order
    per_shift: Chances  # that it happens to a given shift, on average
    per_day: Chances  # that it happens to at least one of a day's shifts
    overtime_h_per_week: float
    extra_trips_per_week: float
    left_kg_per_week: float  # on top of what the plan leaves unserved
    truck_out: TruckOut
    percentile: float = 95  # of each shift's `long_day_s`

    @property
    def on_time(self) -> float:
        """The share of replayed shifts that neither pass the limit nor miss closing time."""
        return sum(risk.on_time for risk in self.shifts) / len(self.shifts) if self.shifts else 1.0

    @property
    def late(self) -> float:
        return round(1 - self.on_time, 12)  # so that 1 - 0.9 is not more or less than 0.1

    @property
    def usual_day_s(self) -> int:
        """The length of the shift that is longest on a usual day."""
        return max((risk.usual_day_s for risk in self.shifts), default=0)

    @property
    def long_day_s(self) -> int:
        """The length of the shift that is longest on a bad day."""
        return max((risk.long_day_s for risk in self.shifts), default=0)

    @property
    def margin(self) -> float:
        """The sampling error of a chance, 19 times in 20. It is more where loads often stay overnight."""
        return 0.98 / self.days**0.5


def stress_test(
    scenario: Scenario,
    streets: Streets,
    plan: Plan,
    days: int = DAYS,
    seed: int = 0,
    watch: Watch | None = None,
) -> StressTest:
    """Replay every shift `days` times under `scenario.variation`. Cancelling the watch raises Cancelled."""
    return stress_tests([scenario], streets, plan, days, seed, watch)[0]


def sharing_a_replay(planned: Sequence[tuple[Scenario, Streets, Plan]]) -> list[list[int]]:
    """Group the indices of the plans that have the very same shifts and differ in their limit alone."""
    groups: list[list[int]] = []
    for index, (scenario, streets, plan) in enumerate(planned):
        for group in groups:
            first, its_streets, its_plan = planned[group[0]]
            alike = streets is its_streets and scenario.model_copy(update={"shift": first.shift}) == first
            if alike and (plan.junctions, plan.shifts) == (its_plan.junctions, its_plan.shifts):
                group.append(index)
                break
        else:
            groups.append([index])
    return groups


def stress_tests(
    scenarios: Sequence[Scenario],
    streets: Streets,
    plan: Plan,
    days: int = DAYS,
    seed: int = 0,
    watch: Watch | None = None,
) -> list[StressTest]:
    """Stress-test a group from `sharing_a_replay`, in little more time than one of them takes."""
    if not 1 <= days <= MOST_DAYS:
        raise InputError(f"A stress test takes from 1 to {MOST_DAYS:,} days, not {days}.")
    if seed < 0:
        raise InputError(f"seed must be 0 or more, not {seed}.")
    watch = watch or Watch()
    watch.report(Progress("Setting up the stress test"))
    fleet = FleetReplay(scenarios, streets, plan, seed, watch)
    by_shift = np.zeros((days, len(plan.shifts)), TALLY)
    by_day = np.zeros((days, len({shift.day for shift in plan.shifts})), TALLY)
    truck_out = np.zeros((*by_day.shape, len(scenarios)), TALLY)
    for number in range(days):
        if number % 20 == 0:
            watch.raise_if_cancelled()
            watch.report(Progress("Replaying the plan", number / days))
        if plan.shifts:
            by_shift[number], by_day[number], truck_out[number] = fleet.replay(number)
    tests = []
    for limit, scenario in enumerate(scenarios):
        replayed = by_shift, by_day, truck_out[..., limit].copy()
        tests.append(_summed_up(scenario, plan, seed, replayed, fleet.breakdowns(limit)))
    return tests


def _summed_up(
    scenario: Scenario,
    plan: Plan,
    seed: int,
    replayed: tuple[np.ndarray, np.ndarray, np.ndarray],
    breakdowns: Iterable[tuple[tuple[int, ...], Tally]],
) -> StressTest:
    by_shift, by_day, truck_out = replayed
    days, work_terms = len(by_shift), terms(scenario)

    def per_week(column: str) -> float:
        return float(by_shift[column].sum()) / days * work_terms.cycles_per_week

    return StressTest(
        days=days,
        seed=seed,
        shifts=tuple(_risk(scenario, *pair) for pair in zip(plan.shifts, by_shift.T, strict=True)),
        per_shift=_chances(scenario, by_shift),
        per_day=_chances(scenario, by_day),
        overtime_h_per_week=per_week("overtime_s") / 3600,
        extra_trips_per_week=per_week("extra_trips"),
        left_kg_per_week=per_week("left_kg"),
        truck_out=TruckOut(
            per_day=_chances(scenario, truck_out),
            waste_left=_mean(truck_out["left_kg"] > 0),
            left_kg=_mean(truck_out["left_kg"]),
            overtime_h=_mean(truck_out["overtime_s"]) / 3600,
            cases=tuple(
                Breakdown(shift.day, shift.truck, helpers, day.longest_s, day.overtime_s, day.left_kg)
                for shift, (helpers, day) in zip(plan.shifts, breakdowns, strict=True)
            ),
        ),
        percentile=scenario.on_time_pct or BAD_DAY_PCT,
    )


def _risk(scenario: Scenario, shift: Shift, tallies: np.ndarray) -> ShiftRisk:
    def within_s(percent: float) -> int:
        return int(np.quantile(tallies["longest_s"], percent / 100, method="inverted_cdf"))

    return ShiftRisk(
        day=shift.day,
        truck=shift.truck,
        vehicle_class=shift.vehicle_class,
        chances=_chances(scenario, tallies),
        planned_s=shift.seconds,
        mean_s=_mean(tallies["longest_s"]),
        bad_day_s=within_s(95),
        overtime_s=_mean(tallies["overtime_s"]),
        extra_trips=_mean(tallies["extra_trips"]),
        overnight_kg=_mean(tallies["overnight_kg"]),
        left_kg=_mean(tallies["left_kg"]),
        late=_mean((tallies["longest_s"] > scenario.limit_s) | (tallies["missed_closings"] > 0)),
        median_s=within_s(50),
        percentile_s=within_s(scenario.on_time_pct or BAD_DAY_PCT),
    )


def _chances(scenario: Scenario, tallies: np.ndarray) -> Chances:
    return Chances(
        overtime=_mean(tallies["overtime_s"] > 0),
        overrun=_mean(tallies["longest_s"] > scenario.limit_s),
        extra_trip=_mean(tallies["extra_trips"] > 0),
        missed_closing=_mean(tallies["missed_closings"] > 0),
    )


def _mean(values: np.ndarray) -> float:
    return float(values.mean()) if values.size else 0.0
