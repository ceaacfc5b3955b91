"""The user's corrections to the map: what they hold, how they are set, and how they are applied."""
