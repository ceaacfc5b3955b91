"""The groups of controls that the screens are put together from."""
