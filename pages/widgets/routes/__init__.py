"""The panels of the screens that show or change routes."""
