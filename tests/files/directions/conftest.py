"""Fixtures of this folder's tests."""

from dataclasses import replace

import pytest

from tests.files.directions.closes import block, close, planned


@pytest.fixture(scope="module")
def estate(tmp_path_factory):
    town = block(tmp_path_factory.mktemp("estate"))
    close(town, (100, 0), (100, 80), name="Circle Close")
    town.node((100, 80), highway="turning_circle")
    close(town, (200, 0), (200, 60), name="Long Close")
    close(town, (200, 60), (200, 150), name="Far End")
    close(town, (300, 0), (300, 40), name="Short Close")
    close(town, (400, 0), (400, 60), (370, 100), (430, 100), (400, 60), name="Loop Close")
    close(town, (500, 0), (500, 70), name="Island Close")
    town.node((500, 70), highway="turning_loop")
    return town


@pytest.fixture(scope="module")
def streets(estate):
    return estate.read()


@pytest.fixture(scope="module")
def routes(streets):
    result = planned(streets).plan
    shifts = [replace(shift, weekday="Thursday", crew="North") for shift in result.shifts]
    return replace(result, shifts=tuple(shifts))
