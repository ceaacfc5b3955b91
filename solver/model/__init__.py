"""Plain validated data. Imports nothing else of ours."""
