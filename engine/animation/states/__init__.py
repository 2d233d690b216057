"""States, the transitions between them, and the parameters that they go by."""
