"""What a built game does before its script runs: it goes to its own files, and gets ready to report a crash."""

import atexit
import contextlib
import faulthandler
import importlib
import os
import platform
import stat
import sys
import textwrap
import time
import traceback
from collections.abc import Iterator
from pathlib import Path
from types import TracebackType
from typing import TextIO

from engine.internal import built_game

_LONGEST_LOG = 1_000_000  # bytes, past which it starts again
_NOTICE_SECONDS = 30


def prepare(product: str) -> None:
    built_game.set_product(product)
    os.chdir(vars(sys)["_MEIPASS"])
    CrashLog(Path(sys.executable)).install()


def _places(program: Path) -> Iterator[Path]:
    yield program.parent
    from platformdirs import user_log_path

    yield user_log_path("Pivot3D", appauthor=False)


class CrashLog:
    """NAME.log, beside the program if that folder can be written. A run that adds nothing to it leaves none."""

    def __init__(self, program: Path) -> None:
        self._program = program
        self._name = program.stem if program.suffix.lower() == ".exe" else program.name
        self._has_reader = _has_reader(sys.stderr)

    def install(self) -> None:
        sys.excepthook = self._report
        log = self._open()
        if log is not None:
            faulthandler.enable(log)  # for a crash in a driver, after which no Python runs
            atexit.register(self._discard_if_empty, log)
        # With no console, Windows gives a program none of these, and writing to one would be a crash.
        sys.stdout = sys.stdout or open(os.devnull, "w", encoding="utf-8")  # noqa: SIM115
        sys.stderr = sys.stderr or log or sys.stdout

    def _open(self) -> TextIO | None:
        for folder in _places(self._program):
            with contextlib.suppress(OSError):
                folder.mkdir(parents=True, exist_ok=True)
                file = folder / f"{self._name}.log"
                if file.exists() and file.stat().st_size > _LONGEST_LOG:
                    file.write_bytes(b"")
                return file.open("a", buffering=1, encoding="utf-8", errors="backslashreplace")
        return None

    def _discard_if_empty(self, log: TextIO) -> None:
        with contextlib.suppress(OSError):
            if os.path.getsize(log.name) == 0:
                faulthandler.disable()
                log.close()
                os.remove(log.name)

    def _report(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        """It exits, or PyInstaller would add a message of its own."""
        if isinstance(error, KeyboardInterrupt):
            sys.exit(130)
        details = "".join(traceback.format_exception(kind, error, trace))
        summary = textwrap.shorten(traceback.format_exception_only(kind, error)[0], 300, placeholder="...")
        where = "No log could be written."
        with contextlib.suppress(OSError), self._open() or contextlib.nullcontext() as log:
            if log is not None:
                versions = f"Pivot3D {importlib.import_module('engine').__version__}, Python {sys.version.split()[0]}"
                log.write(f"{time.strftime('%Y-%m-%d %H:%M:%S')}, {versions}, {platform.platform()}\n{details}\n")
                log.flush()
                where = f"The details are in this file, which you can send to its maker:\n{log.name}"
        message = f"{self._name} has stopped because of an error.\n\n{summary}\n\n{where}"
        with contextlib.suppress(Exception):  # the fault may be that no window can open
            if sys.__stderr__ is not None:
                print(message, file=sys.__stderr__, flush=True)
        with contextlib.suppress(Exception):
            if not self._has_reader:
                _show(self._name, message)
        sys.exit(1)


def _has_reader(stream: TextIO | None) -> bool:
    """Whether it goes to a terminal or to another program, as it does not after a double click."""
    if stream is None:
        return False
    try:
        is_terminal = sys.platform != "win32" and stream.isatty()  # Windows' NUL claims to be one
        return is_terminal or stat.S_ISFIFO(os.fstat(stream.fileno()).st_mode)
    except (OSError, ValueError):
        return False


def _show(name: str, message: str) -> None:
    title = f"{name} has stopped"
    if sys.platform == "win32":
        import ctypes

        ctypes.windll.user32.MessageBoxW(None, message, title, 0x10010)  # an error's icon, and in front
    else:
        from engine.window import run
        from engine.world import Scene

        scene = Scene(title, background="#141824")
        scene.show_help, scene.hud.min_scale = False, 1
        panel = scene.hud.panel("center", color=(0, 0, 0, 0), navigable=True)
        panel.text("\n".join(textwrap.fill(line, 76) for line in message.split("\n")), size=16)
        panel.button("Close", scene.quit, width=140, size=18)
        run(scene, size=(800, 400), shadows=False, samples=0, seconds=_NOTICE_SECONDS)
