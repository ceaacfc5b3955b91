"""The panels in which the inputs of a scenario are entered."""
