"""What a solution is expected to cost, and how often it is late, on days whose waste and traffic vary."""
