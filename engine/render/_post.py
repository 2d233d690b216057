"""Exposure, bloom and tone mapping: from a view's light, in floats, to its picture."""

from pyglet import gl

from engine.render import _gl
from engine.render._programs import Programs
from engine.render._targets import ColorTarget, Pool
from engine.world.scene import Grading

_SMALLEST = 8  # pixels high; going by this, a glow covers the same share of any picture
_MOST_LEVELS = 8


class Post:
    def __init__(self, programs: Programs, pool: Pool, square: _gl.Square) -> None:
        self._programs, self._pool, self._square = programs, pool, square

    def develop(self, light: ColorTarget, picture: ColorTarget, grading: Grading) -> None:
        defines, share = [] if grading.tone_mapping is None else [grading.tone_mapping.upper()], 0.0
        gl.glDisable(gl.GL_BLEND)
        if grading.bloom:
            levels = self._bloom(light, grading.exposure)
            _gl.bind_texture("glow_map", levels[0].texture)
            defines, share = [*defines, "BLOOM"], grading.bloom / len(levels)
        self._pass(light, picture, grading.exposure, share, *defines)
        gl.glEnable(gl.GL_BLEND)

    def _bloom(self, light: ColorTarget, exposure: float) -> list[ColorTarget]:
        """Ever smaller pictures of what is bright. The first ends up holding the sum of them all."""
        levels, source = list[ColorTarget](), light
        while not levels or (source.size[1] >= 2 * _SMALLEST and len(levels) < _MOST_LEVELS):
            size = (source.size[0] + 1) // 2, (source.size[1] + 1) // 2
            smaller = self._pool.get(ColorTarget, "bloom", size=size, hdr=True, sampled=True)
            self._pass(source, smaller, exposure, 0, "SHRINK", *([] if levels else ["BRIGHT_ONLY"]))
            levels.append(source := smaller)
        gl.glEnable(gl.GL_BLEND)
        _gl.blend(gl.GL_ONE, gl.GL_ONE)
        for smaller, larger in zip(levels[:0:-1], levels[-2::-1], strict=True):
            self._pass(smaller, larger, exposure, 0, "GROW")
        gl.glDisable(gl.GL_BLEND)
        _gl.blend()
        return levels

    def _pass(self, source: ColorTarget, result: ColorTarget, exposure: float, bloom: float, *defines: str) -> None:
        result.bind()
        _gl.bind_texture("image", source.texture)
        self._programs.use("post", *defines).set_vec4("grading", min(exposure, 1e9), min(bloom, 1e9), 0, 0)
        self._square.draw()
