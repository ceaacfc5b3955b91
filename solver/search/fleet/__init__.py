"""Plan fleet first: solve each fleet that is worth trying once, and give every limit the best plan that fits it."""
