"""The panels of the Edit streets screen."""
