"""Benchmark targets that compare our costs with stored best values. PyVRP's runs are summed up alike."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean

from benchmarks.catalogue import Case
from benchmarks.results import Results
from benchmarks.target_base import Runs, Target, TargetVerdict


class _AgainstStored(Target):
    @abstractmethod
    def sum_up(self, runs: Runs) -> tuple[str, bool]:
        """The measurement in words, and whether it meets the aim."""

    def judge(self, cases: Sequence[Case], results: Results) -> TargetVerdict:
        ours, theirs = self.runs(cases, results)
        measured, met = self.sum_up(ours)
        peer = self.sum_up(theirs)[0] if theirs else "not run"
        if 0 < len(theirs) < len(ours):
            same = self.sum_up({case: ours[case] for case in theirs})[0]
            peer += f" (run on {len(theirs)}; Kerbline on those: {same})"
        return TargetVerdict(measured, peer, met)


@dataclass(frozen=True)
class OptimumShare(_AgainstStored):
    """Met if the known optimum is reached on enough instances."""

    least_percent: float = 95

    def sum_up(self, runs: Runs) -> tuple[str, bool]:
        gaps = {case.name: run.cost - case.best for case, run in runs.items() if run.cost and case.best}
        reached = sum(gap <= 0 for gap in gaps.values())
        percent = 100 * reached / len(runs)
        text = f"optimum on {reached} of {len(runs)} ({percent:.1f}%)"
        if below := [name for name, gap in gaps.items() if gap < 0]:
            text += f", counting {' and '.join(below)}, which came out below the stored optimum"
        return text, percent >= self.least_percent


@dataclass(frozen=True)
class MeanGap(_AgainstStored):
    """Met if the mean gap to the stored values is small enough."""

    most_percent: float | None = 0.5  # None: the mean must be below the stored values

    def sum_up(self, runs: Runs) -> tuple[str, bool]:
        gaps = {
            case: 100 * (run.cost / case.best - 1) for case, run in runs.items() if run.cost and case.best
        }
        if not gaps:
            return "no valid routes", False
        mean, failed = fmean(gaps.values()), len(runs) - len(gaps)
        text = f"mean gap {mean:+.2f}%, worst {max(gaps.values()):+.2f}%"
        families = list(dict.fromkeys(case.family for case in gaps))
        for family in families if len(families) > 1 else []:
            text += f"; {family} {fmean(gap for case, gap in gaps.items() if case.family == family):+.2f}%"
        if failed:
            text += f"; no valid routes on {failed}"
        return text, not failed and (mean < 0 if self.most_percent is None else mean <= self.most_percent)


class BelowStoredRun(_AgainstStored):
    """Met if every cost is below that of the stored run of HGS."""

    def sum_up(self, runs: Runs) -> tuple[str, bool]:
        texts, met = [], True
        for case, run in runs.items():
            cost = "no valid routes" if run.cost is None else f"{run.cost:,}"
            texts.append(f"{case.name}: {cost} against {case.stored_hgs:,}")
            met &= run.cost is not None and run.cost < (case.stored_hgs or 0)
        return "; ".join(texts), met
