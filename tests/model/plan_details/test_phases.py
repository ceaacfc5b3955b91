"""A shift in broad phases."""

from solver.model.plan import Step
from solver.model.plan_details.phases import phases
from tests.model.plans import collect, drive, shift, unload


def test_driving_between_two_collections_counts_as_collecting():
    steps = drive(10), collect(), drive(5), collect(), drive(7), Step("haul", 8), unload(), Step("break", 30)
    assert phases(shift(1, 1, *steps, collect(), unload(seconds=0))) == [
        ("Driving", 1, 0, 10),
        ("Collecting", 1, 10, 125),
        ("Driving", 1, 135, 15),
        ("Unloading", 1, 150, 20),
        ("Break", 2, 170, 30),
        ("Collecting", 2, 200, 60),
    ]
