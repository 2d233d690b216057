"""Saving a viewed model with its edits."""

import itertools
import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from engine.formats.gltf.save import save_viewed
from engine.graphics import MeshRenderer
from engine.internal.text import printable
from engine.scene import System
from engine.scene.entity import components_of
from engine.transform import Transform
from engine.window.inspector._changes import PLACE, POSE, Refusal, is_gone, read, write
from engine.window.inspector._editor import Edit
from engine.world import Scene

Values = list[tuple[Any, str, Any]]


def _animatable(top: Transform) -> Iterable[tuple[Any, str]]:
    for node in top.walk():
        yield from ((node, name) for name in POSE)
        for part in components_of(node):
            if isinstance(part, MeshRenderer) and part.morph_weights:
                yield part, "morph_weights"


def _put(values: Values) -> None:
    for target, name, value in values:
        if not is_gone(target):
            write(target, name, value)


def _stamp(file: Path) -> tuple[int, int, int] | None:
    status = file.lstat() if os.path.lexists(file) else None
    return None if status is None else (status.st_ino, status.st_size, status.st_mtime_ns)


class Saving(System):
    """The file is the model as it was loaded, plus the edits: not the pose that a clip happens to have it in."""

    model: Transform | None
    source: Path
    rest: Values
    saved: Edit | None = None  # the last edit that is in the file
    _written: tuple[Path, object] | None = None

    def is_behind(self, edits: list[Edit]) -> bool:
        return (edits[-1] if edits else None) is not self.saved

    def destination(self) -> Path:
        """A name that is free, or the file that we wrote, if nothing else has touched it since."""
        if self._written is not None and _stamp(self._written[0]) in (None, self._written[1]):
            return self._written[0]
        folder = self.source.parent if os.access(self.source.parent, os.W_OK) else Path.cwd()
        stem = self.source.stem.removesuffix("-edited")
        names = (folder / f"{stem}-edited{f'-{n}' * (n > 1)}.glb" for n in itertools.count(1))
        return next(name for name in names if name != self.source and not os.path.lexists(name))

    def save(self, edits: list[Edit]) -> str:
        """Returns what to tell the user."""
        live = [(target, name, read(target, name)) for target, name, _ in self.rest if not is_gone(target)]
        posed = {(id(target), name) for target, name, _ in live}
        changes = [each for edit in edits for each in edit.changes if each.name != PLACE]
        try:
            _put(self.rest + [(c.target, c.name, c.after) for c in changes if (id(c.target), c.name) in posed])
            file = self.destination()
            left_out = save_viewed(self.scene if self.model is None else self.model, file)
        except (OSError, ValueError, RuntimeError) as error:
            raise Refusal(f"Not saved: {printable(str(error))}") from None
        finally:
            _put(live)
        self._written, self.saved = (file, _stamp(file)), edits[-1] if edits else None
        return "; ".join(map(printable, [f"Saved {file}", *left_out]))


def offer_saving(scene: Scene, model: Transform | None, source: str | os.PathLike[str]) -> None:
    """Gives the inspector a Save button for a model that came from `source`, or with None, for the whole scene.

    Call it before any clip has posed the model.
    """
    saving = Saving.of(scene)
    saving.model, saving.source = model, Path(source).absolute()
    tops = scene.roots if model is None else [model]
    saving.rest = [(target, name, read(target, name)) for top in tops for target, name in _animatable(top)]
