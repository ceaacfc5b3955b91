"""How a study's searches are run: shared planners and travel tables, series of shift limits, and Dask."""
