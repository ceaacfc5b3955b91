"""Turn-by-turn directions for a shift, and the register of the places where trucks reverse."""
