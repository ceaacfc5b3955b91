"""Users' files, from bytes to tables and shapes. Nothing in a file can make these readers open another."""
