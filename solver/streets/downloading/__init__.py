"""The machinery behind `solver.streets.download`: queries, servers, the cache and the child process."""
