"""Tours through points, for containers and barges. Arrays in, arrays out."""
