"""The panels of the Today's routes screen."""
