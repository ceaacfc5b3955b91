"""The user's spreadsheets: the workbook that goes both ways, and lists of addresses, bins or weights."""
