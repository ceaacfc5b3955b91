"""Write and read the set-up workbook, and import lists of addresses, bins or weights."""
