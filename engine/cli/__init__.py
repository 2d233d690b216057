"""The `pivot3d` command."""

from engine.cli.command import DEMOS, main

__all__ = ["DEMOS", "main"]
