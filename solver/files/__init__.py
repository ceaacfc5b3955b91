"""Read scenarios and spreadsheets, and write plans, reports, driver sheets, exports and the council brief."""
