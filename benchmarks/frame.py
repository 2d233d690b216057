"""A whole frame: 5,000 lit cubes, each turned from Python, drawn off screen and read back."""

import itertools
from functools import cache

import numpy as np

from benchmarks.bare import bare_draw
from benchmarks.harness import costs, faster, race
from engine import Camera, Quaternion, Scene, SceneNode, capture, primitives

SIZE, EYE = (640, 360), (0, 0, -90)
PLACES = [(1.8 * (x - 49.5), 1.8 * (y - 24.5), 0) for x in range(100) for y in range(50)]


def ours(eye=EYE):
    scene, frames = Scene(background="black"), itertools.count(1)
    scene.add(Camera(position=eye, field_of_view=60))
    cubes = [scene.add(SceneNode.cube(position=place)) for place in PLACES]

    def frame():
        angle = 7.0 * next(frames)
        for index, cube in enumerate(cubes):
            cube.local_rotation = Quaternion.euler(0.0, angle + index, 0.0)
        scene.step(1 / 60)
        return capture(scene, SIZE, shadows=False, samples=0)

    return frame


def panda_geometry(mesh):
    from panda3d import core

    data = core.GeomVertexData("mesh", core.GeomVertexFormat.get_v3n3(), core.Geom.UH_static)
    data.modify_array(0).modify_handle().set_data(np.hstack([mesh.vertices, mesh.normals]).astype(np.float32).tobytes())
    triangles, geometry = core.GeomTriangles(core.Geom.UH_static), core.Geom(data)
    for corners in mesh.indices[:, ::-1].tolist():
        triangles.add_vertices(*corners)
    geometry.add_primitive(triangles)
    return geometry


def panda_cube():
    from panda3d import core

    node = core.GeomNode("cube")
    node.add_geom(panda_geometry(primitives.cube()))
    return core.NodePath(node)


@cache
def open_panda(size):
    """Its ShowBase, with our field of view, and a function that draws a frame and reads it back."""
    from panda3d import core

    settings = ["load-display p3headlessgl", "aux-display pandagl", "window-type offscreen", "audio-library-name null"]
    core.load_prc_file_data(
        "", "\n".join([*settings, f"win-size {size[0]} {size[1]}", "sync-video 0", "notify-level error"])
    )
    from direct.showbase.ShowBase import ShowBase

    base, picture = ShowBase(), core.Texture()
    base.disable_mouse()
    base.set_background_color(0, 0, 0)
    base.win.add_render_texture(picture, core.GraphicsOutput.RTM_copy_ram)
    base.camLens.set_fov(np.degrees(2 * np.arctan(np.tan(np.radians(30)) * size[0] / size[1])), 60)

    def draw():
        base.task_mgr.step()
        return np.frombuffer(picture.get_ram_image(), np.uint8).reshape(size[1], size[0], -1)[::-1, :, :3]

    return base, draw


def panda():
    from panda3d import core

    (base, draw), frames = open_panda(SIZE), itertools.count(1)
    base.camera.set_pos(EYE[0], EYE[2], EYE[1])  # Panda3D has Z up
    ambient = core.AmbientLight("ambient")
    ambient.color = (0.4, 0.4, 0.4, 1)
    for light in (ambient, core.DirectionalLight("sun")):
        base.render.set_light(base.render.attach_new_node(light))
    model = panda_cube()
    cubes = [model.copy_to(base.render) for _ in PLACES]
    for cube, (x, y, z) in zip(cubes, PLACES, strict=True):
        cube.set_pos(x, z, y)

    def frame():
        angle = 7.0 * next(frames)
        for index, cube in enumerate(cubes):
            cube.set_h(-angle - index)
        return draw()

    return frame


def rows():
    contenders = ours(), bare_draw(SIZE, EYE, PLACES)
    times = race(*contenders, rounds=100)
    our_picture, bare_picture = (contender().astype(int) for contender in contenders)
    assert (abs(our_picture - bare_picture) > 2).mean() < 0.002, "the pictures differ"
    yield costs("Whole frame, 5,000 cubes", times[0], "one bare draw", times[1], 1.5)

    contenders = ours(), panda()
    times = race(*contenders, rounds=40)
    our_cubes, their_cubes = (contender().any(axis=2) for contender in contenders)
    assert our_cubes.mean() > 0.2 and (our_cubes != their_cubes).mean() < 0.002, "the pictures differ"
    yield faster("The same frame", times[0], "Panda3D", times[1])
