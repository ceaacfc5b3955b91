"""OpenStreetMap data to Streets."""
