"""A scenario applied to its streets: where trucks may go, and where the sites and the waste are."""
