"""The folder and the zip that a build leaves. Each is marked, so that nothing else is ever replaced."""

import json
import os
import shutil
import stat
import zipfile
from pathlib import Path

from engine.internal.text import quoted

CONTENTS = "_internal"  # PyInstaller's name for the folder beside the program
_MANIFEST = f"{CONTENTS}/pivot3d-build.json"
_ZIP_MARK = b"Made by pivot3d build"


def zip_beside(folder: Path) -> Path:
    return folder.with_name(f"{folder.name}.zip")


def _manifest(folder: Path) -> set[str] | None:
    try:
        return set(json.loads((folder / _MANIFEST).read_bytes())["files"])
    except (OSError, ValueError, KeyError, TypeError):
        return None


def is_ours(path: Path) -> bool:
    """Whether a build made this folder or zip."""
    if path.suffix != ".zip" or path.is_dir():
        return _manifest(path) is not None
    try:
        with zipfile.ZipFile(path) as archive:
            return archive.comment == _ZIP_MARK
    except (OSError, zipfile.BadZipFile):
        return False


def check_replaceable(folder: Path) -> None:
    is_empty = folder.is_dir() and not any(folder.iterdir())
    for path in (*(() if is_empty else (folder,)), zip_beside(folder)):
        if os.path.lexists(path) and not is_ours(path):
            raise FileExistsError(f"{quoted(path)} was not made by pivot3d build, so it is kept; choose another -o")
    if not nearest_folder(folder).is_dir():
        raise NotADirectoryError(f"cannot make {quoted(folder)}, as {quoted(nearest_folder(folder))} is a file")


def nearest_folder(folder: Path) -> Path:
    """The closest above it that exists. Work done there can be moved into place in one step."""
    return next(each for each in folder.parents if each.exists())


def _listing(folder: Path) -> list[str]:
    paths = (each for each in folder.rglob("*") if each.is_symlink() or each.is_file())
    return sorted(each.relative_to(folder).as_posix() for each in paths)


def seal(made: Path, name: str) -> None:
    """Marks a new folder as ours, and zips it as `name`, keeping links and the right to run."""
    (made / _MANIFEST).write_text(json.dumps({"files": [*_listing(made), _MANIFEST]}, indent=0))
    with zipfile.ZipFile(zip_beside(made), "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        archive.comment = _ZIP_MARK
        for file in _listing(made):
            if (made / file).is_symlink():
                link = zipfile.ZipInfo(f"{name}/{file}")
                link.create_system, link.external_attr = 3, (stat.S_IFLNK | 0o777) << 16  # 3 is Unix
                archive.writestr(link, os.readlink(made / file))
            else:
                archive.write(made / file, f"{name}/{file}")


def put_in_place(made: Path, folder: Path) -> None:
    """What has been added to the last build, such as a saved game, is kept, but is not in the zip."""
    check_replaceable(folder)  # again, since a build takes a while
    earlier, built = made.with_name(f"{made.name}-earlier"), _manifest(folder) or set()
    for file in _listing(folder):
        if file not in built and not os.path.lexists(made / file):
            (made / file).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy2(folder / file, made / file, follow_symlinks=False)
    folder.parent.mkdir(parents=True, exist_ok=True)
    moves = [(folder, earlier)] if folder.exists() else []
    moves += [(made, folder), (zip_beside(made), zip_beside(folder))]
    done: list[tuple[Path, Path]] = []
    try:
        for source, goal in moves:
            source.replace(goal)
            done.append((source, goal))
    except BaseException:  # as when Windows has the last build open
        for source, goal in reversed(done):
            goal.replace(source)
        raise
