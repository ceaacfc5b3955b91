"""Simulated annealing of shifts' routes: its arrays (state.py), its moves, and its loop (anneal.py)."""
