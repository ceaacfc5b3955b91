"""The wording of a recommendation: which option to choose, what it saves, and how sure that is."""
