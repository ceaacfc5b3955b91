"""Prices, their defaults, and the yearly cost of a plan."""
