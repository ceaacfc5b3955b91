"""Measurements of Kerbline against its targets and against PyVRP. See docs/benchmarks.md."""
