"""Reading and writing numbers, times, weekdays and names as people say them."""
