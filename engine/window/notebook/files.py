"""Naming the file that stands in for a window."""

import itertools
import re
from pathlib import Path


def unused_name(title: str, suffix: str) -> Path:
    stem = re.sub(r"\W+", "-", title.lower()).strip("-")[:40] or "scene"
    names = (Path(f"{stem}{suffix}" if n == 1 else f"{stem}-{n}{suffix}") for n in itertools.count(1))
    return next(name for name in names if not name.exists())
