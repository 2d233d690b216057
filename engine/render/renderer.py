"""Draws a frame: shadow map, opaque meshes, sky, transparent meshes and effects, debug lines, then text."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

import numpy as np
from pyglet import gl

from engine.graphics import Sky
from engine.graphics.debug_draw import Stroke, current_lines
from engine.graphics.draw_list import Draw, DrawList, Selection
from engine.graphics.effects import Effects
from engine.graphics.mesh_renderer import morphed
from engine.math.types import Floats
from engine.render import _frame_data, _gl
from engine.render._effects import Batch, EffectPainter
from engine.render._light_choice import shining
from engine.render._lineup import Lineup
from engine.render._overlay import Overlay
from engine.render._resources import Resources
from engine.render._shadow_fit import fit_shadow
from engine.render._targets import ColorTarget, ShadowTarget
from engine.render.layout import Panel, scene_texts, ui_scale
from engine.resources.color import linear
from engine.resources.finish import Finish
from engine.resources.texture import is_mipmapped
from engine.ui.shapes import Shape
from engine.world import Camera, Scene


def _far_to_near(camera: Camera, spheres: Floats, selection: Selection, effects: list[Batch]) -> Iterator[Draw | Batch]:
    """The transparent draws, cut wherever an effect lies between two of their instances."""
    waiting = effects[::-1]
    for draw in selection.draws:
        if draw.group.look.blends:
            first, end = draw.first, draw.first + draw.instances
            while waiting:
                offsets = spheres[selection.slots[first:end], :3] - np.asarray(camera.position)
                behind = int((offsets @ np.asarray(camera.forward) >= waiting[-1].depth).sum())
                if first + behind == end:
                    break
                if behind:
                    yield draw._replace(first=first, instances=behind)
                first += behind
                yield waiting.pop()
            yield draw._replace(first=first, instances=end - first) if first > draw.first else draw
    yield from waiting[::-1]


class Renderer:
    """Belongs to the OpenGL context that is current when it is made."""

    def __init__(self) -> None:
        self._programs, self._resources = _gl.Programs(), Resources()
        self._overlay = Overlay(self._programs)
        self._bones, self._seen, self._casting = _gl.TableTexture("bones"), Lineup(), Lineup()
        self._uniforms = _gl.create(gl.glGenBuffers)
        self._targets: list[ColorTarget] = []
        self._shadow_target: ShadowTarget | None = None
        self._most_bones = _gl.limit(gl.GL_MAX_TEXTURE_BUFFER_SIZE) // 3
        self._most_samples = _gl.limit(gl.GL_MAX_SAMPLES)
        self._filters_textures = not _gl.filters_anisotropically()
        self._largest = _gl.limit(gl.GL_MAX_RENDERBUFFER_SIZE)

    @cached_property
    def _effects(self) -> EffectPainter:
        return EffectPainter(self._programs, self._resources)

    def draw(
        self,
        scene: Scene,
        size: tuple[int, int],
        shadows: bool,
        samples: int,
        items: Sequence[Shape | Panel] = (),
        strokes_on_top: Sequence[Stroke] = (),
    ) -> ColorTarget:
        """Returns the target that holds the finished picture."""
        canvas, picture = self._targets_for(size, min(samples, self._most_samples))
        scene.screen_size = size
        camera, draw_list = scene.camera, DrawList.of(scene)
        draw_list.table.catch_up()
        self._resources.free_orphans()

        view_projection = np.asarray(camera.projection_matrix * camera.world_to_camera_matrix)
        suns, bulbs, spots = shining(scene)
        shadow = None
        if shadows and suns and suns[0].shadows:
            shadow = fit_shadow(camera, suns[0], draw_list.casters())
        uniforms = _frame_data.pack(scene, view_projection, shadow, suns, bulbs, spots)
        _gl.upload(gl.GL_UNIFORM_BUFFER, self._uniforms, uniforms)
        gl.glBindBufferBase(gl.GL_UNIFORM_BUFFER, 0, self._uniforms)
        gl.glEnable(gl.GL_DEPTH_TEST)
        gl.glDepthFunc(gl.GL_LEQUAL)
        gl.glDepthMask(True)
        gl.glDisable(gl.GL_BLEND)
        gl.glPointSize(3 * ui_scale(scene))

        lighting = [f"SUNS {len(suns)}", f"BULBS {len(bulbs)}", *(["FOGGY"] if scene.fog else [])]
        lighting += ["ORTHOGRAPHIC"] if camera.orthographic else []
        lighting += [f"SPOTS {len(spots)}"] if spots else []
        if shadow is not None:
            self._draw_shadow_map(draw_list, shadow.matrix)
            lighting.append("SHADOWED")
        canvas.bind()
        self._draw_world(scene, draw_list, view_projection, lighting)
        gl.glDisable(gl.GL_DEPTH_TEST)
        self._overlay.draw_lines(strokes_on_top, ui_scale(scene))
        if canvas is not picture:
            canvas.copy_to(picture.framebuffer)
            picture.bind()
        gl.glDisable(gl.GL_FRAMEBUFFER_SRGB)
        self._overlay.draw_items([*scene_texts(scene), *items])
        return picture

    def _targets_for(self, size: tuple[int, int], samples: int) -> tuple[ColorTarget, ColorTarget]:
        if max(size) > self._largest:
            raise ValueError(f"a picture of {size[0]} by {size[1]} is past this GPU's limit of {self._largest}")
        if not self._targets or (self._targets[0].size, self._targets[0].samples) != (size, samples):
            while self._targets:
                self._targets.pop().delete()
            self._targets = [ColorTarget(size, count) for count in sorted({samples, 1}, reverse=True)]
        return self._targets[0], self._targets[-1]

    def _draw_shadow_map(self, draw_list: DrawList, view: Floats) -> None:
        selection = draw_list.select(view, shadow=True)
        self._shadow_target = self._shadow_target or ShadowTarget()
        self._shadow_target.bind()
        gl.glClear(gl.GL_DEPTH_BUFFER_BIT)
        self._casting.hold(draw_list, selection)
        for draw in selection.draws:
            self._draw_group(draw_list, draw, self._casting, ["SUNS 0", "BULBS 0", "DEPTH_ONLY"])

    def _draw_world(self, scene: Scene, draw_list: DrawList, view: Floats, lighting: list[str]) -> None:
        selection = draw_list.select(view, shadow=False)
        effects = Effects.existing(scene)
        batches = [] if effects is None else self._effects.batches(scene, effects.members.values())

        def draw_all(items: Iterable[Draw | Batch]) -> None:
            for item in items:
                if isinstance(item, Batch):
                    self._effects.draw(item)
                else:
                    self._draw_group(draw_list, item, self._seen, lighting)
            gl.glDisable(gl.GL_CULL_FACE)

        gl.glEnable(gl.GL_FRAMEBUFFER_SRGB)
        background = scene.background
        gl.glClearColor(*linear(background.horizon if isinstance(background, Sky) else background)[:3], 1)
        gl.glClear(gl.GL_COLOR_BUFFER_BIT | gl.GL_DEPTH_BUFFER_BIT)
        self._seen.hold(draw_list, selection)
        draw_all(draw for draw in selection.draws if not draw.group.look.blends)
        draw_all(batch for batch in batches if batch.opaque)
        gl.glDepthMask(False)
        if isinstance(background, Sky):
            self._programs.use("sky")
            self._overlay.draw_square()
        gl.glEnable(gl.GL_BLEND)
        gl.glBlendFuncSeparate(gl.GL_SRC_ALPHA, gl.GL_ONE_MINUS_SRC_ALPHA, gl.GL_ZERO, gl.GL_ONE)
        clear = [batch for batch in batches if not batch.opaque]
        draw_all(_far_to_near(scene.camera, draw_list.table.spheres, selection, clear))
        self._overlay.draw_lines(current_lines(scene.debug), ui_scale(scene))

    def _apply_finish(self, program: int, finish: Finish) -> None:
        _gl.set_vec4(program, "tiling_and_offset", *finish.tiling, *finish.offset)
        _gl.set_vec4(program, "glow", *finish.glow, 0)
        if finish.emission_texture is not None:
            _gl.bind_texture("glow_map", self._resources.texture(finish.emission_texture, False))

    def _draw_group(self, draw_list: DrawList, draw: Draw, lineup: Lineup, defines: list[str]) -> None:
        group, look = draw.group, draw.group.look
        if look.mesh.indices.size == 0:
            return
        mesh = self._resources.mesh(look.mesh)
        repeats = 2 if look.two_sided and look.blends and look.mesh.topology == "triangles" else 1
        features = {
            "TEXTURED": look.texture is not None,
            "OWN_FILTER": self._filters_textures and look.texture is not None and is_mipmapped(look.texture),
            "COLORED": look.mesh.colors is not None,
            "TWO_SIDED": look.two_sided,
            "BACKS_FIRST": repeats == 2,
            "MASKED": look.masked,
            "BLENDED": look.blends,
            f"SKINNED {0 if look.mesh.joints is None else look.mesh.joints.shape[1]}": look.bones > 0,
        }
        finish = look.finish
        if finish is not None:
            features["TILED"], features["GLOWS"] = finish.moves_uvs, finish.emission is not None
            features["GLOW_MAP"] = finish.emission_texture is not None
        program = self._programs.use("mesh", *defines, *(name for name, used in features.items() if used))
        if finish is not None:
            self._apply_finish(program, finish)
        if look.texture is not None:
            _gl.bind_texture("image", self._resources.texture(look.texture, look.masked or look.blends))
        if group.morphing is not None:
            weights = group.morphing.morph_weights
            if weights != mesh.morph_weights:
                for location, values in enumerate(morphed(group.morphing)):
                    mesh.set_attribute(location, values)
                mesh.morph_weights = weights

        _gl.switch(gl.GL_CULL_FACE, not look.two_sided)
        gl.glFrontFace(gl.GL_CCW if draw.mirrored else gl.GL_CW)
        gl.glBindVertexArray(mesh.array)
        end = draw.first + draw.instances
        at_once = max(self._most_bones // look.bones, 1) if look.bones else draw.instances
        for first in range(draw.first, end, at_once):
            slots = lineup.slots[first : min(first + at_once, end)]
            if look.bones:
                self._bones.replace(draw_list.bone_matrices(slots, look.bones))
                _gl.set_int(program, "bone_count", look.bones)
            lineup.feed(first, repeats)
            gl.glDrawElementsInstanced(mesh.mode, mesh.index_count, gl.GL_UNSIGNED_INT, None, len(slots) * repeats)
