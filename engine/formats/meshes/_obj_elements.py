"""The faces, lines or points of an OBJ file: lists of corners, each written as `position/uv/normal`."""

import re

import numpy as np

from engine.formats.errors import ModelError
from engine.formats.meshes import _limits as limits
from engine.formats.meshes._polygons import Integers
from engine.formats.meshes._text import BATCH, quoted, uncommented

_INDEX = r"[-+]?[0-9]{1,9}"
_CORNER = re.compile(rf"({_INDEX})(?:/({_INDEX})?(?:/({_INDEX})?)?)?")
# Nearly every file writes all its corners one way, and a batch of those is converted at once.
_USUAL_FORMS = [
    (re.compile(rf"(?:{form.replace('i', _INDEX)} )++"), columns)
    for form, columns in (("i/i/i", [0, 1, 2]), ("i//i", [0, 2]), ("i/i", [0, 1]), ("i", [0]))
]
LINE, PART, SMOOTHING, COUNTS = 0, 1, 2, slice(3, 6)  # the columns of an element's context


class Elements:
    def __init__(self) -> None:
        self._words: list[str] = []
        self._sizes: list[int] = []
        self._contexts: list[tuple[int, ...]] = []
        self._done = [(np.zeros(0, np.int32), np.zeros((0, 6), np.int32), np.zeros((0, 3), np.int32))]
        self._total = 0

    def add(self, text: str, context: tuple[int, ...]) -> None:
        """The context ends with how many positions, uvs and normals came before: negative indices count back."""
        words = uncommented(text).split()
        self._words += words
        self._sizes.append(len(words))
        self._contexts.append(context)
        if len(self._words) + len(self._sizes) > BATCH // 8:
            self._convert()

    def _convert(self) -> None:
        self._total += len(self._words) + self._sizes.count(0)
        limits.check(self._total, limits.MAX_CORNERS, "corners")
        sizes, contexts = np.array(self._sizes, np.int32), np.array(self._contexts, np.int32).reshape(-1, 6)
        corners, text = np.zeros((len(self._words), 3), np.int32), " ".join(self._words) + " "
        columns = next((columns for form, columns in _USUAL_FORMS if form.fullmatch(text)), None)
        if columns is not None:
            corners[:, columns] = np.fromstring(text.replace("/", " "), np.int32, sep=" ").reshape(len(corners), -1)
        else:
            for row, (word, line) in enumerate(zip(self._words, np.repeat(contexts[:, LINE], sizes), strict=True)):
                if (match := _CORNER.fullmatch(word)) is None:
                    raise ModelError(f"line {line}: {quoted(word)} is not a corner, such as 1, 1/2, 1//3 or 1/2/3")
                corners[row] = [int(index) for index in match.groups("0")]
        self._done.append((sizes, contexts, corners))
        self._words, self._sizes, self._contexts = [], [], []

    def finish(self) -> tuple[Integers, Integers, Integers]:
        """Each element's number of corners, its context, and all the corners' indices as written, with 0 for none."""
        self._convert()
        sizes, contexts, corners = (np.concatenate(batches) for batches in zip(*self._done, strict=True))
        self._done = []
        return sizes, contexts, corners
