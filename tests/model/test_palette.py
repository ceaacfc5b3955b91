from solver.model import palette


def test_once_colours_run_out_a_route_shares_that_of_the_farthest():
    count = len(palette.ROUTES["light"])
    in_a_row = [(50, 5 + place / 100) for place in range(count + 1)]
    assert palette.assign(in_a_row) == [*range(count), 0]
