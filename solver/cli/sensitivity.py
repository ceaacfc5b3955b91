"""How sure the recommendation is, for `answer` and `brief`: worked out once, and kept beside the sweep."""

import argparse
from typing import TYPE_CHECKING

from solver.cli.common import write
from solver.cli.terminal import print_result
from solver.model.errors import Cancelled
from solver.model.work import Budget, Watch

if TYPE_CHECKING:
    from solver.model.streets import Streets
    from solver.studies.advice.ranges import Sensitivity
    from solver.studies.advice.recommendation import Recommendation
    from solver.studies.options.option import Option

KEPT_SENSITIVITY = "sensitivity.json"


def budget_of(options: argparse.Namespace) -> Budget:
    return Budget(seed=options.seed, effort=1.0 if options.effort is None else options.effort)


def report(
    options: argparse.Namespace,
    advice: "Recommendation",
    baseline: "Option | None",
    streets: "Streets",
    watch: Watch,
) -> "Sensitivity | None":
    """Prints it too. None if there is no choice to test, or after Ctrl-C."""
    from solver.files.reports.sensitivity import (
        SensitivityFile,
        inputs_digest,
        read_sensitivity,
        sensitivity_json,
        sensitivity_summary,
    )
    from solver.studies.sensitivity import how_sure

    budget, inputs = budget_of(options), inputs_digest(advice, baseline, streets)
    kept = read_sensitivity(options.folder / KEPT_SENSITIVITY)
    if (
        not kept
        or (kept.inputs, kept.seed) != (inputs, budget.seed)
        or options.effort not in (None, kept.effort)
    ):
        try:
            found = how_sure(advice, baseline, streets, budget, watch)
            watch.raise_if_cancelled()
        except Cancelled:
            print_result("Stopped before it was known how sure the answer is.")
            return None
        if found is None:
            return None
        kept = SensitivityFile(inputs, budget.seed, budget.effort, found)
        write(options.folder, {KEPT_SENSITIVITY: sensitivity_json(kept)})
    print_result(*sensitivity_summary(kept.outcome))
    return kept.outcome
