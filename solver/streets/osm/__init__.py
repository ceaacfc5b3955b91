"""Read OpenStreetMap data: the file, its tags, and the network of streets with its rules for trucks."""
