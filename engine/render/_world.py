"""Draws the world into a view: shadow maps, opaque meshes, sky, transparent meshes and effects, and debug lines."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np
from pyglet import gl

from engine.graphics.draw_list import Draw, DrawList, Selection
from engine.graphics.effects import Effects
from engine.graphics.facing import Billboards, Turns
from engine.math.types import Floats
from engine.render import _gl, frame_data
from engine.render._backdrop import Backdrop
from engine.render._effects import Batch, EffectPainter
from engine.render._lamp_shadows import LampShadows
from engine.render._lineup import Lineup
from engine.render._meshes import MeshPainter
from engine.render._overlay import Overlay
from engine.render._programs import Programs
from engine.render._resources import Resources
from engine.render._targets import ColorTarget, Pool, ShadowTarget
from engine.render.frame import Frame
from engine.render.lamps import Lighting
from engine.render.layout import scale_in
from engine.render.shadow_fit import ShadowView, fit_shadows
from engine.render.variants import scene_defines
from engine.resources import Color
from engine.resources.color import linear
from engine.world import Camera


def _far_to_near(camera: Camera, spheres: Floats, selection: Selection, effects: list[Batch]) -> Iterator[Draw | Batch]:
    """The transparent draws, cut wherever an effect lies between two of their instances."""
    waiting = effects[::-1]
    for draw in selection.draws:
        if draw.group.blends:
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


class _Shadows(NamedTuple):
    """Those of one view."""

    sun: ShadowView | None = None
    atlas: int = 0
    lamps: dict[int, Floats] = {}  # noqa: RUF012 - never changed


class Plan(NamedTuple):
    """What the views of a frame share."""

    frame: Frame
    draw_list: DrawList
    lighting: Lighting
    defines: list[str]
    surroundings: list[frame_data.Row]
    shadows: list[_Shadows]
    maps_drawn: dict[int, tuple[int, int, bytes]]  # by the resolution of each sun's map, what it now holds


class WorldPainter:
    def __init__(
        self, programs: Programs, resources: Resources, pool: Pool, square: _gl.Square, overlay: Overlay
    ) -> None:
        self._tools, self._pool, self._overlay = (programs, resources, square), pool, overlay
        self.meshes, self._backdrop = MeshPainter(programs, resources), Backdrop(*self._tools)
        self._frame_block, self._lamps_block = _gl.UniformBlock("Frame"), _gl.UniformBlock("Lamps")

    @cached_property
    def _effects(self) -> EffectPainter:
        return EffectPainter(*self._tools)

    def plan(self, frame: Frame, draw_list: DrawList, shadows: bool) -> Plan:
        """It also brings the lamps' shadow maps up to date."""
        scene, planned = frame.scene, [_Shadows()] * len(frame.views)
        lighting, billboards = Lighting(scene.lights, shadows), Billboards.existing(scene)
        sun = lighting.suns[0] if shadows and lighting.suns and lighting.suns[0].shadows else None
        for mask in dict.fromkeys(view.mask for view in frame.views):
            numbers = [number for number, view in enumerate(frame.views) if view.mask == mask]
            views, own = [frame.views[number] for number in numbers], _Shadows()
            if lighting.has_shadows:
                self._begin_solids()
                maps = self._pool.get(LampShadows, mask=mask)
                choice = lighting.casting([view.camera for view in views])
                own = _Shadows(None, maps.atlas.texture, maps.catch_up(self.meshes, draw_list, lighting, choice))
            fits: list[ShadowView | None] = [None] * len(views)
            if sun is not None:
                may_share = billboards is None or not billboards.members
                fits = fit_shadows(views, frame.size, sun, draw_list.casters(mask), may_share)
            for number, fit in zip(numbers, fits, strict=True):
                planned[number] = own._replace(sun=fit)
        defines = [*lighting.defines, *scene_defines(scene)]
        return Plan(frame, draw_list, lighting, defines, frame_data.surroundings(scene, lighting.suns), planned, {})

    def draw(self, plan: Plan, number: int, turns: Turns, canvas: ColorTarget) -> None:
        """One of the frame's views. It leaves blending on."""
        view, shadows = plan.frame.views[number], plan.shadows[number]
        camera, defines = view.camera, plan.defines + ["ORTHOGRAPHIC"] * view.camera.orthographic
        if len(plan.frame.views) > 1 or turns:
            plan.draw_list.catch_up(turns)
        self._begin_solids()
        if shadows.sun is not None:
            self._draw_sun_map(plan, number, shadows.sun)
            defines.append("SHADOWED")
        if shadows.atlas:
            _gl.bind_texture("lamp_shadow_map", shadows.atlas)
        if plan.lighting.lamps:
            self._lamps_block.replace(plan.lighting.block(camera, shadows.lamps))
        matrix = np.asarray(camera.projection_matrix * camera.world_to_camera_matrix)
        self._frame_block.replace(frame_data.pack(view, matrix, shadows.sun, plan.surroundings))
        canvas.bind()
        self._draw_seen(plan, number, plan.draw_list.select(matrix, view.mask, shadow=False, purpose=number), defines)

    def _begin_solids(self) -> None:
        gl.glEnable(gl.GL_DEPTH_TEST)
        gl.glDepthFunc(gl.GL_LEQUAL)
        gl.glDepthMask(True)
        gl.glDisable(gl.GL_BLEND)

    def _draw_sun_map(self, plan: Plan, number: int, shadow: ShadowView) -> None:
        draw_list, mask = plan.draw_list, plan.frame.views[number].mask
        target = self._pool.get(ShadowTarget, size=(shadow.resolution,) * 2, lasting=True)  # casters come and go
        contents = (draw_list.table.revision, mask, shadow.matrix.tobytes())
        if plan.maps_drawn.get(shadow.resolution) != contents:
            plan.maps_drawn[shadow.resolution] = contents
            selection = draw_list.select(shadow.matrix, mask, shadow=True, purpose=("sun", number))
            target.bind()
            gl.glClear(gl.GL_DEPTH_BUFFER_BIT)
            lineup = self._pool.get(Lineup, use=("sun", number), lasting=True)
            self.meshes.draw_depth(draw_list, selection, lineup, shadow.matrix)
        _gl.bind_texture("shadow_map", target.texture)

    def _draw_seen(self, plan: Plan, number: int, selection: Selection, defines: list[str]) -> None:
        (scene, size, views, lines, *_), draw_list = plan.frame, plan.draw_list
        view, effects, background = views[number], Effects.existing(scene), scene.background
        batches = [] if effects is None else self._effects.batches(view, effects.members.values(), bool(scene.fog))
        lineup, scale = self._pool.get(Lineup, use=number), scale_in(view, size)

        def draw_all(items: Iterable[Draw | Batch]) -> None:
            for item in items:
                if isinstance(item, Batch):
                    self._effects.draw(item)
                else:
                    self.meshes.draw(draw_list, item, lineup, defines, scale)
            gl.glDisable(gl.GL_CULL_FACE)

        if any(draw.group.is_pbr for draw in selection.draws):
            self._backdrop.bind_reflections(background)
        gl.glEnable(gl.GL_FRAMEBUFFER_SRGB)
        gl.glClearColor(*linear(background if isinstance(background, Color) else Color.black)[:3], 1)
        gl.glClear(gl.GL_COLOR_BUFFER_BIT | gl.GL_DEPTH_BUFFER_BIT)
        lineup.hold(draw_list, selection)
        draw_all(draw for draw in selection.draws if not draw.group.blends)
        draw_all(batch for batch in batches if batch.opaque)
        gl.glDepthMask(False)
        if not isinstance(background, Color):
            self._backdrop.draw(background)
        gl.glEnable(gl.GL_BLEND)
        _gl.blend()
        draw_all(
            _far_to_near(view.camera, draw_list.table.spheres, selection, [each for each in batches if not each.opaque])
        )
        self._overlay.draw_lines(lines, scale)
        gl.glDisable(gl.GL_DEPTH_TEST)
