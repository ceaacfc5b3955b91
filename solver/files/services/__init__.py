"""Read the spreadsheets and scenario keys of containers, barges and sweepers, and word their results."""
