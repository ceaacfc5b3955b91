"""Helpers of `solver.studies.fit`: trial scenarios, a pool of their routes, and bisection over them."""
