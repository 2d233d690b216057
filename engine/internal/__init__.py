"""Helpers that several packages share. Not for users: nothing here is promised to stay."""
