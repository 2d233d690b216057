"""What loading does not read. It is remembered on the model, for saving to name."""

from collections.abc import Collection, Iterator

from engine.formats.gltf import _schema as schema
from engine.formats.gltf._additions.extras import unpack
from engine.formats.gltf._conventions import EMISSIVE_STRENGTH, LIGHTS, UNLIT
from engine.formats.gltf._source import SUPPORTED, Source

_ATTRIBUTES = ("POSITION", "NORMAL", "COLOR_0", "JOINTS_0", "JOINTS_1", "WEIGHTS_0", "WEIGHTS_1")


def of_material(material: schema.Material, emission_is_read: bool, heeded: Collection[str]) -> tuple[str, ...]:
    is_dimmed = not emission_is_read and material.emissive_factor not in (None, [0, 0, 0])
    return (*["emission"] * is_dimmed, *(name[:60] for name in material.extensions if name not in (UNLIT, *heeded)))


def of_primitive(primitive: schema.Primitive, uv_set: int, has_tangents: bool) -> tuple[str, ...]:
    read = (*_ATTRIBUTES, f"TEXCOORD_{uv_set}", *["TANGENT"] * has_tangents)
    return tuple(name[:60] for name in primitive.attributes if name not in read)


def of_file(source: Source, meshes: Collection[int], unused_nodes: int) -> Iterator[str]:
    """`meshes` are those that were read."""
    document = source.document
    if len(document.scenes) > 1:
        yield "other scenes"
    elif unused_nodes:
        yield "nodes that are in no scene"
    elif len(meshes) < len(document.meshes):
        yield "meshes that no node shows"
    if any(each.perspective is not None and each.perspective.aspect_ratio is not None for each in document.cameras):
        yield "cameras' aspect ratios"
    for kind in ("textures", "images", "skins", "buffers"):
        if any(unpack(each.extras, source) for each in getattr(document, kind)):
            yield f"{kind}' extras"
    told_elsewhere = (*SUPPORTED, LIGHTS, EMISSIVE_STRENGTH)
    yield from (name[:60] for name in dict.fromkeys(document.extensions_used) if name not in told_elsewhere)
    if any("left out" in fault for fault in source.mended):
        yield "parts that could not be read"
