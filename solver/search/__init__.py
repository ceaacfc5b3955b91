"""The compiled engine: arrays in, arrays out."""
