"""Driver sheets: each shift's directions and maps as a PDF to print. See docs/crews.md."""
