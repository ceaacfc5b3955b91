"""Studies: sweeps, stress tests, comparisons and recommendations, each with one public module here."""
