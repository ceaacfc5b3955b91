"""The base class of a benchmark target: its instances, the runs that they need, and the verdict on those."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from benchmarks.catalogue import Case
from benchmarks.results import KERBLINE, PYVRP, BenchmarkRun, Results, RunOutcome, TableRow

#: PyVRP holds full 64-bit matrices over two clients per street. Past this it runs only where an aim needs it.
PYVRP_MOST_TASKS = 4000

Runs = dict[Case, RunOutcome]


class TargetVerdict(NamedTuple):
    """Kerbline's and PyVRP's results in words, and whether the target is met."""

    measured: str
    peer: str
    met: bool


@dataclass(frozen=True)
class Target(ABC):
    """One row of the table, with the rule by which it is judged."""

    name: str
    work: str
    aim: str
    families: tuple[str, ...]
    seconds: float
    threads: int = 1
    admits: Callable[[Case], bool] = lambda case: True

    #: Whether the verdict depends on PyVRP's runs, which are otherwise only shown.
    needs_peer = False

    def cases(self, catalogue: Iterable[Case]) -> list[Case]:
        return [case for case in catalogue if case.family in self.families and self.admits(case)]

    def singles_out(self, case: Case) -> bool:
        """Whether the aim names this instance, so that no sample may leave it out."""
        return False

    def our_job(self, case: Case) -> BenchmarkRun:
        return BenchmarkRun(KERBLINE, case.key, self.seconds, self.threads)

    def peer_job(self, case: Case) -> BenchmarkRun:
        return BenchmarkRun(PYVRP, case.key, self.seconds)

    def jobs(self, case: Case) -> list[BenchmarkRun]:
        """Every run that the row may ask for."""
        with_peer = self.needs_peer or case.tasks <= PYVRP_MOST_TASKS
        return [self.our_job(case), self.peer_job(case)] if with_peer else [self.our_job(case)]

    def due(self, case: Case, results: Results) -> list[BenchmarkRun]:
        """The runs to make next."""
        return [job for job in self.jobs(case) if job not in results]

    def expected(self, case: Case, results: Results) -> list[BenchmarkRun]:
        """The runs that are likely still to be made."""
        return self.due(case, results)

    def is_done(self, case: Case, results: Results) -> bool:
        return self.our_job(case) in results and (not self.needs_peer or self.peer_job(case) in results)

    @abstractmethod
    def judge(self, cases: Sequence[Case], results: Results) -> TargetVerdict:
        """The verdict on instances that are all done."""

    def row(self, catalogue: Iterable[Case], results: Results) -> TableRow:
        cases = self.cases(catalogue)
        done = [case for case in cases if self.is_done(case, results)]
        coverage = f"{len(done)} of {len(cases)}"
        if not done:
            return TableRow(self.work, self.aim, "not run", "not run", coverage, "")
        measured, peer, met = self.judge(done, results)
        verdict = ("yes" if met else "no") + ("" if len(done) == len(cases) else ", on those run")
        return TableRow(self.work, self.aim, measured, peer, coverage, verdict)

    def runs(self, cases: Sequence[Case], results: Results) -> tuple[Runs, Runs]:
        """Ours, and PyVRP's as far as there are any."""
        ours = {case: results[self.our_job(case)] for case in cases}
        return ours, {case: results[job] for case in cases if (job := self.peer_job(case)) in results}
