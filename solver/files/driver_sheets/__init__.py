"""Driver sheets: a shift as directions, cut into sections, and drawn on paper. See docs/sheets.md."""
