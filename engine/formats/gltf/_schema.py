"""The parts of glTF 2.0 that we use. msgspec reads, checks and writes JSON from these declarations."""

import math
from typing import Annotated, Any, Literal, TypeVar

from msgspec import Meta, Struct, field

from engine.formats.gltf.errors import GltfError

Index = Annotated[int, Meta(ge=0, lt=2**53)]
Count = Annotated[int, Meta(ge=1, lt=2**53)]
Item = TypeVar("Item")


def item(items: list[Item], index: int, kind: str) -> Item:
    if index >= len(items):
        raise GltfError(f"{kind} index {index} is out of range: the file has {len(items)}")
    return items[index]


def _check_code(code: int, name: str, *allowed: int) -> None:
    """In place of a `Literal`, which would refuse 4.0 for 4. msgspec adds the place to the error."""
    if code not in allowed:
        raise ValueError(f"Invalid {name} {code}")


class Part(Struct, rename="camel", omit_defaults=True):
    pass


class Asset(Part):
    version: str
    generator: str | None = None
    min_version: str | None = None
    copyright: Any = None
    extras: Any = None


class Buffer(Part):
    byte_length: Index
    uri: str | None = None
    extras: Any = None


class BufferView(Part):
    buffer: Index
    byte_length: Index
    byte_offset: Index = 0
    byte_stride: Annotated[int, Meta(ge=0, le=252)] | None = None
    target: int | None = None


class SparseIndices(Part):
    buffer_view: Index
    component_type: int
    byte_offset: Index = 0

    def __post_init__(self) -> None:
        _check_code(self.component_type, "componentType", 5121, 5123, 5125)


class SparseValues(Part):
    buffer_view: Index
    byte_offset: Index = 0


class Sparse(Part):
    count: Count
    indices: SparseIndices
    values: SparseValues


class Accessor(Part):
    component_type: int
    count: Count
    type: str
    buffer_view: Index | None = None
    byte_offset: Index = 0
    normalized: bool = False
    sparse: Sparse | None = None
    min: list[float] | None = None
    max: list[float] | None = None

    def __post_init__(self) -> None:
        _check_code(self.component_type, "componentType", 5120, 5121, 5122, 5123, 5125, 5126)


class Image(Part):
    uri: str | None = None
    buffer_view: Index | None = None
    mime_type: str | None = None
    extras: Any = None


class Sampler(Part):
    mag_filter: int | None = None
    min_filter: int | None = None
    wrap_s: int = 10497
    wrap_t: int = 10497

    def __post_init__(self) -> None:
        _check_code(self.wrap_s, "wrapS", 10497, 33071, 33648)
        _check_code(self.wrap_t, "wrapT", 10497, 33071, 33648)


class ImageSource(Part):
    source: Index | None = None


class OtherSources(Part):
    webp: ImageSource | None = field(default=None, name="EXT_texture_webp")


class Texture(Part):
    source: Index | None = None
    sampler: Index | None = None
    extensions: OtherSources | None = None
    extras: Any = None


class TextureTransform(Part):
    offset: tuple[float, float] = (0, 0)
    rotation: float = 0
    scale: tuple[float, float] = (1, 1)
    tex_coord: Index | None = None


class TextureExtensions(Part):
    transform: TextureTransform | None = field(default=None, name="KHR_texture_transform")


class TextureInfo(Part):
    index: Index
    tex_coord: Index = 0
    extensions: TextureExtensions | None = None


class NormalTextureInfo(TextureInfo):
    scale: float = 1


class OcclusionTextureInfo(TextureInfo):
    strength: float = 1


class Surface(Part):
    base_color_factor: tuple[float, float, float, float] = (1, 1, 1, 1)
    base_color_texture: TextureInfo | None = None
    metallic_factor: float = 1
    roughness_factor: float = 1
    metallic_roughness_texture: Any = None


class SpecularGlossiness(Part):
    diffuse_factor: tuple[float, float, float, float] = (1, 1, 1, 1)
    diffuse_texture: TextureInfo | None = None
    glossiness_factor: float = 1


class Emission(Part):
    factor: tuple[float, float, float] | None = None
    texture: TextureInfo | None = None


class Material(Part):
    name: str | None = None
    pbr_metallic_roughness: Surface | None = None
    alpha_mode: Literal["OPAQUE", "MASK", "BLEND"] = "OPAQUE"
    alpha_cutoff: float | None = None
    double_sided: bool = False
    extensions: dict[str, Any] = field(default_factory=dict)
    emissive_factor: Any = None  # these four are checked only if they are read
    emissive_texture: Any = None
    normal_texture: Any = None
    occlusion_texture: Any = None
    extras: Any = None


