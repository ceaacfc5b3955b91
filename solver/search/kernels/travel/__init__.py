"""Kernels on the road network: shortest paths, travel tables and nearest tasks."""
