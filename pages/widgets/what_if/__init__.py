"""The panels of the screens that weigh options: What-if, Compare, Council and Presentation."""
