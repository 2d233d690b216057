"""The files that a model names, found in its folder."""

import posixpath
import re
import unicodedata
from pathlib import Path

from engine.formats.errors import ModelError

_LONGEST_NAME = 4096


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()


class Folder:
    def __init__(self, model: Path, allow_outside: bool) -> None:
        self.path, self._allow_outside = model.parent.resolve(), allow_outside
        self._listings: dict[Path, dict[str, str]] = {}

    def locate(self, name: str, written: str) -> Path | None:
        """None if it is missing. One that may not be read raises, quoting it as it was `written`."""
        name = name.replace("\\", "/")
        if re.match(r"[a-zA-Z][a-zA-Z0-9+.-]+:/|//", name):
            raise ModelError(
                f"{written!r} is an address, and loading never uses the network; put the file beside the model"
            )
        if "\0" in name or len(name) > _LONGEST_NAME:
            return None
        path = self._permitted(self.path / name, written)
        if path.is_file():
            return path
        # A model made on Windows or macOS may spell its files' names in another case or Unicode form.
        path = self.path
        for part in posixpath.normpath(name).split("/"):
            if not path.is_dir():
                return None
            if not (path / part).exists():
                part = self._listing(path).get(_folded(part), part)
            path = self._permitted(path / part, written)
        return path if path.is_file() else None

    def _listing(self, folder: Path) -> dict[str, str]:
        if folder not in self._listings:
            self._listings[folder] = {_folded(each.name): each.name for each in sorted(folder.iterdir(), reverse=True)}
        return self._listings[folder]

    def _permitted(self, path: Path, written: str) -> Path:
        try:
            real = path.resolve()
        except RuntimeError:
            raise ModelError(f"{written!r} is a loop of links") from None
        if not self._allow_outside and not real.is_relative_to(self.path):
            raise ModelError(
                f"{written!r} is outside the model's folder; pass allow_outside=True if you trust the file"
            )
        return real
