"""An OBJ's materials, from its MTL files."""

import math
import re
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from engine.formats.errors import ModelError
from engine.formats.extras import passing_over
from engine.formats.meshes import _limits as limits
from engine.formats.meshes._geometry import base_color, plain_material
from engine.formats.meshes._images import Images
from engine.formats.meshes._reading import Reading
from engine.formats.meshes._text import encoding_of, lines_of, number_in, quoted, uncommented
from engine.math import Mathf
from engine.resources import Material, Mesh, Texture
from engine.resources.color import to_srgb

_NO_MATERIAL = ("", "none", "(null)", "default", "_")
_USED = ("kd", "ks", "ke", "ns", "pr", "d", "tr", "map_kd", "map_ke", "map_d")
_OTHER_MAPS = re.compile(r"map_\w{1,20}|bump|norm|disp|decal|refl")
_LONGEST_MAP = 5000
_OPTION = re.compile(
    r"\s-(?:(?P<numeric>[ost]|mm|bm|boost|texres)(?P<numbers>(?:\s+[-+]?[\d.,]+(?:e[-+]?\d+)?(?=\s)){1,3})"
    r"|(?P<worded>blend[uv]|cc|clamp|imfchan|type|colorspace)\s+(?P<word>\S+))",
    re.IGNORECASE,
)


@dataclass(eq=False)
class _Entry:
    """A `newmtl` as written: each statement's text and place."""

    file: Path
    is_linear: bool
    statements: dict[str, tuple[str, str]] = field(default_factory=dict)
    other_maps: dict[str, None] = field(default_factory=dict)


def _split_options(text: str) -> tuple[dict[str, list[str]], str]:
    """What is left of a map's text is its file's name, which may have spaces. Some write options after it."""
    text = f" {text[:_LONGEST_MAP]} "
    found = _OPTION.finditer(text)
    options = {(each["numeric"] or each["worded"]).lower(): (each["numbers"] or each["word"]).split() for each in found}
    return options, _OPTION.sub("", text).strip()


def _pair(words: list[str], default: float) -> list[float]:
    numbers = [number_in(word) for word in words]
    return [n if n is not None and abs(n) < 1e30 else default for n in [*numbers, default, default][:2]]


