import math

from solver.model import palette


def test_once_colours_run_out_a_route_shares_that_of_the_farthest():
    count = len(palette.ROUTES["light"])
    in_a_row = [(50, 5 + place / 100) for place in range(count + 1)]
    assert palette.assign(in_a_row) == [*range(count), 0]


def test_neighbours_among_25_shifts_never_share_a_colour():
    centres = [(row / 100, column / 100) for row in range(5) for column in range(5)]
    chosen = dict(zip(centres, palette.assign(centres), strict=True))
    alike = [math.dist(a, b) for a in centres for b in centres if a < b and chosen[a] == chosen[b]]
    assert min(alike) > 0.015
    assert len(set(chosen.values())) == len(palette.ROUTES["light"]) == len(palette.ROUTES["dark"])
