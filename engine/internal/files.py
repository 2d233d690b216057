"""Writing files whole or not at all."""

import contextlib
import os
import secrets
from pathlib import Path


def check_destination(path: str | os.PathLike[str], *suffixes: str) -> Path:
    """Raises now what would otherwise be raised after the work is done."""
    file = Path(path)
    if file.suffix.lower() not in suffixes:
        raise ValueError(f"cannot write {str(file)!r}: its name must end in {' or '.join(suffixes)}")
    if not file.parent.is_dir():
        raise FileNotFoundError(f"cannot write {str(file)!r}: the folder {str(file.parent)!r} does not exist")
    if file.is_dir():
        raise IsADirectoryError(f"cannot write {str(file)!r}: it is a folder")
    return file


def write_atomically(path: Path, data: bytes) -> None:
    target = path.resolve()  # through a link, not over it
    draft = target.with_name(f".{secrets.token_hex(8)}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    except OSError as error:
        locked = "; is it read-only, or open in another program?" if isinstance(error, PermissionError) else ""
        raise type(error)(error.errno, f"cannot write {str(path)!r}: {error.strerror or error}{locked}") from None
    finally:
        with contextlib.suppress(OSError):
            draft.chmod(0o600)  # Windows will not delete a read-only file
            draft.unlink()
