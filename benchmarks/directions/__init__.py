"""An audit of drivers' directions against the map file. Only `__main__` uses any of Kerbline's code."""
