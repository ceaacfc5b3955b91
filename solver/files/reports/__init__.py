"""The commands' results as CSV, JSON and lines for the terminal: one module for each kind of result."""
