"""The `pivot3d` command."""

import argparse
import importlib
import math
import os
import re
import sys
import warnings
from collections.abc import Callable, Sequence
from types import ModuleType

import engine
from engine.cli import _convert, _viewer
from engine.internal.files import check_destination
from engine.internal.text import printable

DEMOS = (
    *("car", "solar", "cube", "transforms", "mover", "gimbal", "interpolation", "tank", "robot", "game", "swarm"),
    *("rollball", "blocks"),
)


def _size(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"([1-9]\d{0,4})[xX]([1-9]\d{0,4})", text)
    if match is None:
        raise argparse.ArgumentTypeError(f"expected a size like 1280x720, not {text!r}")
    return int(match[1]), int(match[2])


def _seconds(text: str) -> float:
    try:
        if 0 <= float(text) < math.inf:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"expected a number of seconds, not {text!r}")


def _add_capture_flags(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--screenshot", metavar="F.png", help="save a picture instead of opening a window")
    parser.add_argument("--record", metavar="F.gif", help="save a recording instead of opening a window")
    parser.add_argument(
        "--seconds", type=_seconds, metavar="S", help="how long to run (a screenshot: 1; a recording or export: 4)"
    )
    parser.add_argument("--size", type=_size, metavar="WxH", help="in pixels (1280x720; a recording: 640x360)")


def _add_model(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", help="a .gltf or .glb file")
    parser.add_argument("--allow-outside", action="store_true", help="let it use files outside its own folder")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="pivot3d", description=engine.__doc__)
    core = "compiled" if engine.COMPILED else "interpreted"
    parser.add_argument("--version", action="version", version=f"pivot3d {engine.__version__} ({core} core)")
    parser.set_defaults(act=lambda _: parser.print_help())
    commands = parser.add_subparsers(metavar="COMMAND")

    demo = commands.add_parser("demo", help="list the demos, or run one")
    demo.add_argument("name", nargs="?", choices=DEMOS, metavar="NAME", help=", ".join(DEMOS))
    _add_capture_flags(demo)
    demo.add_argument("--export", metavar="F.glb", help="save it as glTF, with its motion baked into a clip")
    demo.set_defaults(act=_demo)

    view = commands.add_parser("view", help="show a glTF model and play its clips")
    _add_model(view)
    view.add_argument("--clip", metavar="NAME", help="the clip to play first")
    _add_capture_flags(view)
    view.set_defaults(act=_view)

    info = commands.add_parser("info", help="print a glTF model's tree and clips")
    _add_model(info)
    info.set_defaults(act=lambda arguments: print(_viewer.describe(_load(arguments))))

    convert = commands.add_parser("convert", help="print a rotation in every form")
    _convert.add_arguments(convert)
    convert.set_defaults(act=lambda arguments: print(_convert.report(arguments)))
    return parser


def _in_our_terms(problem: object) -> str:
    return printable(str(problem)).replace("allow_outside=True", "--allow-outside")


def _demo_module(name: str) -> ModuleType:
    return importlib.import_module(f"engine.demos.{name}")


def _load(arguments: argparse.Namespace) -> engine.SceneNode:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", engine.GltfWarning)
        model = engine.load_gltf(arguments.file, allow_outside=arguments.allow_outside)
    for warning in caught:
        print(f"pivot3d: warning: {_in_our_terms(warning.message)}", file=sys.stderr)
    return model


def _demo(arguments: argparse.Namespace) -> None:
    if arguments.name is not None:
        _show(_demo_module(arguments.name).build, arguments, arguments.export)
    elif arguments.screenshot or arguments.record or arguments.export:
        raise ValueError(f"name the demo to save: {', '.join(DEMOS)}")
    else:
        if arguments.seconds is not None or arguments.size is not None:
            print("pivot3d: warning: --seconds and --size do nothing without a demo's name", file=sys.stderr)
        for name in DEMOS:
            print(f"{name:<15}{_demo_module(name).__doc__}")


def _view(arguments: argparse.Namespace) -> None:
    model, (width, height) = _load(arguments), arguments.size or (16, 9)
    _show(lambda: _viewer.stage(model.clone(), arguments.clip, width / height), arguments)


def _show(build: Callable[[], engine.Scene], arguments: argparse.Namespace, export: str | None = None) -> None:
    """Each output starts from a scene of its own, so that all begin at time 0."""
    outputs = ((arguments.screenshot, (".png",)), (arguments.record, (".gif",)), (export, (".glb", ".gltf")))
    paths = [check_destination(path, *suffixes) for path, suffixes in outputs if path is not None]
    seconds = arguments.seconds
    if seconds == 0 and (arguments.screenshot is None or len(paths) > 1):
        raise ValueError("--seconds must be above 0, except for a screenshot")
    if not paths:
        engine.run(build(), size=arguments.size, seconds=seconds)
    if arguments.screenshot is not None:
        scene, moment, size = build(), 1 if seconds is None else seconds, arguments.size or (1280, 720)
        steps = max(math.ceil(moment * 60), 1)
        for steps_left in range(steps, 0, -1):
            if steps_left <= 8:  # so that a frame time on screen includes the drawing
                engine.capture(scene, size)
            scene.step(moment / steps)
        engine.screenshot(scene, arguments.screenshot, size)
    if arguments.record is not None:
        engine.record(build(), arguments.record, seconds or 4, arguments.size or (640, 360))
    if export is not None:
        scene = build()
        engine.save_gltf(scene, export, clips=[engine.bake(build(), seconds or 4, name=scene.name)])
    for path in paths:
        print(f"Saved {path}")


def main(argv: Sequence[str] | None = None) -> int:
    """Runs the command, and returns its exit status."""
    words = list(sys.argv[1:] if argv is None else argv)
    arguments = _parser().parse_args(_convert.shield_numbers(words) if words[:1] == ["convert"] else words)
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")  # a model's names may not fit the terminal's encoding
    try:
        arguments.act(arguments)
        sys.stdout.flush()
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (ValueError, OSError, engine.OpenGLError) as error:
        if hasattr(error, "__notes__"):  # a script's fault, which needs its traceback
            raise
        print(f"pivot3d: {_in_our_terms(error)}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    return 0
