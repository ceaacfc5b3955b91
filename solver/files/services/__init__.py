"""The tables, scenario keys and results of containers, barges and sweepers."""
