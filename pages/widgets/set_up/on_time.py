"""The question that sizes every shift: how often it must finish on time."""

from pages.session.state import Workspace
from pages.widgets import fields
from solver.model.text import words

_OFFERED = (80, 90, 95)
_HINT = (
    "Waste and traffic vary from day to day. Kerbline leaves enough slack for each shift to end within its "
    "limit, and before the landfill closes, this often. More often may take another truck."
)


def ask(workspace: Workspace) -> None:
    """A share that came from a file is offered among the usual ones."""
    own = workspace.project.scenario.on_time_pct
    shares = [None, *sorted({*_OFFERED, own} if own else _OFFERED)]
    options = {share: words.capitalised(words.on_time(share)) for share in shares}
    fields.choice(("on_time_pct",), "Finish on time how often?", options, help=_HINT)
