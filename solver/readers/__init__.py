"""Read users' files into tables and shapes. Nothing in a file can make a reader open another file or address."""
