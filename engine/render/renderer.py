"""Draws a frame: each view into a picture of its own, those into their targets and the screen, and the HUD on top."""

from functools import cached_property
from weakref import WeakSet

from pyglet import gl

from engine.graphics.draw_list import DrawList
from engine.internal.usage import warn
from engine.render import _gl
from engine.render._overlay import Overlay
from engine.render._post import Post
from engine.render._programs import Programs
from engine.render._resources import Resources
from engine.render._targets import ColorTarget, Pool, Size
from engine.render._world import Plan, WorldPainter
from engine.render.context import Context
from engine.render.frame import Frame
from engine.render.layout import labels_in, scale_in
from engine.resources import RenderTexture
from engine.ui import hosting
from engine.world.scene import Grading, grading_of
from engine.world.views import turns_in

_warned: WeakSet[DrawList] = WeakSet()  # each stands for its scene


class Renderer:
    """It is made, and used, while its context is current. It only reads the scene."""

    def __init__(self, context: Context) -> None:
        self.context, self.programs, self._resources = context, Programs(), Resources(context)
        self._pool, self._square = Pool(), _gl.Square()
        self._overlay = Overlay(self.programs, self._resources, self._square)
        self._world = WorldPainter(self.programs, self._resources, self._pool, self._square, self._overlay)
        self._most_samples = _gl.limit(gl.GL_MAX_SAMPLES)
        self._largest = _gl.limit(gl.GL_MAX_RENDERBUFFER_SIZE)

    @cached_property
    def _post(self) -> Post:
        return Post(self.programs, self._pool, self._square)

    def check_size(self, size: Size) -> None:
        if max(size) > self._largest:
            raise ValueError(f"a picture of {size[0]} by {size[1]} is past this GPU's limit of {self._largest}")

    def draw(self, frame: Frame, shadows: bool, samples: int) -> ColorTarget:
        """Returns the target that holds the finished picture, until the next is drawn."""
        draw_list, samples = DrawList.of(frame.scene), min(samples, self._most_samples)
        draw_list.catch_up()
        self._resources.free_orphans()
        plan = self._world.plan(frame, draw_list, shadows)
        for target in dict.fromkeys(view.target for view in frame.views if view.target is not None):
            held = self._resources.render_texture(target)
            held.take(self._compose(plan, target, (target.width, target.height), samples), target)
        picture = self._compose(plan, None, frame.size, samples)
        self._overlay.draw_items(frame.items, frame.size)
        self._overlay.end_frame()
        self._pool.end_frame()
        if plan.lighting.excess and draw_list not in _warned:
            _warned.add(draw_list)
            warn(f"the scene {frame.scene.name!r} has too many lights: {'; '.join(plan.lighting.excess)}")
        return picture

    def close(self) -> None:
        """Before its window closes."""
        self._resources.hand_back_pictures()

    def _compose(self, plan: Plan, target: RenderTexture | None, size: Size, samples: int) -> ColorTarget:
        """All the views of one target, or of the screen. What none covers is black. The result is left bound."""
        views = [(number, view) for number, view in enumerate(plan.frame.views) if view.target is target]
        if views and views[0][1].size == size:
            whole = self._picture_of(plan, views.pop(0)[0], samples)
        else:
            whole = self._pool.get(ColorTarget, size=size)
            whole.bind()
            gl.glClearColor(0, 0, 0, 1)
            gl.glClear(gl.GL_COLOR_BUFFER_BIT)
            self._begin_overlay()  # in case there is no view to do so
        for number, view in views:
            self._picture_of(plan, number, samples).copy_to(whole.framebuffer, *view.rect[:2])
        whole.bind()
        return whole

    def _begin_overlay(self) -> None:
        for feature in (gl.GL_FRAMEBUFFER_SRGB, gl.GL_DEPTH_TEST, gl.GL_CULL_FACE):
            gl.glDisable(feature)
        gl.glEnable(gl.GL_BLEND)
        _gl.blend()

    def _picture_of(self, plan: Plan, number: int, samples: int) -> ColorTarget:
        scene, view = plan.frame.scene, plan.frame.views[number]
        grading, turns, scale = grading_of(scene), turns_in(scene, view), scale_in(view, plan.frame.size)
        is_graded = grading != Grading()
        picture = self._pool.get(
            ColorTarget, size=view.size, samples=samples, hdr=is_graded, depth=True, sampled=is_graded and samples == 1
        )
        self._world.draw(plan, number, turns, picture)
        handles = plan.frame.handles if view.is_main else ()
        if not is_graded:
            self._overlay.draw_lines(handles, scale)
        if samples > 1:
            canvas, picture = picture, self._pool.get(ColorTarget, size=view.size, hdr=is_graded, sampled=is_graded)
            canvas.copy_to(picture.framebuffer)
        if is_graded:
            light, picture = picture, self._pool.get(ColorTarget, size=view.size)
            self._post.develop(light, picture, grading)
            self._overlay.draw_lines(handles, scale)
        picture.bind()
        self._begin_overlay()
        own = () if view.target is None else hosting.shapes_of(scene.hud, view.camera)
        followers = hosting.followers_in(scene.hud, view.camera, turns)
        self._overlay.draw_items([*labels_in(scene, view, scale, turns), *followers, *own], view.size)
        return picture
