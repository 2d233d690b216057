"""The floor for a frame: one upload of ready-made matrices, one instanced draw and one read-back.

Its shader is the least that gives the engine's picture of white cubes under the default sun.
"""

import ctypes
import itertools

import numpy as np

from engine import Camera, Scene, batch, primitives
from engine.render.offscreen import _studio

VERTEX = """#version 330 core
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 facing;
layout(location = 2) in vec4 x;
layout(location = 3) in vec4 y;
layout(location = 4) in vec4 z;
uniform mat4 VIEW;
out vec3 world, normal;
void main() {
    mat3x4 rows = mat3x4(x, y, z);
    world = vec4(position, 1.0) * rows;
    normal = vec4(facing, 0.0) * rows;
    gl_Position = VIEW * vec4(world, 1.0);
}"""
FRAGMENT = """#version 330 core
uniform vec3 TO_SUN, SUN, AMBIENT, EYE;
in vec3 world, normal;
out vec4 result;
void main() {
    vec3 n = normalize(normal);
    float c = max(dot(n, normalize(TO_SUN + normalize(EYE - world))), 0.0), falloff = c / (18.0 - 17.0 * c);
    vec3 sunlit = SUN * (1.0 + 0.15 * falloff * falloff * falloff) * max(dot(n, TO_SUN), 0.0);
    result = vec4(AMBIENT * (1.0 + 0.3 * n.y + 0.1 * n.x) + sunlit, 1.0);
}"""


def _uniforms(size, eye):
    scene = Scene()
    scene.screen_size, camera, (sun,) = size, scene.add(Camera(position=eye)), scene.lights
    light, ambient = (((np.array(color[:3]) + 0.055) / 1.055) ** 2.4 for color in (sun.color, scene.ambient))
    view = camera.projection_matrix * camera.world_to_camera_matrix
    return {"VIEW": view, "TO_SUN": -sun.forward, "SUN": light * sun.intensity, "AMBIENT": ambient, "EYE": eye}


def bare_draw(size, eye, places):
    """In the context that `capture` uses, which is current only while it is held."""
    context = _studio()[1].context
    with context.current():
        draw = _prepare(size, eye, places)

    def frame():
        with context.current():
            return draw()

    return frame


def _prepare(size, eye, places):
    from pyglet import gl
    from pyglet.graphics.shader import Shader, ShaderProgram

    def new(generate):
        name = gl.GLuint()
        generate(1, ctypes.byref(name))
        return name.value

    def fill(target, data):
        gl.glBindBuffer(target, buffer := new(gl.glGenBuffers))
        gl.glBufferData(target, data.nbytes, data.ctypes.data, gl.GL_DYNAMIC_DRAW)
        return buffer

    cube, program = primitives.cube(), ShaderProgram(Shader(VERTEX, "vertex"), Shader(FRAGMENT, "fragment"))
    for name, value in _uniforms(size, eye).items():
        program[name] = tuple(value)
    gl.glBindFramebuffer(gl.GL_FRAMEBUFFER, target := new(gl.glGenFramebuffers))
    for kind, place in (
        (gl.GL_SRGB8_ALPHA8, gl.GL_COLOR_ATTACHMENT0),
        (gl.GL_DEPTH_COMPONENT24, gl.GL_DEPTH_ATTACHMENT),
    ):
        gl.glBindRenderbuffer(gl.GL_RENDERBUFFER, storage := new(gl.glGenRenderbuffers))
        gl.glRenderbufferStorage(gl.GL_RENDERBUFFER, kind, *size)
        gl.glFramebufferRenderbuffer(gl.GL_FRAMEBUFFER, place, gl.GL_RENDERBUFFER, storage)

    def matrices(frame):
        turns = batch.to_matrix(batch.from_euler(np.outer(7.0 * frame + np.arange(len(places)), (0, 1, 0))))
        return np.dstack([turns, places]).astype(np.float32, order="C")

    frames, pixels = itertools.cycle([matrices(n) for n in range(1, 102)]), np.empty((size[1], size[0], 4), np.uint8)
    gl.glBindVertexArray(array := new(gl.glGenVertexArrays))
    fill(gl.GL_ELEMENT_ARRAY_BUFFER, cube.indices)
    for location, values in enumerate((cube.vertices, cube.normals)):
        fill(gl.GL_ARRAY_BUFFER, values.astype(np.float32))
        gl.glVertexAttribPointer(location, 3, gl.GL_FLOAT, False, 0, 0)
    instances = fill(gl.GL_ARRAY_BUFFER, matrices(0))
    for row in range(3):
        gl.glVertexAttribPointer(2 + row, 4, gl.GL_FLOAT, False, 48, 16 * row)
        gl.glVertexAttribDivisor(2 + row, 1)
    for location in range(5):
        gl.glEnableVertexAttribArray(location)

    def frame():
        rows = next(frames)
        gl.glBindFramebuffer(gl.GL_FRAMEBUFFER, target)
        for feature in (gl.GL_DEPTH_TEST, gl.GL_CULL_FACE, gl.GL_FRAMEBUFFER_SRGB):
            gl.glEnable(feature)
        gl.glViewport(0, 0, *size)
        gl.glFrontFace(gl.GL_CW)
        gl.glDisable(gl.GL_BLEND)
        gl.glDepthMask(True)
        gl.glClear(gl.GL_COLOR_BUFFER_BIT | gl.GL_DEPTH_BUFFER_BIT)
        program.use()
        gl.glBindVertexArray(array)
        gl.glBindBuffer(gl.GL_ARRAY_BUFFER, instances)
        gl.glBufferSubData(gl.GL_ARRAY_BUFFER, 0, rows.nbytes, rows.ctypes.data)
        gl.glDrawElementsInstanced(gl.GL_TRIANGLES, cube.indices.size, gl.GL_UNSIGNED_INT, None, len(places))
        gl.glReadPixels(0, 0, *size, gl.GL_RGBA, gl.GL_UNSIGNED_BYTE, pixels.ctypes.data)
        return pixels[::-1, :, :3]

    return frame
