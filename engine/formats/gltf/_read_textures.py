"""Textures from a document. Each image is decoded once, however many textures share it."""

import io
import warnings
from functools import cache, partial
from urllib.parse import unquote

from PIL import Image

from engine.formats.gltf import _schema as schema
from engine.formats.gltf._additions.extras import record_in
from engine.formats.gltf._conventions import DRAWN, NEAREST, WRAPS
from engine.formats.gltf._limits import MAX_IMAGE_SIDE
from engine.formats.gltf._schema import item
from engine.formats.gltf._source import MissingFileError, Source
from engine.formats.gltf.errors import GltfError
from engine.internal.text import quoted
from engine.resources import RenderTexture, Texture
from engine.resources.deferred_texture import DeferredTexture
from engine.resources.texture import remember_file, with_sampler

_FORMATS = ("PNG", "JPEG", "WEBP", "BMP", "GIF")
_MARKS = {b"\x89PNG": "PNG", b"\xff\xd8": "JPEG", b"RIFF": "WebP", b"DDS ": "DDS", b"\xabKTX": "KTX", b"8BPS": "PSD"}
_MARKS |= {b"II*\0": "TIFF", b"MM\0*": "TIFF", b"v/1\x01": "EXR", b"#?RADIANCE": "HDR"}
_MIN_FILTERS = (9728, 9729, 9984, 9985, 9986, 9987)


def _header(data: bytes, name: str, described: schema.Image) -> Image.Image:
    try:
        with warnings.catch_warnings(action="ignore"):
            image = Image.open(io.BytesIO(data), formats=_FORMATS)
    except Image.DecompressionBombError:
        most = 2 * (Image.MAX_IMAGE_PIXELS or 0)
        raise GltfError(f"{name} is past the limit of {most:,} pixels; scale it down") from None
    except Exception:  # Pillow's decoders raise many kinds
        marked = next((kind for mark, kind in _MARKS.items() if data[: len(mark)] == mark), None)
        named = (described.mime_type or "").rpartition("/")[2] or (described.uri or "")[-6:].partition(".")[2]
        kind = marked or named.upper() or "unknown"
        fault = "is damaged" if kind.upper() in (*_FORMATS, "JPG") else "cannot be read"
        raise GltfError(f"{name}, of format {kind}, {fault}; save it as PNG or JPEG") from None
    if max(image.size) > MAX_IMAGE_SIDE:
        raise GltfError(f"{name}, {image.size}, is past the limit of {MAX_IMAGE_SIDE:,} pixels a side")
    return image


def _decoded(image: Image.Image, data: bytes, name: str) -> Texture:
    try:
        with warnings.catch_warnings(action="ignore"):
            return remember_file(Texture(image), data)
    except Exception as error:
        raise GltfError(f"{name}, of format {image.format}, is damaged: {error}") from None
    finally:
        image.close()


def _decoded_later(data: bytes, name: str, described: schema.Image) -> Texture:
    return _decoded(_header(data, name, described), data, name)


class TextureReader:
    def __init__(self, source: Source) -> None:
        self._source, self._document = source, source.document
        self.texture, self.deferred = cache(self._read_texture), cache(self._read_deferred)
        self._opened, self._decoded, self._put_off = cache(self._open), cache(self._decode), cache(self._defer)
        self._sampled, self._drawn = cache(with_sampler), cache(self._read_drawn)
        # Images that name the same bytes are one.
        first: dict[tuple[int | None, str | None], int] = {}
        self._firsts = [
            first.setdefault((each.buffer_view, each.uri), i) for i, each in enumerate(self._document.images)
        ]
        self._data: dict[int, bytes] = {}  # of images that are open
        self._done: set[int | None] = set()  # those that are decoded

    def reserve(self, index: int) -> None:
        """Counts its image against the limits, from its header alone."""
        self._opened(self._image_of(index))

    def _image_of(self, index: int) -> int | None:
        texture = item(self._document.textures, index, "texture")
        webp = None if texture.extensions is None else texture.extensions.webp
        image = webp.source if texture.source is None and webp is not None else texture.source
        return None if image is None else item(self._firsts, image, "image")

    def _read_texture(self, index: int, opaque: bool) -> Texture | None:
        decoded = self._decoded(self._image_of(index))
        if decoded is not None and record_in(self._document.textures[index].extras, self._source).get(DRAWN) is True:
            return self._drawn(index, decoded)
        return decoded and self._with_its_sampler(decoded, index, opaque)

    def _read_drawn(self, index: int, picture: Texture) -> RenderTexture:
        sampled = self._with_its_sampler(picture, index, True)
        return RenderTexture(picture.width, picture.height, smooth=sampled.smooth, wrap=sampled.wrap)

    def _read_deferred(self, index: int) -> Texture | None:
        """For a map that is only kept. One that cannot be read is None, and no fault of the load."""
        try:
            image = self._image_of(index)
            found = self._decoded(image) if image is None or image in self._done else self._put_off(image)
            return found and self._with_its_sampler(found, index, True)
        except (GltfError, OSError):
            return None

    def _with_its_sampler(self, image: Texture, index: int, opaque: bool) -> Texture:
        described = self._document.textures[index].sampler
        sampler = schema.Sampler() if described is None else item(self._document.samplers, described, "sampler")
        min_filter = sampler.min_filter if sampler.min_filter in _MIN_FILTERS else None
        wrap = WRAPS[sampler.wrap_s], WRAPS[sampler.wrap_t]
        return self._sampled(image, wrap, sampler.mag_filter != NEAREST, min_filter, opaque)

    def _name(self, index: int) -> str:
        uri = self._document.images[index].uri
        return f"image {index}" if uri is None or uri[:5].lower() == "data:" else f"the image {quoted(unquote(uri))}"

    def _bytes(self, index: int) -> bytes:
        described = item(self._document.images, index, "image")
        if described.buffer_view is not None:
            data = self._source.view(described.buffer_view)
        elif described.uri is None:
            raise GltfError(f"image {index} has neither a uri nor a bufferView")
        else:
            data = self._source.resource(described.uri)
        self._source.memory.spend(len(data))
        return bytes(data)

    def _defer(self, index: int) -> Texture:
        data, described = self._bytes(index), self._document.images[index]
        _header(data, self._name(index), described).close()
        name = f"{self._name(index)} of {self._source.path.name!r}"
        return DeferredTexture(partial(_decoded_later, data, name, described), data)

    def _open(self, index: int | None) -> Image.Image | None:
        if index is None:
            return None
        try:
            self._data[index] = self._bytes(index)
        except MissingFileError:
            if self._document.images[index].buffer_view is not None:
                raise
            self._source.mended[f"{self._name(index)} is missing, and is left out"] = None
            return None
        image = _header(self._data[index], self._name(index), self._document.images[index])
        self._source.memory.spend(4 * image.width * image.height)
        self._source.memory.borrow((16 if image.format == "WEBP" else 5) * image.width * image.height)
        return image

    def _decode(self, index: int | None) -> Texture | None:
        image = self._opened(index)
        self._done.add(index)
        return None if index is None or image is None else _decoded(image, self._data.pop(index), self._name(index))
