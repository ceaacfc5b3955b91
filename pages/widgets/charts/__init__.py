"""Plotly charts of plans and sweeps."""
