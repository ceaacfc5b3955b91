"""The layout and panels that the Containers, Barges and Sweepers screens share."""
