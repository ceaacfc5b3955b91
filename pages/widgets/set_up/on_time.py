"""The field that asks on what share of days a shift must finish on time."""

from dataclasses import replace

from pages.session.edits import described_at
from pages.session.state import Workspace
from pages.widgets import fields

_OFFERED = (80, 90, 95)


def ask(workspace: Workspace) -> None:
    """Offer the usual shares of days, and the scenario's own if it came from a file."""
    scenario, at = workspace.project.scenario, ("on_time_pct",)
    described = described_at(scenario, at)
    shares = sorted({*_OFFERED, scenario.on_time_pct or _OFFERED[0]})
    question = replace(described, label=f"{described.label} how often?")
    fields.choice(at, question, {share: described.in_words(share) for share in shares})
