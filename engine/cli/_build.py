"""`pivot3d build`."""

import argparse
import sys
import warnings
from pathlib import Path

from engine.internal.text import printable


def add_command(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    parser = commands.add_parser("build", help="make a game into a folder and a zip that need no Python")
    parser.add_argument("script", type=Path, metavar="GAME.py", help="the script that starts the game")
    parser.add_argument("-o", "--output", type=Path, metavar="FOLDER", help="the program's folder (dist/GAME)")
    parser.add_argument(
        "--include",
        type=Path,
        action="append",
        default=[],
        metavar="PATH",
        help="a file, folder or module that the game's code does not name; may be repeated",
    )
    parser.set_defaults(act=_build)


def _build(arguments: argparse.Namespace) -> None:
    from engine.bundling.build import Build
    from engine.bundling.output import zip_beside

    folder = arguments.output or Path("dist", arguments.script.stem)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        build = Build(arguments.script, folder, arguments.include)
    for message in dict.fromkeys(str(warning.message) for warning in caught):
        print(f"pivot3d: warning: {printable(message)}", file=sys.stderr)
    for file in build.files:
        print(f"Taking {printable(file.relative_to(build.script.parent).as_posix())}")
    print(f"Building {printable(build.script.name)}, which takes a minute or so", flush=True)
    build.run()
    archive = zip_beside(build.folder)
    print(printable(f"Saved {build.folder} and {archive.name} ({archive.stat().st_size / 1e6:.0f} MB)"))
