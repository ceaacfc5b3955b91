"""The panels of the Spreadsheets screen."""
