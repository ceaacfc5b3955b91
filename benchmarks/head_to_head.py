"""Benchmark targets that compare our runs with PyVRP's on the same instance."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from statistics import fmean, median

from benchmarks.catalogue import Case
from benchmarks.results import KERBLINE, BenchmarkRun, Results, RunOutcome
from benchmarks.target_base import Runs, Target, TargetVerdict

#: A run ends a little after its budget, and the time that counts is the measured one.
_MARGIN = 0.95
_HALVINGS, _DOUBLINGS = 5, 3


@dataclass(frozen=True)
class TimeToMatch(Target):
    """How soon we reach the cost that PyVRP has after `seconds`.

    Annealing plans its whole budget, so a long run's early costs say nothing. Each budget gets a fresh run:
    halved for as long as the cost is reached, or doubled until it is.
    """

    factor: float = 20
    needs_peer = True

    def jobs(self, case: Case) -> list[BenchmarkRun]:
        return [self.peer_job(case), *(self._rung(case, step) for step in range(-_HALVINGS, _DOUBLINGS + 1))]

    def due(self, case: Case, results: Results) -> list[BenchmarkRun]:
        if self.peer_job(case) not in results:
            return [self.peer_job(case)]
        return [job for job in self._climb(case, results) if job not in results]

    def expected(self, case: Case, results: Results) -> list[BenchmarkRun]:
        likely = [] if self.is_done(case, results) else self.jobs(case)[:-_DOUBLINGS]
        return [job for job in likely if job not in results]

    def is_done(self, case: Case, results: Results) -> bool:
        return not self.due(case, results)

    def judge(self, cases: Sequence[Case], results: Results) -> TargetVerdict:
        factors = []
        for case in cases:
            times = [
                results[job].seconds
                for job in self._climb(case, results)
                if self._reaches(case, job, results)
            ]
            factors += [self.seconds / min(times)] if times else []
        enough = sum(factor >= self.factor for factor in factors)
        measured = f"{self.factor:g} times sooner or more on {enough} of {len(cases)}"
        if factors:
            measured += f"; median {median(factors):.0f} times, least {min(factors):.1f}"
        if missed := len(cases) - len(factors):
            measured += f"; not reached in {self._rung(cases[0], _DOUBLINGS).seconds:.0f} s on {missed}"
        costs = [(results[self.peer_job(case)].cost, case.best) for case in cases]
        gaps = [100 * (cost / best - 1) for cost, best in costs if cost and best]
        peer = f"mean gap {fmean(gaps):+.2f}% after {self.seconds:g} s" if gaps else "no valid routes"
        if 0 < len(gaps) < len(cases):
            peer += f"; no valid routes on {len(cases) - len(gaps)}"
        return TargetVerdict(measured, peer, enough == len(cases))

    def _rung(self, case: Case, step: int) -> BenchmarkRun:
        return BenchmarkRun(
            KERBLINE, case.key, round(_MARGIN * self.seconds / self.factor * 2**step, 4), self.threads
        )

    def _reaches(self, case: Case, job: BenchmarkRun, results: Results) -> bool:
        ours, theirs = results[job].cost, results[self.peer_job(case)].cost
        return ours is not None and (theirs is None or ours <= theirs)

    def _climb(self, case: Case, results: Results) -> list[BenchmarkRun]:
        """Our runs in the order they are made, up to the first that is missing or that settles the matter."""
        jobs = [self._rung(case, 0)]
        if jobs[0] not in results:
            return jobs
        reached = self._reaches(case, jobs[0], results)
        for step in range(-1, -_HALVINGS - 1, -1) if reached else range(1, _DOUBLINGS + 1):
            jobs.append(job := self._rung(case, step))
            if job not in results or self._reaches(case, job, results) != reached:
                break
        return jobs


@dataclass(frozen=True)
class FewerVehicles(Target):
    """Met if we use fewer vehicles than PyVRP, or as many in less time, and keep within the ceilings."""

    #: For the instances that the aim names: the most vehicles, and the most time if it sets any.
    ceilings: Mapping[str, tuple[int, int | None]] = field(default_factory=dict)
    needs_peer = True

    def singles_out(self, case: Case) -> bool:
        return case.name in self.ceilings

    def judge(self, cases: Sequence[Case], results: Results) -> TargetVerdict:
        ours, theirs = self.runs(cases, results)
        behind = [case for case in cases if not _is_ahead(ours[case], theirs[case])]
        level = [case for case in behind if ours[case].cost and ours[case][:2] == theirs[case][:2]]
        texts, met = [f"ahead on {len(cases) - len(behind)} of {len(cases)}"], not behind
        if level:
            texts.append(f"the same vehicles and time on {', '.join(case.name for case in level)}")
        for case in behind:
            if case not in level:
                texts.append(f"{case.name}: {_in_words(ours[case])} against {_in_words(theirs[case])}")
        both = [case for case in cases if ours[case].cost and theirs[case].cost]
        mine, peer = [_in_all(ours, both)], [_in_all(theirs, both)]
        if failed := sum(run.cost is None for run in theirs.values()):
            peer.append(f"no valid routes on {failed}, which neither total counts")
        for case in filter(self.singles_out, cases):
            (vehicles, time), run = self.ceilings[case.name], ours[case]
            met &= run.cost is not None and run.vehicles <= vehicles and (time is None or run.cost <= time)
            mine.append(f"{case.name}: {_in_words(run)}")
            peer.append(f"{case.name}: {_in_words(theirs[case])}")
        return TargetVerdict("; ".join(texts + mine), "; ".join(peer), met)


def _is_ahead(ours: RunOutcome, theirs: RunOutcome) -> bool:
    if ours.cost is None or theirs.cost is None:
        return ours.cost is not None
    return ours.vehicles <= theirs.vehicles and ours.cost < theirs.cost


def _in_words(run: RunOutcome) -> str:
    return "no valid routes" if run.cost is None else f"{run.vehicles} vehicles, {run.cost:,}"


def _in_all(runs: Runs, cases: Sequence[Case]) -> str:
    total = RunOutcome(
        sum(runs[case].cost or 0 for case in cases), sum(runs[case].vehicles for case in cases)
    )
    return f"in all {_in_words(total)}"