class Transmission(Part):
    transmission_factor: float = 0
    transmission_texture: TextureInfo | None = None


class EmissiveStrength(Part):
    emissive_strength: float = 1


class Draco(Part):
    buffer_view: Index
    attributes: dict[str, Index]


class PrimitiveExtensions(Part):
    draco: Draco | None = field(default=None, name="KHR_draco_mesh_compression")


class Primitive(Part):
    attributes: dict[str, Index]
    indices: Index | None = None
    material: Index | None = None
    mode: int = 4
    targets: list[dict[str, Index]] = field(default_factory=list)
    extensions: PrimitiveExtensions | None = None
    extras: Any = None

    def __post_init__(self) -> None:
        _check_code(self.mode, "mode", *range(7))


class Mesh(Part):
    primitives: list[Primitive]
    name: str | None = None
    weights: list[float] = field(default_factory=list)
    extras: Any = None


class Perspective(Part):
    yfov: float
    znear: float
    zfar: float | None = None
    aspect_ratio: Any = None


class Orthographic(Part):
    xmag: float
    ymag: float
    znear: float
    zfar: float


class Camera(Part):
    type: Literal["perspective", "orthographic"]
    perspective: Perspective | None = None
    orthographic: Orthographic | None = None
    extras: Any = None


class Cone(Part):
    inner_cone_angle: float = 0
    outer_cone_angle: float = math.pi / 4


class Light(Part):
    type: Literal["directional", "point", "spot"]
    name: str | None = None
    color: tuple[float, float, float] = (1, 1, 1)
    intensity: float = 1
    range: float | None = None
    spot: Cone | None = None
    extras: Any = None


class Lights(Part):
    lights: list[Light] = field(default_factory=list)


class LightUse(Part):
    light: Index


class Instancing(Part):
    attributes: dict[str, Index]


class NodeExtensions(Part):
    instancing: Instancing | None = field(default=None, name="EXT_mesh_gpu_instancing")
    light: Any = field(default=None, name="KHR_lights_punctual")  # checked only if it is read


class Node(Part):
    name: str | None = None
    children: list[Index] = field(default_factory=list)
    matrix: Annotated[list[float], Meta(min_length=16, max_length=16)] | None = None
    translation: tuple[float, float, float] | None = None
    rotation: tuple[float, float, float, float] | None = None
    scale: tuple[float, float, float] | None = None
    mesh: Index | None = None
    skin: Index | None = None
    camera: Index | None = None
    weights: list[float] = field(default_factory=list)
    extensions: NodeExtensions | None = None
    extras: Any = None


class Skin(Part):
    joints: list[Index]
    inverse_bind_matrices: Index | None = None
    extras: Any = None


class DisabledRenderer(Part):
    """Our own, in a node's extras. `place` is which of the node's renderers it is."""

    mesh: Index
    place: Index = 0
    skin: Index | None = None
    weights: list[float] = field(default_factory=list)
    settings: Any = None


class Target(Part):
    path: str
    node: Index | None = None


class Channel(Part):
    sampler: Index
    target: Target


class Keys(Part):
    input: Index
    output: Index
    interpolation: Literal["STEP", "LINEAR", "CUBICSPLINE"] = "LINEAR"


class Animation(Part):
    channels: list[Channel]
    samplers: list[Keys]
    name: str | None = None
    extras: Any = None


class Scene(Part):
    name: str | None = None
    nodes: list[Index] = field(default_factory=list)
    extras: Any = None


class Document(Part):
    asset: Asset
    extensions_used: list[str] = field(default_factory=list)
    extensions_required: list[str] = field(default_factory=list)
    scene: Index | None = None
    scenes: list[Scene] = field(default_factory=list)
    nodes: list[Node] = field(default_factory=list)
    meshes: list[Mesh] = field(default_factory=list)
    materials: list[Material] = field(default_factory=list)
    textures: list[Texture] = field(default_factory=list)
    samplers: list[Sampler] = field(default_factory=list)
    images: list[Image] = field(default_factory=list)
    cameras: list[Camera] = field(default_factory=list)
    skins: list[Skin] = field(default_factory=list)
    animations: list[Animation] = field(default_factory=list)
    accessors: list[Accessor] = field(default_factory=list)
    buffer_views: list[BufferView] = field(default_factory=list)
    buffers: list[Buffer] = field(default_factory=list)
    extensions: Any = None
    extras: Any = None


class Requirements(Part):
    """Read first, so that a missing extension is named even if it bends the rest of the schema."""

    asset: Asset
    extensions_required: list[str] = field(default_factory=list)
