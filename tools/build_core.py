"""Compiles a checkout's core into build/core, unless these very sources have been compiled.

By default it waits for the build, and fails if that does. With --background it returns at once, and prints
why the core will run interpreted, if there is anything to say.
"""

import argparse
import importlib.util
import os
import shlex
import shutil
import signal
import subprocess
import sys
import sysconfig
import tempfile
import time
from contextlib import suppress
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from engine.internal import binaries
else:  # by its path, since the engine may not import until it is mended, or its dependencies installed
    spec = importlib.util.spec_from_file_location("binaries", Path(__file__).parents[1] / "engine/internal/binaries.py")
    spec.loader.exec_module(binaries := importlib.util.module_from_spec(spec))

BUILDS = Path(binaries.BUILDS)
CACHE = BUILDS / "cache"
LOG = BUILDS / "log"
PROGRESS = BUILDS / "progress"
FAILED = BUILDS / "failed"  # names the last attempt that met an error in our code
UNEQUIPPED = BUILDS / "no-compiler"  # names the last attempt that found no working compiler
SPARE_BUILDS = 2  # kept besides the newest and those in use, so that going back to a branch compiles nothing
NO_COMPILER = "pivot3d: no working C compiler; the core will run interpreted"


def is_built(sources: dict[str, bytes]) -> bool:
    return bool(binaries.listed(binaries.build_folder(sources)))


def compiler_path() -> str | None:
    words = shlex.split(os.environ.get("CC") or sysconfig.get_config_var("CC") or "")
    return shutil.which(words[0]) if words else None


def attempt(sources: dict[str, bytes]) -> str:
    """What must change for a build that failed to be worth starting again unasked."""
    settings = [os.environ.get(name) for name in ("CC", "CFLAGS", "LDFLAGS")]
    return ascii([Path(binaries.build_folder(sources)).name, compiler_path(), settings])


def read(note: Path) -> str:
    try:
        return note.read_text("utf-8")
    except FileNotFoundError:
        return ""


def take_turn() -> int | None:
    """The open lock file, or None if another build holds it."""
    BUILDS.mkdir(parents=True, exist_ok=True)
    descriptor = os.open(BUILDS / "lock", os.O_RDWR | os.O_CREAT, 0o666)
    if binaries.try_lock(descriptor):
        return descriptor
    os.close(descriptor)
    return None


class Progress:
    """One line that is rewritten on a terminal; elsewhere, a new one at most every ten seconds."""

    def __init__(self) -> None:
        self.text, self.due = "", 0.0

    def show(self, text: str) -> None:
        if text and text != self.text:
            self.text = text
            if sys.stderr.isatty():
                print(f"{text}\x1b[K", end="\r", file=sys.stderr, flush=True)
            elif time.monotonic() >= self.due:
                self.due = time.monotonic() + 10
                print(text, file=sys.stderr, flush=True)

    def report(self, done: int, total: int) -> None:
        if total:
            text = f"Compiling the core: {done} of {total} modules"
            PROGRESS.write_text(text, "utf-8")
            self.show(text)

    def clear(self) -> None:
        if self.text and sys.stderr.isatty():
            print("\x1b[K", end="", file=sys.stderr, flush=True)


def build(sources: dict[str, bytes], progress: Progress) -> bool:
    """Call it with the lock held. False if there is no compiler; an error in our code ends the program."""
    import compile_core
    from setuptools import Distribution, Extension
    from setuptools.command.build_ext import build_ext

    made: dict[str, Path] = {}

    class Build(build_ext):
        def build_extensions(self) -> None:
            toolchain = compile_core.Toolchain(self, scratch)
            if toolchain.works():
                made.update(compile_core.compile_all(toolchain, sources, CACHE, progress.report))

    for note in (FAILED, UNEQUIPPED, PROGRESS):
        note.unlink(missing_ok=True)
    for abandoned in BUILDS.glob("scratch-*"):
        shutil.rmtree(abandoned, ignore_errors=True)
    scratch = Path(tempfile.mkdtemp(prefix="scratch-", dir=BUILDS))
    try:
        command = Build(Distribution({"ext_modules": [Extension("core", [])]}))
        command.ensure_finalized()
        command.run()
        if made:
            publish(made, scratch / "finished", Path(binaries.build_folder(sources)))
            prune(set(made.values()), scratch)
        else:
            UNEQUIPPED.write_text(attempt(sources), "utf-8")
    except compile_core.BuildError as error:
        FAILED.write_text(attempt(sources), "utf-8")
        sys.exit(f"{error}\npivot3d: the core did not compile")
    finally:
        progress.clear()
        PROGRESS.unlink(missing_ok=True)
        shutil.rmtree(scratch, ignore_errors=True)
    return bool(made)


