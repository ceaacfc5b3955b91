"""Choose the fleet: the one with the fewest shifts, or the cheapest one for each shift limit."""
