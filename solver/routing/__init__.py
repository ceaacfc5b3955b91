"""Turn a scenario and its streets into the search's problem, and a solution back into a checked plan."""
