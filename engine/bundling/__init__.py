"""Turning a game into a program that needs no Python, with PyInstaller."""

from pathlib import Path


def hook_dirs() -> list[str]:
    """PyInstaller finds this through our `pyinstaller40` entry point."""
    return [str(Path(__file__).parent / "hooks")]


__all__ = ["hook_dirs"]
