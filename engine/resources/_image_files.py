"""A JPEG or PNG file cut down to its picture, so that it can be saved again without being encoded afresh.

The rest goes because we do not draw by it (a colour profile, a turn), or because it is private (where it was taken).
"""

import re
import zlib

_PNG, _JPEG = b"\x89PNG\r\n\x1a\n", b"\xff\xd8"
_PNG_PICTURE = (b"IHDR", b"PLTE", b"tRNS", b"IDAT", b"IEND")
_MARKER = re.compile(rb"\xff([^\x00\xd0-\xd7\xff])")
_FRAMES = (0xC0, 0xC1, 0xC2)  # the kinds that every browser decodes
_SCAN, _END = 0xDA, 0xD9
_JPEG_TABLES = (0xC4, 0xDB, 0xDD, 0xE0, 0xEE)  # the last two, JFIF's and Adobe's, say what the channels are


def bare_picture(data: bytes) -> bytes | None:
    """None for another format, or for a file that other programs may not read as we do."""
    return _bare_png(data) if data.startswith(_PNG) else _bare_jpeg(data) if data.startswith(_JPEG) else None


def mime_type(data: bytes) -> str:
    return "image/png" if data.startswith(_PNG) else "image/jpeg"


def _bare_png(data: bytes) -> bytes | None:
    view, kept, at = memoryview(data), [memoryview(_PNG)], len(_PNG)
    while (end := at + 12 + int.from_bytes(view[at : at + 4])) <= len(data):
        kind = data[at + 4 : at + 8]
        if kind in _PNG_PICTURE:
            if zlib.crc32(view[at + 4 : end - 4]) != int.from_bytes(view[end - 4 : end]):
                return None
            kept.append(view[at:end])
        if kind == b"IEND":
            return b"".join(kept)
        at = end
    return None


def _bare_jpeg(data: bytes) -> bytes | None:
    view, kept, marker = memoryview(data), [memoryview(_JPEG)], _MARKER.search(data, len(_JPEG))
    while marker is not None:
        kind, start = marker[1][0], marker.start()
        if kind == _END:
            return b"".join([*kept, marker[0]])
        end = start + 2 + max(int.from_bytes(view[start + 2 : start + 4]), 2)
        marker = _MARKER.search(data, end)
        if kind in _FRAMES and data[start + 9 : start + 10] not in (b"\1", b"\3"):  # CMYK
            return None
        if kind == _SCAN and marker is not None:
            kept.append(view[start : marker.start()])
        elif kind in _FRAMES or kind in _JPEG_TABLES:
            kept.append(view[start:end])
        elif kind < 0xE0:
            return None
    return None
