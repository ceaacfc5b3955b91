"""The search for tours through points, for containers and barges: periodic and split-delivery vehicle routing."""
