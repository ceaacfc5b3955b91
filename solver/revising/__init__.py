"""Changes to a plan that crews already drive: by hand, by re-planning, or from the town's own rounds."""
