"""The dashboard, one file per screen. Each has a `render` that reads like the screen, top to bottom."""
