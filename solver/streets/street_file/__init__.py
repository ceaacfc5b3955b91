"""Read a town's own street file, or a network given as tables, in place of OpenStreetMap."""
