"""Meshes, materials and textures into a document. Each is written once, however often it is used."""

from collections.abc import Callable
from functools import cache
from typing import Any

import msgspec
import numpy as np

from engine.formats.extras import MaterialWithExtras
from engine.formats.gltf import _schema as schema
from engine.formats.gltf._additions.extras import pack, pack_settings
from engine.formats.gltf._additions.write_settings import SettingsWriter
from engine.formats.gltf._conventions import (
    DRAWN,
    EMISSIVE_STRENGTH,
    FINISH,
    FLIP_TANGENT,
    FLIP_VECTOR,
    NEAREST,
    TARGET_NAMES,
    TEXTURE_TRANSFORM,
    UNLIT,
    WRAPS,
)
from engine.formats.gltf._writer import INDEX_DATA, UINT, USHORT, VERTEX_DATA, Writer, append
from engine.graphics import MeshRenderer
from engine.resources import Material, Mesh, RenderTexture, Texture
from engine.resources.color import linear
from engine.resources.finish import PHYSICAL, PLAIN, Finish
from engine.resources.material import finish_of, is_cut_out
from engine.resources.mesh import derived_normals, primitive_extras, unit_rows
from engine.resources.texture import encoded, image_id, min_filter_of
from engine.transform import Transform

_MODES: dict[str, Any] = {"points": 0, "lines": 1, "triangles": 4}
_WRAP_CODES: dict[str, Any] = {name: code for code, name in WRAPS.items()}
_LINEAR = 9729


def _merged_influences(mesh: Any) -> tuple[Any, Any]:
    """glTF lets a vertex name a joint only once."""
    joints, weights = mesh.joints, mesh.weights.copy()
    for later in range(1, joints.shape[1]):
        for earlier in range(later):
            repeated = joints[:, later] == joints[:, earlier]
            weights[repeated, earlier] += weights[repeated, later]
            weights[repeated, later] = 0
    return np.where(weights > 0, joints, 0), weights


def _unit_tangents(mesh: Any) -> Any:
    """glTF allows no other."""
    ways = unit_rows(mesh.tangents[:, :3])
    ways[~ways.any(axis=1)] = (1, 0, 0)
    return np.column_stack([ways, np.where(mesh.tangents[:, 3] < 0, -1, 1)])


def _finish(material: Material) -> Finish:
    return finish_of(material) or PLAIN


def _is_textured(material: Material) -> bool:
    return material.texture is not None or material.emission_texture is not None or bool(_finish(material).maps)


def _held_by_gltf(material: Material) -> list[str]:
    """The settings that glTF's own material gives back. An opaque one loads as "auto"."""
    held = ["color", "texture", "unlit", "two_sided", "name", "emission", "emission_texture", *PHYSICAL]
    finish = _finish(material)
    sometimes = {
        "shine": abs(1 - material.shine - material.roughness) < 1e-9,
        "alpha_mode": material.alpha_mode not in ("opaque", "additive"),
        "alpha_cutoff": is_cut_out(material),
        "tiling": _is_textured(material),
        "offset": _is_textured(material),
        "emission_strength": finish.glows,
        "normal_scale": finish.normal_texture is not None,
        "occlusion_strength": finish.occlusion_texture is not None,
    }
    return held + [name for name, is_held in sometimes.items() if is_held]


