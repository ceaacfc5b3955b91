"""The mark on a plan whose search was stopped."""

from solver.model.plan_details.stopping import STOPPED, as_stopped
from tests.model.plans import plan_of


def test_the_note_comes_first_and_only_once():
    stopped = as_stopped(as_stopped(plan_of(notes=("Other.",))))
    assert (stopped.stopped, stopped.notes) == (True, (STOPPED, "Other."))
