"""The panels and their widgets."""
