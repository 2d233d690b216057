"""Mesh renderers: one of ours for each of Unity's submeshes."""

from typing import Any

from engine.graphics import MeshRenderer, SkinnedMeshRenderer
from engine.unity.files._assets import materials, meshes
from engine.unity.files._assets.library import Library
from engine.unity.files._parts.settings import fill
from engine.unity.files._saved import class_ids as ids
from engine.unity.files._saved import notes
from engine.unity.files._saved.fields import Reference
from engine.unity.files._saved.hierarchy import Item
from engine.unity.files._saved.things import Thing
from engine.unity.files.placeholder import UnityPlaceholder

_SHADOWS_ONLY = 3


def missing_mesh(library: Library, reference: Reference) -> UnityPlaceholder:
    return UnityPlaceholder(library.name_of(reference), "its mesh could not be read")


def renderer(library: Library, thing: Thing, item: Item) -> Any:
    saved, node = thing.fields, item.transform.made
    holder = thing if thing.class_id == ids.SKINNED_MESH_RENDERER else item.first(ids.MESH_FILTER)
    if holder is None or not (reference := holder.fields.reference("m_Mesh")):
        return None
    if (parts := meshes.parts(library, holder, reference)) is None:
        holder.made = node.add_component(missing_mesh(library, reference))
        return holder.made
    looks, shadows = saved.references("m_Materials"), saved.whole("m_CastShadows", 1)
    bones: list[Any] = [bone and bone.made for bone in map(thing.follow, saved.references("m_Bones"))]
    weights = [float(weight) / 100 for weight in saved.items("m_BlendShapeWeights") if isinstance(weight, str)]
    made: list[MeshRenderer] = []
    for index, part in enumerate(parts):
        material = materials.material(
            library, thing, looks[index] if index < len(looks) else Reference(), part.material
        )
        if part.bind_poses is not None and len(bones) == len(part.bind_poses) and all(bones):
            made.append(SkinnedMeshRenderer(part.mesh, bones, part.bind_poses, material))
        else:
            made.append(MeshRenderer(part.mesh, material))
            if bones:
                library.notes.add(notes.ROUGH, f"the mesh of {item.name!r}, which does not follow its bones")
        fill(made[-1], saved)
        made[-1].enabled = saved.flag("m_Enabled", True) and shadows != _SHADOWS_ONLY
        if weights and len(weights) == len(part.mesh.morph_targets):
            made[-1].morph_weights = weights
    for each in made:
        node.add_component(each)
    holder.made = next(iter(made), None)
    return holder.made
