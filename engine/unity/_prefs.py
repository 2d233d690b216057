"""`PlayerPrefs`: a few values that outlast the program, in a JSON file in the user's data folder."""

import atexit
import itertools
import json
import math
import operator
import re
from pathlib import Path
from typing import Any, TypeVar

from engine.internal import built_game
from engine.internal.checks import not_nan, text
from engine.internal.files import write_atomically
from engine.internal.text import quoted
from engine.internal.usage import warn

Value = TypeVar("Value", int, float, str)
_VERSION = 1
_GONE: Any = object()


def data_folder(product: str) -> Path:
    from platformdirs import user_data_path

    return user_data_path("Pivot3D", appauthor=False) / (re.sub(r"[^\w -]", "_", product).strip()[:100] or "game")


def _is_value(value: object) -> bool:
    return type(value) in (int, str) or (type(value) is float and not math.isnan(value))


def _read(file: Path) -> dict[str, Any]:
    """A file that cannot be understood, damaged or from a later version, is set aside."""
    try:
        saved = json.loads(file.read_bytes())
        if saved["version"] == _VERSION and all(map(_is_value, saved["values"].values())):
            return dict(saved["values"])
    except FileNotFoundError:
        return {}
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
        pass
    names = (file.with_name(f"{file.name}.damaged{'' if n == 1 else f'-{n}'}") for n in itertools.count(1))
    aside = next(name for name in names if not name.exists())
    file.rename(aside)
    warn(f"the PlayerPrefs file is damaged or from a later version, so it was set aside as {quoted(aside)}")
    return {}


class _PlayerPrefs:
    """Values are written by `Save`, and when the program ends. Asking for the wrong type gives the default."""

    __slots__ = ("_name", "_file", "_values", "_changes")

    def __init__(self) -> None:
        self._name: str | None = None
        self._file: Path | None = None
        self._values: dict[str, Any] = {}
        self._changes: dict[str, Any] = {}

    @property
    def _product(self) -> str:
        return built_game.product() if self._name is None else self._name

    @_product.setter
    def _product(self, name: str) -> None:
        text(name, "productName")
        self.Save()
        self._name, self._file = name, None

    @property
    def path(self) -> Path:
        """The file, in the folder that `Application.productName` names."""
        return self._file or data_folder(self._product) / "PlayerPrefs.json"

    def _loaded(self) -> dict[str, Any]:
        if self._file is None:
            self._values = _read(self.path)
            self._file = self.path
            atexit.unregister(self.Save)
            atexit.register(self.Save)
        return self._values

    def _get(self, key: str, kind: type[Value], default: Value) -> Value:
        value = self._loaded().get(text(key, "key"))
        return value if type(value) is kind else default

    def _set(self, key: str, value: object) -> None:
        self._loaded()[text(key, "key")] = value
        self._changes[key] = value

    def GetInt(self, key: str, defaultValue: int = 0) -> int:
        return self._get(key, int, defaultValue)

    def GetFloat(self, key: str, defaultValue: float = 0.0) -> float:
        return self._get(key, float, defaultValue)

    def GetString(self, key: str, defaultValue: str = "") -> str:
        return self._get(key, str, defaultValue)

    def SetInt(self, key: str, value: int) -> None:
        if not hasattr(value, "__index__"):
            raise TypeError(f"SetInt takes a whole number, not {type(value).__name__}")
        if abs(whole := int(operator.index(value))) >= 2**63:
            raise ValueError("SetInt takes a number of at most 64 bits")
        self._set(key, whole)

    def SetFloat(self, key: str, value: float) -> None:
        self._set(key, float(not_nan(value, "value")))

    def SetString(self, key: str, value: str) -> None:
        self._set(key, str.__str__(text(value, "value")))

    def HasKey(self, key: str) -> bool:
        return text(key, "key") in self._loaded()

    def DeleteKey(self, key: str) -> None:
        self._loaded().pop(text(key, "key"), None)
        self._changes[key] = _GONE

    def DeleteAll(self) -> None:
        for key in list(self._loaded()):
            self.DeleteKey(key)

    def Save(self) -> None:
        """Writes what has changed over what the file holds now, so that two running copies keep each other's keys."""
        if self._changes:
            values = {key: value for key, value in (_read(self.path) | self._changes).items() if value is not _GONE}
            self.path.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(self.path, json.dumps({"version": _VERSION, "values": values}, indent=1).encode())
            self._values, self._changes = values, {}


PlayerPrefs = _PlayerPrefs()