def publish(made: dict[str, Path], draft: Path, folder: Path) -> None:
    """The build appears under its name in one step."""
    draft.mkdir()
    for name, binary in made.items():
        try:
            os.link(binary, draft / (name + EXTENSION_SUFFIXES[0]))
        except OSError:
            shutil.copy(binary, draft / (name + EXTENSION_SUFFIXES[0]))
    with open(draft / binaries.INDEX, "w", encoding="utf-8") as index:
        print(*made, sep="\n", file=index, flush=True)
        os.fsync(index.fileno())
    shutil.rmtree(folder, ignore_errors=True)  # what is left of one that has lost files
    draft.rename(folder)


def prune(wanted: set[Path], scratch: Path) -> None:
    """Clears away the older builds that no process is using, and the modules that no build has."""
    indexes = sorted(BUILDS.glob(f"*/{binaries.INDEX}"), key=lambda index: -index.stat().st_mtime_ns)
    for index in indexes[1 + SPARE_BUILDS :]:
        with suppress(OSError), open(index, "r+b") as file:
            if binaries.try_lock(file.fileno()):
                if sys.platform == "win32":  # where it is an open file, not a lock, that stops the renaming
                    file.close()
                shutil.rmtree(index.parent.rename(scratch / index.parent.name))
    for binary in set(CACHE.iterdir()) - wanted:
        if binary.stat().st_nlink == 1:
            binary.unlink()


def wait() -> None:
    progress, turn = Progress(), None
    while not is_built(sources := binaries.read_sources()):  # read afresh, as they may be edited meanwhile
        if turn is None:
            if (turn := take_turn()) is None:
                progress.show(read(PROGRESS))
                time.sleep(0.1)
        elif not build(sources, progress):
            print(NO_COMPILER, file=sys.stderr)
            break
    progress.clear()


def start() -> str:
    """Starts a build that outlives this process, if one is called for. Returns what the user should know."""
    sources = binaries.read_sources()
    if is_built(sources) or compiler_path() is None:
        return ""
    if read(FAILED) == attempt(sources):
        return "pivot3d: the core did not compile, so it is running interpreted. `./run test` shows the error."
    doubtful = read(UNEQUIPPED) == attempt(sources)  # tried again quietly, as headers may since have been installed
    if (turn := take_turn()) is not None:
        signal.signal(signal.SIGHUP, signal.SIG_IGN)  # inherited, so closing the terminal does not end it
        with open(LOG, "wb") as log:
            # Its own group keeps Ctrl-C from it. Its own session would, on Linux, undo its low priority.
            command = [sys.executable, os.path.abspath(__file__), "--holding-the-lock"]
            subprocess.Popen(
                command, stdin=subprocess.DEVNULL, stdout=log, stderr=log, pass_fds=[turn], process_group=0
            )
    return "" if doubtful else "pivot3d: running interpreted, while the core compiles in the background for next time."


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--background", action="store_true", help="do not wait for the build")
    parser.add_argument("--holding-the-lock", action="store_true", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if os.environ.get("PIVOT3D_PURE") == "1":
        return
    if arguments.holding_the_lock:
        os.nice(5)
        if not is_built(sources := binaries.read_sources()):
            build(sources, Progress())
    elif arguments.background:
        try:
            print(start(), end="")
        except OSError as error:  # such as a folder that cannot be written, which need not stop the program
            print(f"pivot3d: running interpreted, as the build could not start: {error}", end="")
    else:
        wait()


if __name__ == "__main__":
    try:
        main()
    except KeyboardInterrupt:
        sys.exit(130)
    except InterruptedError as error:
        sys.exit(f"pivot3d: {error}")
