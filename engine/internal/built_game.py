"""Whether this process is a game that was built into a program, and what it is called."""

import sys
from pathlib import Path

_product: str | None = None


def is_built() -> bool:
    return bool(getattr(sys, "frozen", False))


def product_of(script: Path) -> str:
    """Many games are called main.py, so such a one goes by its folder."""
    return script.parent.name if script.stem in ("main", "__main__", "game", "play") else script.stem


def set_product(name: str) -> None:
    global _product
    _product = name


def product() -> str:
    """The name that its saved values go under. Building a game does not change it."""
    if is_built():
        return _product or Path(sys.executable).stem
    file = getattr(sys.modules.get("__main__"), "__file__", None)
    return "game" if file is None else product_of(Path(file).resolve())
