"""The panels of the Town screen."""
