"""The stress test's simulation: a plan replayed on random days of waste and traffic, and with a truck out."""
