"""The search for tours through points: containers that are visited on several days, and loads that may be split."""
