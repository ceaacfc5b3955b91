"""One reader for each file format. `solver.readers.files` picks one by the file's content."""
