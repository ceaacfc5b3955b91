"""Travel times and paths on a road network, and which tasks are near each other."""
