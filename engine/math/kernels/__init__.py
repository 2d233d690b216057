"""The arithmetic beneath the value types, on bare tuples. For the engine's own packages, not for users."""
