"""Numba code: free functions over arrays. Nothing here allocates, so each runs without the GIL or reference counts."""
