"""The `Option` type, a scenario with its plan, and the ways to stress-test and relabel options."""
