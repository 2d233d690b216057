"""Puts the player, a recording and a still picture into one HTML file."""

import base64
import graphlib
import html
import re
from importlib.resources import files

_IMPORT = re.compile(r'^import (\{[^}]*\}) from "\./(\w+)\.js";\n', re.MULTILINE)
_EXPORT = re.compile(r"^export ((?:async )?(?:function\*?|class|const) (\w+))", re.MULTILINE)
_SLOT = re.compile(r"\{\{(\w+)\}\}")


def _file(name: str) -> str:
    return (files("engine.render.web") / "player" / name).read_text(encoding="utf-8")


def _script() -> str:
    """A page on disk cannot import, so each module becomes a function that is run once, after those it needs."""
    sources, waiting = dict[str, str](), ["main"]
    needs: dict[str, list[str]] = {}
    while waiting:
        if (name := waiting.pop()) not in sources:
            sources[name] = _file(f"{name}.js")
            needs[name] = [other for _, other in _IMPORT.findall(sources[name])]
            waiting += needs[name]
    parts = []
    for name in graphlib.TopologicalSorter(needs).static_order():
        exports = ", ".join(each for _, each in _EXPORT.findall(sources[name]))
        code = _EXPORT.sub(r"\1", _IMPORT.sub(r"const \1 = \2_js;\n", sources[name]))
        parts.append(f"const {name}_js = (() => {{\n{code}return {{ {exports} }};\n}})();\n")
    return "\n".join(parts)


def page_of(title: str, recording: bytes, still: bytes | None) -> bytes:
    """The title is the only text of the user's that is not inside the recording. The still is a JPEG."""
    picture = "" if still is None else f'<img alt="" src="data:image/jpeg;base64,{base64.b64encode(still).decode()}">'
    slots = {
        "title": html.escape(title),
        "style": _file("page.css"),
        "still": picture,
        "recording": base64.b64encode(recording).decode(),
        "script": _script(),
    }
    return _SLOT.sub(lambda slot: slots[slot[1]], _file("page.html")).encode(errors="replace")