class Library:
    def __init__(self, reading: Reading) -> None:
        self._reading, self._images = reading, Images(reading)
        self._entries: dict[str, _Entry] = {}
        self._read: set[Path] = set()
        self._named, self._bytes, self._incomplete = 0, 0, False
        self._described, self._plain = cache(self._describe), cache(plain_material)

    def load(self, statements: dict[str, int]) -> None:
        """Takes each `mtllib` with its line. It may be one name with spaces, or several names."""
        self._named += len(statements)
        limits.check(self._named, limits.MAX_MTL_FILES, "MTL files")
        for written, line in statements.items():
            try:
                self._load(self._reading.find(written))
            except ModelError as error:
                if self._bytes > limits.MAX_MTL_BYTES:
                    raise
                words = uncommented(written)
                names = re.split(r"(?i)(?<=\.mtl)\s+|(?<=\.mtl\")\s+", words)
                if names != [written] and words:
                    self.load(dict.fromkeys(names, line))
                else:
                    self._incomplete = True
                    self._reading.mend(f"the material file {error}", f"line {line}")

    def load_namesake(self) -> None:
        """A pair that was renamed together still has the old name inside."""
        if not self._read:
            try:
                path = self._reading.find(f"{self._reading.file.stem}.mtl")
            except ModelError:
                return
            self._load(path)
            if self._incomplete:
                self._reading.mend(f"{path.name!r} is used instead")

    def _load(self, path: Path) -> None:
        if path in self._read:
            return
        self._read.add(path)
        self._bytes += path.stat().st_size
        limits.check(self._bytes, limits.MAX_MTL_BYTES, "bytes of MTL files")
        try:
            data = path.read_bytes()
        except OSError as error:
            raise ModelError(f"{path.name!r} cannot be read: {error.strerror}") from None
        # The format names no colour space. Blender writes linear light; others write what their colour picker shows.
        is_linear = re.match(r"\s*#\s*Blender", data[:200].decode(encoding_of(data), "replace")) is not None
        entry = _Entry(path, is_linear)
        for number, line in lines_of(data, continues=False):
            keyword, rest = [*line.split(None, 1), ""][:2]
            if keyword.lower() == "newmtl":
                entry = self._entries[rest] = _Entry(path, is_linear)
                self._entries.setdefault(uncommented(rest), entry)
            elif keyword.lower() in _USED:
                entry.statements[keyword.lower()] = rest, f"{path.name!r}, line {number}"
            elif rest and _OTHER_MAPS.fullmatch(keyword.lower()):
                entry.other_maps[keyword] = None

    def material(self, name: str, mesh: Mesh) -> Material:
        entry = self._entries.get(name) or self._entries.get(uncommented(name))
        if entry is None:
            if name.lower() not in _NO_MATERIAL and not self._incomplete:
                self._reading.mend(f"the material {quoted(name)} is in no MTL file")
            return self._plain(color=base_color(mesh), name=self._reading.name(name))
        return self._described(entry, name, mesh.uvs is not None, mesh.topology == "triangles")

    def _describe(self, entry: _Entry, name: str, has_uvs: bool, has_faces: bool) -> Material:
        maps = self._maps(entry) if has_faces else {}
        if maps and not has_uvs:
            self._reading.mend(f"faces of the material {quoted(name)} have no texture coordinates to show its texture")
            maps = {}
        color, glow = self._color(entry, "kd") or [1, 1, 1], self._color(entry, "ke")
        # Beside a texture, a grey is the exporter's filler: Maya writes black, and Blender 0.8.
        is_filler = min(color) == max(color) and ("map_kd" in entry.statements)
        if is_filler and (maps.get("texture") is not None or max(color) == 0):
            color = [1, 1, 1]
        unmapped = "map_ke" in entry.statements and maps.get("emission_texture") is None
        made = plain_material(
            color=(*color, self._opacity(entry)),
            emission=glow if glow and any(glow) and not unmapped else None,
            shine=self._shine(entry),
            name=self._reading.name(name),
            **maps,
        )
        return passing_over(made, tuple(entry.other_maps))

    def _numbers(self, entry: _Entry, keyword: str, *counts: int) -> list[float]:
        if keyword not in entry.statements:
            return []
        text, where = entry.statements[keyword]
        words = uncommented(text).removeprefix("-halo").split()
        numbers = [n for n in map(number_in, words) if n is not None and math.isfinite(n)]
        if len(numbers) == len(words) and len(numbers) in counts:
            return numbers
        self._reading.mend(f"{keyword.capitalize()} {quoted(text)} is not understood, and is left out", where)
        return []

    def _color(self, entry: _Entry, keyword: str) -> list[float]:
        levels = (self._numbers(entry, keyword, 1, 3, 4) * 3)[:3]
        if keyword == "kd" and max(levels, default=0) > 2:
            levels = [level / 255 for level in levels]
        elif keyword == "ke":  # Blender multiplies in the strength, and cutting each channel off would change the hue
            levels = [level / max(*levels, 1) for level in levels]
        return [to_srgb(level) if entry.is_linear else level for level in map(Mathf.clamp01, levels)]

    def _opacity(self, entry: _Entry) -> float:
        keyword = "d" if "d" in entry.statements else "tr"
        given = self._numbers(entry, keyword, 1, 3)
        opacity = Mathf.clamp01(given[0] if keyword == "d" else 1 - given[0]) if given else 1
        if opacity == 0:  # exporters disagree on which end is clear, and nobody means a model to be unseen
            self._reading.mend("a material that would be invisible is taken as opaque", entry.statements[keyword][1])
        return opacity or 1

    def _shine(self, entry: _Entry) -> float:
        if roughness := self._numbers(entry, "pr", 1):
            return Mathf.clamp01(1 - roughness[0])
        if self._color(entry, "ks") == [0, 0, 0]:
            return 0
        exponent = self._numbers(entry, "ns", 1, 3)
        return math.sqrt(Mathf.clamp01(exponent[0] / 1000)) if exponent else 0.25

    def _maps(self, entry: _Entry) -> dict[str, Any]:
        """A material has one tiling and offset, so the colour map's options count for all."""
        found: dict[str, Texture] = {}
        options: dict[str, list[str]] = {}
        for keyword in ("map_d", "map_ke", "map_kd"):
            text, where = entry.statements.get(keyword, ("", ""))
            own_options, name = _split_options(text)
            if name.strip(".") and (texture := self._images.texture(name, where, entry.file)) is not None:
                found[keyword], options = texture, own_options
        if not found:
            return {}
        if found.get("map_d") not in (None, found.get("map_kd")):
            found["map_kd"] = self._images.with_opacity(found.get("map_kd"), found["map_d"])
        if options.get("clamp") == ["on"]:
            for keyword in found:
                found[keyword] = self._images.clamped(found[keyword])
        return {
            "texture": found.get("map_kd"),
            "emission_texture": found.get("map_ke"),
            "tiling": _pair(options.get("s", []), 1),
            "offset": _pair(options.get("o", []), 0),
        }
