"""Putting a prop in a character's hand."""

from typing import TypeVar

from engine.internal.checks import instance_of
from engine.math import Quaternion, RotationLike, VectorLike
from engine.transform import Transform

Prop = TypeVar("Prop", bound=Transform)


def attach(
    prop: Prop, bone: Transform, position: VectorLike = (0, 0, 0), rotation: RotationLike = Quaternion.identity
) -> Prop:
    """Makes a prop a bone's child and puts it there, at the size that it has now, however the rig is scaled.

    `position` is an offset along the bone's axes in world units, and `rotation` is from the bone's. Returns the prop.
    """
    size = instance_of(Transform)(prop, "prop").lossy_scale
    if not instance_of(Transform)(bone, "bone").local_to_world_matrix.determinant:
        raise ValueError(f"the bone {bone.name!r} is scaled to nothing, so a prop on it cannot keep its size")
    grip = Transform(prop.name, position=position, rotation=rotation)  # checks both before anything has changed
    prop.set_parent(bone, False)
    prop.local_rotation, prop.local_scale = grip.local_rotation, (1, 1, 1)
    along = zip(grip.local_position, _axis_lengths(bone), strict=True)
    prop.local_position = [offset / length for offset, length in along]
    prop.local_scale = [wanted / length for wanted, length in zip(size, _axis_lengths(prop), strict=True)]
    return prop


def _axis_lengths(node: Transform) -> list[float]:
    return [node.transform_vector(axis).magnitude for axis in ((1, 0, 0), (0, 1, 0), (0, 0, 1))]
