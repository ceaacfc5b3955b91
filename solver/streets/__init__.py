"""Build Streets from an OpenStreetMap file, a download or a town's own street file, and look streets up."""
