"""The search's inner loops, compiled by Numba. They allocate nothing, so they need no GIL or reference counts."""
