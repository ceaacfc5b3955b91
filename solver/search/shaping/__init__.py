"""Shape a fleet's routes for its crews: tidy territories, day zones, even days and few changes."""
