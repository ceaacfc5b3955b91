"""Background work: the job that runs it, and a module that starts each kind."""
