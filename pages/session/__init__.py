"""A browser tab's state, and the only code that changes a project: its undo history, its jobs and its saving."""
