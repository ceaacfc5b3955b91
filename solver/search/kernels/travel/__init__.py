"""Shortest paths, travel tables and nearest tasks."""
