"""Draws the sky, and gives shaders what they reflect of it."""

from functools import cached_property

from pyglet import gl

from engine.graphics import Sky, Skybox
from engine.graphics.panoramas import SkyImages
from engine.graphics.skybox import images_of
from engine.render import _gl
from engine.render._programs import Programs
from engine.render._resources import Resources
from engine.resources import Color

_AROUND = ("repeat", "clamp")


def _upload_panorama(sky: SkyImages) -> int:
    return _gl.image_texture(sky.images[0], "the Skybox's panorama", srgb=True, smooth=True, wrap=_AROUND)


def _upload_faces(sky: SkyImages) -> int:
    side, cube = len(sky.images[0]), gl.GL_TEXTURE_CUBE_MAP
    _gl.check_texture_size(side, side, "each of the Skybox's faces", gl.GL_MAX_CUBE_MAP_TEXTURE_SIZE)
    texture = _gl.new_texture(target=cube)
    for index, face in enumerate(sky.images):  # a cube map is left-handed, as we are, and has its top rows first
        _gl.fill_image(gl.GL_TEXTURE_CUBE_MAP_POSITIVE_X + index, face, srgb=True)
    gl.glGenerateMipmap(cube)
    _gl.set_sampling(cube, smooth=True, wrap=_gl.CLAMPED, minify=gl.GL_LINEAR_MIPMAP_LINEAR)
    gl.glEnable(gl.GL_TEXTURE_CUBE_MAP_SEAMLESS)
    return texture


def _upload_blurred(sky: SkyImages) -> int:
    from engine.graphics.reflections import blurred_skies

    levels, texture = blurred_skies(sky.panorama), _gl.new_texture()
    for level, light in enumerate(levels):
        _gl.fill_image(gl.GL_TEXTURE_2D, light[::-1], level=level)
    gl.glTexParameteri(gl.GL_TEXTURE_2D, gl.GL_TEXTURE_MAX_LEVEL, len(levels) - 1)
    _gl.set_sampling(gl.GL_TEXTURE_2D, smooth=True, wrap=_AROUND, minify=gl.GL_LINEAR_MIPMAP_LINEAR)
    return texture


class Backdrop:
    def __init__(self, programs: Programs, resources: Resources, square: _gl.Square) -> None:
        self._programs, self._resources, self._square = programs, resources, square

    @cached_property
    def _table(self) -> int:
        from engine.graphics.reflections import reflection_table

        rows = reflection_table()[::-1]
        return _gl.image_texture(rows, "a table", srgb=False, smooth=True, wrap=_gl.CLAMPED, minify=gl.GL_LINEAR)

    def bind_reflections(self, background: Sky | Skybox | Color) -> None:
        _gl.bind_texture("reflection_table", self._table)
        if isinstance(background, Skybox):
            sky = images_of(background)
            _gl.bind_texture("blurred_sky", self._resources.on_gpu(sky, "blurred", lambda: _upload_blurred(sky)))

    def draw(self, background: Sky | Skybox) -> None:
        if isinstance(background, Sky):
            self._programs.use("sky")
        elif len((sky := images_of(background)).images) == 1:
            _gl.bind_texture("image", self._resources.on_gpu(sky, None, lambda: _upload_panorama(sky)))
            self._programs.use("sky", "PANORAMA")
        else:
            faces = self._resources.on_gpu(sky, None, lambda: _upload_faces(sky))
            _gl.bind_texture("sky_faces", faces, gl.GL_TEXTURE_CUBE_MAP)
            self._programs.use("sky", "FACES")
        self._square.draw()
