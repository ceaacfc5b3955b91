"""The simulated annealing of shifts' routes: its arrays, its moves and its loop."""
