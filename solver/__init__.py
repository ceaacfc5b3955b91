"""Kerbline: waste collection routes from a town's streets."""
