"""The dashboard, one file per screen. Each has a `render` that reads like the screen, top to bottom."""

from solver.launch import wait_for_libraries

wait_for_libraries()