class MeshWriter:
    def __init__(self, writer: Writer, index_of: Callable[[Transform], int | None]) -> None:
        self._writer, self._document = writer, writer.document
        self._indices: dict[tuple[type, bytes], int] = {}
        self._geometry: Callable[[Mesh, bool, bool], schema.Primitive] = cache(self._write_geometry)
        self._texture = cache(self._write_texture)
        self._materials: dict[int, int] = {}  # by id
        self._meshes: dict[tuple[Any, ...], int] = {}
        self._images: dict[int, int] = {}  # by `image_id`
        self._usual_renderer = MeshRenderer(Mesh(np.zeros((0, 3))))
        self.settings = SettingsWriter(writer, index_of, self._texture)

    def renderer_settings(self, renderer: MeshRenderer) -> dict[str, Any]:
        owner = f"the {type(renderer).__name__} on {renderer.node.name!r}"
        return self.settings.beyond(renderer, self._usual_renderer, ("mesh", "shared_material", "morph_weights"), owner)

    def _shared(self, items: list[Any], new: schema.Part) -> int:
        key = (type(new), msgspec.json.encode(new))
        if key not in self._indices:
            self._indices[key] = append(items, new)
        return self._indices[key]

    def mesh(self, renderers: list[MeshRenderer], skinned: bool) -> int:
        key = (skinned, *((id(each.mesh), self._material(each.shared_material)) for each in renderers))
        if key not in self._meshes:
            self._meshes[key] = self._write_mesh(renderers, skinned)
        return self._meshes[key]

    def _write_mesh(self, renderers: list[MeshRenderer], skinned: bool) -> int:
        primitives = [
            msgspec.structs.replace(
                self._geometry(each.mesh, skinned, _is_textured(each.shared_material) and each.mesh.uvs is None),
                material=self._material(each.shared_material),
                extras=primitive_extras(each.mesh),
            )
            for each in renderers
        ]
        mesh = renderers[0].mesh
        users = next((each.mesh.extras for each in renderers if each.mesh.extras is not None), None)
        extras = pack(users, {TARGET_NAMES: mesh.morph_names} if any(mesh.morph_names) else {}, repr(mesh))
        return self._shared(self._document.meshes, schema.Mesh(primitives, mesh.name or None, extras=extras))

    def _write_geometry(self, mesh: Mesh, skinned: bool, needs_uvs: bool) -> schema.Primitive:
        def column(values: Any, kind: str, **options: Any) -> int:
            return self._writer.accessor(values, kind, VERTEX_DATA, **options)

        self._note_passed_over(mesh, f"the mesh {mesh.name!r}")
        attributes = {"POSITION": column(mesh.vertices * FLIP_VECTOR, "VEC3", bounds=True)}
        if mesh.normals.any():
            normals = np.where(mesh.normals.any(axis=1, keepdims=True), mesh.normals, (0, 1, 0))
            attributes["NORMAL"] = column(normals * FLIP_VECTOR, "VEC3")
            if mesh.tangents is not None:
                attributes["TANGENT"] = column(_unit_tangents(mesh) * FLIP_TANGENT, "VEC4")
        if mesh.uvs is not None or needs_uvs:
            uvs = np.zeros((len(mesh.vertices), 2)) if mesh.uvs is None else mesh.uvs
            attributes["TEXCOORD_0"] = column(uvs * (1, -1) + (0, 1), "VEC2")
        if mesh.colors is not None:
            attributes["COLOR_0"] = column(mesh.colors.clip(0, 1), "VEC4")
        if skinned:
            joints, weights = _merged_influences(mesh)
            for n in range(joints.shape[1] // 4):
                attributes[f"JOINTS_{n}"] = column(joints[:, 4 * n : 4 * n + 4], "VEC4", component=USHORT)
                attributes[f"WEIGHTS_{n}"] = column(weights[:, 4 * n : 4 * n + 4], "VEC4")

        targets = []
        for target in mesh.morph_targets:
            offsets = {"POSITION": column(np.asarray(target.vertices) * FLIP_VECTOR, "VEC3", bounds=True)}
            turned = target.normals
            if (
                turned is None
                and (derived := derived_normals(mesh, mesh.vertices + np.asarray(target.vertices))) is not None
            ):
                turned = unit_rows(derived) - mesh.normals
            if turned is not None and "NORMAL" in attributes:
                offsets["NORMAL"] = column(np.asarray(turned) * FLIP_VECTOR, "VEC3")
            targets.append(offsets)
        size = USHORT if len(mesh.vertices) < 0xFFFF else UINT
        indices = self._writer.accessor(mesh.indices[:, ::-1], "SCALAR", INDEX_DATA, component=size)
        return schema.Primitive(attributes, indices, mode=_MODES[mesh.topology], targets=targets)

    def _material(self, material: Material) -> int:
        if id(material) not in self._materials:
            self._materials[id(material)] = self._write_material(material)
        return self._materials[id(material)]

    def _write_material(self, material: Material) -> int:
        texture = None if material.texture is None else self._texture_info(material.texture, material)
        owner, finish = f"the material {material.name!r}", _finish(material)
        surface = schema.Surface(linear(material.color), texture, material.metallic, material.roughness)
        described = schema.Material(material.name or None, surface, double_sided=material.two_sided)
        self._add_maps(described, surface, material, owner)
        if is_cut_out(material):
            described.alpha_mode, described.alpha_cutoff = "MASK", material.alpha_cutoff
        elif material.blends:
            described.alpha_mode = "BLEND"
        if material.unlit:
            described.extensions = {UNLIT: {}}
            self._writer.use(UNLIT)
        if finish.glows:
            described.emissive_factor = finish.glow
            described.emissive_texture = finish.emission_texture and self._texture_info(
                finish.emission_texture, material
            )
            if finish.emission_strength != 1:
                described.extensions[EMISSIVE_STRENGTH] = schema.EmissiveStrength(min(finish.emission_strength, 1e38))
                self._writer.use(EMISSIVE_STRENGTH)
        ours = {FINISH: True} if finish.glows or finish.moves_uvs else {}
        self._note_passed_over(material, owner)
        rest = self.settings.beyond(material, self._usual_renderer.material, _held_by_gltf(material), owner)
        users = material.extras if isinstance(material, MaterialWithExtras) else None
        described.extras = pack_settings(rest, users, ours, owner)
        return self._shared(self._document.materials, described)

    def _add_maps(self, described: schema.Material, surface: schema.Surface, material: Material, owner: str) -> None:
        for name, texture in _finish(material).maps.items():
            try:
                info = self._texture_info(texture, material)
            except ValueError as error:  # a loader kept it unread, and it proves damaged
                self._writer.left_out.note(owner, f"is saved without its {name}, since {error}")
                continue
            if name == "normal_texture":
                described.normal_texture = schema.NormalTextureInfo(
                    info.index, 0, info.extensions, material.normal_scale
                )
            elif name == "occlusion_texture":
                described.occlusion_texture = schema.OcclusionTextureInfo(
                    info.index, 0, info.extensions, material.occlusion_strength
                )
            else:
                surface.metallic_roughness_texture = info

    def _note_passed_over(self, thing: Mesh | Material, owner: str) -> None:
        if lost := getattr(thing, "__dict__", {}).get("_passed_over"):
            self._writer.left_out.note(owner, f"is saved without the {', '.join(lost)} that its file had")

    def _texture_info(self, texture: Texture, material: Material) -> schema.TextureInfo:
        info = schema.TextureInfo(self._texture(texture))
        if _finish(material).moves_uvs:
            (across, up), (u, v) = material.tiling, material.offset
            transform = schema.TextureTransform((u, 1 - up - v), 0, (across, up))  # glTF's v runs down from the top
            info.extensions = schema.TextureExtensions(transform)
            self._writer.use(TEXTURE_TRANSFORM)
        return info

    def _write_texture(self, texture: Texture) -> int:
        if image_id(texture) not in self._images:
            data, mime_type = encoded(texture)
            image = schema.Image(buffer_view=self._writer.view(data), mime_type=mime_type)
            self._images[image_id(texture)] = append(self._document.images, image)
        across, along = (_WRAP_CODES[each] for each in texture.wrap)
        sampler = schema.Sampler(_LINEAR if texture.smooth else NEAREST, min_filter_of(texture), across, along)
        described = schema.Texture(self._images[image_id(texture)], self._shared(self._document.samplers, sampler))
        if isinstance(texture, RenderTexture):
            described.extras = pack(None, {}, "", {DRAWN: True})
        return append(self._document.textures, described)
