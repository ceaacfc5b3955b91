"""Scenario and Streets to a Problem, and a solution back to a checked Plan."""
