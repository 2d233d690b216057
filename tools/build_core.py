"""Compiles the core in place if its sources have changed. It goes by their contents, not their dates."""

import hashlib
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
STAMP = ROOT / "build" / "core.json"


def fingerprints(paths: list[Path]) -> dict[str, str]:
    return {str(p.relative_to(ROOT)): hashlib.sha256(p.read_bytes()).hexdigest() for p in paths if p.exists()}


def binaries() -> list[Path]:
    return sorted(path for path in (ROOT / "engine").rglob("*") if path.suffix in (".so", ".pyd"))


def main() -> int:
    headers = sorted((ROOT / "engine").rglob("*.pxd"))
    setup = [sys.version, os.environ.get("PIVOT3D_PURE"), shutil.which(os.environ.get("CC", "cc"))]
    state: dict[str, Any] = {
        "common": [*setup, fingerprints([ROOT / "setup.py", ROOT / "pyproject.toml"])],
        "sources": fingerprints([*headers, *(header.with_suffix(".py") for header in headers)]),
        "binaries": fingerprints(binaries()),
    }
    built = json.loads(STAMP.read_text()) if STAMP.exists() else {}
    if built == state:
        return 0

    # Removed first, so that a failed build leaves nothing stale to run.
    for binary in binaries():
        binary.unlink()

    if built.get("common") != state["common"]:
        shutil.rmtree(STAMP.parent, ignore_errors=True)

    print("Compiling the core (about a minute the first time)", file=sys.stderr)
    command = [sys.executable, "setup.py", "--quiet", "build_ext", "--inplace"]
    if subprocess.run(command, cwd=ROOT, stdout=subprocess.DEVNULL).returncode:
        return 1
    STAMP.parent.mkdir(exist_ok=True)
    STAMP.write_text(json.dumps(state | {"binaries": fingerprints(binaries())}))
    return 0


if __name__ == "__main__":
    sys.exit(main())
