"""Estimate the homes on each side of each street from the map's addresses and buildings."""
