"""Sweepers' routes within one parking period."""

import pytest

from solver import services
from solver.services.sweepers import deadhead_s
from tests.services.examples import run, sweeping
from tests.towns import BARE, scenario


def test_a_ring_is_swept_with_no_deadhead_and_the_garage_lies_outside_the_period():
    """Four kerbs of two minutes each fill the period exactly, far from the garage."""
    ring = ("19-20", "left"), ("19-24", "right"), ("24-25", "right"), ("20-25", "left")
    done = run("sweepers", sweeping("8:08", *ring), set_up=scenario(**BARE))
    assert (done.plan.trucks, deadhead_s(done.plan), done.reference["least_deadhead_s"]) == (1, 0, 0)
    assert services.plan_context(done).starts[1, 1] < 8 * 3600
    assert run("sweepers", sweeping("8:07", *ring), set_up=scenario(**BARE)).plan.trucks == 2


@pytest.mark.parametrize("method", list(services.methods("sweepers")))
def test_pieces_far_apart_are_joined_and_a_compass_side_is_one_kerb(method):
    done = run("sweepers", sweeping("9:00", ("1-2", "north"), ("24-25", "south")), method)
    swept = {(step.street, step.kerb) for step in done.plan.shifts[0].steps if step.kind == "collect"}
    assert swept == {("1-2", "left"), ("24-25", "right")} and done.plan.trucks == 1
    assert deadhead_s(done.plan) > 0
