"""The route search: simulated annealing with ruin and recreate, on a `Problem` of plain arrays (docs/engine.md)."""
