"""What the screens share: state, background jobs, fields, maps, charts and wording."""
