"""What a browser tab holds, and the only code that changes a project: its history, its jobs and its saving."""
