"""Meshes, materials and textures from a document. Each is read once, when first needed."""

import io
import math
import warnings
from functools import cache
from typing import Any

import numpy as np
from PIL import Image

from engine.formats.gltf import _schema as schema
from engine.formats.gltf._accessors import Accessors
from engine.formats.gltf._conventions import FLIP_VECTOR, NEAREST, UNLIT, WRAPS
from engine.formats.gltf._schema import item
from engine.formats.gltf._source import Budget, Source
from engine.formats.gltf.errors import GltfError
from engine.math import Mathf, matrices
from engine.math.types import Floats
from engine.resources import Material, Mesh, MorphTarget, Texture
from engine.resources.color import to_srgb

MAX_IMAGE_SIDE = 16384
MAX_PIXELS = 1_000_000_000


def _assemble(order: Any, mode: int) -> tuple[str, Any]:
    """Any of the seven modes as separate points, lines or triangles."""
    if mode == 0:
        return "points", order[:, None]
    if mode == 1:
        return "lines", order[: len(order) // 2 * 2].reshape(-1, 2)
    if mode in (2, 3):  # a loop, or a strip
        segments = np.column_stack([order, np.roll(order, -1)])
        return "lines", segments if mode == 2 else segments[:-1]
    if mode == 4:
        triangles = order[: len(order) // 3 * 3].reshape(-1, 3)
    else:
        i = np.arange(max(len(order) - 2, 0))
        triangles = order[np.column_stack([i, i + 1 + i % 2, i + 2 - i % 2] if mode == 5 else [i + 1, i + 2, 0 * i])]
    return "triangles", triangles[:, ::-1]  # negating X turned them inside out


class MeshReader:
    def __init__(self, source: Source, accessors: Accessors) -> None:
        self._source, self._document, self._accessors = source, source.document, accessors
        self._pixels = Budget(MAX_PIXELS, "texture pixels")
        self.parts, self._material = cache(self._read_parts), cache(self._read_material)
        self._texture = cache(self._read_texture)

    def _read_parts(self, index: int) -> list[tuple[Mesh, Material]]:
        mesh = item(self._document.meshes, index, "mesh")
        drawable = [primitive for primitive in mesh.primitives if "POSITION" in primitive.attributes]
        try:
            return [
                (self._mesh(primitive, mesh.name or ""), self._material(primitive.material)) for primitive in drawable
            ]
        except ValueError as error:
            raise GltfError(f"mesh {index}: {error}") from None

    def _mesh(self, primitive: schema.Primitive, name: str) -> Mesh:
        read, attributes = self._accessors.read, primitive.attributes
        count = self._accessors.count(attributes["POSITION"])
        vertices = read(attributes["POSITION"], "VEC3")
        order = np.arange(count) if primitive.indices is None else read(primitive.indices, "SCALAR")[:, 0]
        if order.min() < 0 or order.max() >= count:
            raise GltfError(f"vertex index {order.max():g} is out of range: there are {count} vertices")
        topology, indices = _assemble(order.astype(np.int64), primitive.mode)

        # Without normals, faces are to be flat, so they cannot share vertices.
        unweld = topology == "triangles" and "NORMAL" not in attributes
        kept = indices.ravel() if unweld else slice(None)

        def column(table: dict[str, int], key: str, *types: str) -> Any:
            if key not in table:
                return None
            self._accessors.numbers.spend(4 * indices.size if unweld else 0)
            return read(table[key], *types, rows=count)[kept]

        def flipped(table: dict[str, int], key: str) -> Any:
            return column(table, key, "VEC3") * FLIP_VECTOR if key in table else None

        def influences(prefix: str) -> Any:
            sets = [column(attributes, key, "VEC4") for key in (f"{prefix}_0", f"{prefix}_1") if key in attributes]
            return np.hstack(sets) if sets else None

        vertices = vertices[kept] * FLIP_VECTOR
        self._accessors.numbers.spend(vertices.size * len(primitive.targets))
        uv_set, transform = self._uv_source(primitive.material)
        uvs = column(attributes, f"TEXCOORD_{uv_set}", "VEC2")
        return Mesh(
            vertices,
            None if unweld else indices,
            normals=flipped(attributes, "NORMAL"),
            uvs=None if uvs is None else _our_uvs(uvs, transform),
            colors=column(attributes, "COLOR_0", "VEC3", "VEC4"),
            joints=influences("JOINTS"),
            weights=influences("WEIGHTS"),
            morph_targets=[
                MorphTarget(flipped(t, "POSITION") if "POSITION" in t else 0 * vertices, flipped(t, "NORMAL"))
                for t in primitive.targets
            ],
            topology=topology,
            name=name,
        )

    def _described(self, index: int | None) -> tuple[schema.Material, schema.Surface]:
        material = schema.Material() if index is None else item(self._document.materials, index, "material")
        return material, material.pbr_metallic_roughness or schema.Surface()

    def _uv_source(self, material: int | None) -> tuple[int, schema.TextureTransform | None]:
        info = self._described(material)[1].base_color_texture
        if info is None:
            return 0, None
        transform = None if info.extensions is None else info.extensions.transform
        return info.tex_coord if transform is None or transform.tex_coord is None else transform.tex_coord, transform

    def _read_material(self, index: int | None) -> Material:
        material, surface = self._described(index)
        *light, alpha = map(Mathf.clamp01, surface.base_color_factor)
        mode = material.alpha_mode.lower()
        return Material(
            (*map(to_srgb, light), alpha),
            None if surface.base_color_texture is None else self._texture(surface.base_color_texture.index),
            unlit=UNLIT in material.extensions,
            two_sided=material.double_sided,
            alpha_mode="auto" if mode == "opaque" and alpha == 1 else mode,
            alpha_cutoff=0.5 if material.alpha_cutoff is None else Mathf.clamp01(material.alpha_cutoff),
            shine=Mathf.clamp01(1 - surface.roughness_factor),
            name=material.name or "",
        )

    def _read_texture(self, index: int) -> Texture | None:
        texture = item(self._document.textures, index, "texture")
        if texture.source is None:
            return None
        sampler = (
            schema.Sampler() if texture.sampler is None else item(self._document.samplers, texture.sampler, "sampler")
        )
        wrap = (WRAPS[sampler.wrap_s], WRAPS[sampler.wrap_t])
        return Texture(self._image(texture.source), smooth=sampler.mag_filter != NEAREST, wrap=wrap)

    def _image(self, index: int) -> Image.Image:
        described = item(self._document.images, index, "image")
        if described.buffer_view is not None:
            data = self._source.view(described.buffer_view)
        elif described.uri is not None:
            data = self._source.resource(described.uri)
        else:
            raise GltfError(f"image {index} has neither a uri nor a bufferView")
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                image = Image.open(io.BytesIO(data), formats=("PNG", "JPEG", "WEBP", "BMP", "GIF"))
                if max(image.size) > MAX_IMAGE_SIDE:
                    raise GltfError(f"its size, {image.size}, is past the limit of {MAX_IMAGE_SIDE:,} pixels a side")
                self._pixels.spend(image.width * image.height)
                image.load()
        except Exception as error:  # Pillow's decoders raise many kinds
            raise GltfError(f"image {index} cannot be read: {error}") from None
        return image


def _our_uvs(uvs: Floats, transform: schema.TextureTransform | None) -> Floats:
    if transform is not None:
        uvs = (uvs * transform.scale) @ matrices.rotation_2d(math.degrees(transform.rotation)) + transform.offset
    return np.column_stack([uvs[:, 0], 1 - uvs[:, 1]])  # glTF's v runs down from the top
