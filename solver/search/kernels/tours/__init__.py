"""Simulated annealing of tours through points: containers that are visited on several days, and split loads."""
