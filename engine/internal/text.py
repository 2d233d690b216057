"""Users' names and numbers, fit to be shown."""

import os
from collections.abc import Iterable


def printable(name: str) -> str:
    """A user's text on one line, with no character that a terminal would obey."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in name) or "(unnamed)"


def quoted(path: str | os.PathLike[str]) -> str:
    """A path for a message: as `repr` gives it, but with a Windows path's backslashes single."""
    return repr(os.fspath(path)).replace("\\\\", "\\")


def brief(v: Iterable[float]) -> str:
    return f"({', '.join(f'{round(n, 3):zg}' for n in v)})"


def with_article(kind: str) -> str:
    return f"{'an' if kind.startswith(tuple('AEIOaeio')) else 'a'} {kind}"
