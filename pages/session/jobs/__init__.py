"""Background work: `Job`, which runs it on a thread, and the modules that start each kind."""
