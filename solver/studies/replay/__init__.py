"""The parts of the stress test: a plan's routes as tables, the days drawn, a crew's day, and cover."""
