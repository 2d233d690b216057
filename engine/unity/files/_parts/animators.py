"""Animators. A controller's states become clips under the states' names, and its default state plays."""

import inspect
from typing import Any

from engine.animation import AnimationClip, Animator
from engine.animation.animator import can_play
from engine.animation.paths import PathIndex, path_text
from engine.unity.files._assets import clips
from engine.unity.files._assets.library import Library
from engine.unity.files._parts.settings import attach
from engine.unity.files._saved import class_ids as ids
from engine.unity.files._saved import notes
from engine.unity.files._saved.hierarchy import Item
from engine.unity.files._saved.things import Thing


def animator(library: Library, thing: Thing, item: Item) -> Any:
    controller = clips.controller(library, thing, thing.fields.reference("m_Controller"))
    moves = thing.fields.flag("m_ApplyRootMotion")
    player = _attach(library, thing, item, controller or clips.Controller([], None))
    if moves:  # only an avatar names a root bone; without one, the motion is that of the node's own curves
        player.root_motion = True if thing.fields.reference("m_Avatar") else player.node
    return player


def legacy_animation(library: Library, thing: Thing, item: Item) -> Any:
    saved = thing.fields
    first, *rest = (
        clips.clip(library, thing, each) for each in (saved.reference("m_Animation"), *saved.references("m_Animations"))
    )
    states = [clips.State(clip.name, clip, 1) for clip in (first, *rest) if clip is not None]
    plays = first is not None and saved.flag("m_PlayAutomatically", True)
    return _attach(library, thing, item, clips.Controller(states, states[0] if plays else None))


def _attach(library: Library, thing: Thing, item: Item, controller: clips.Controller) -> Animator:
    node, player = item.transform.made, Animator()
    index = PathIndex(node)
    for state in (*filter(None, [controller.default]), *controller.states):
        if state.name not in player.clips:
            player.add_clip(_fitted(library, state, node, index))
    if controller.default is not None:  # asked before it has a node, it poses nothing until the first frame
        player.play(controller.default.name, speed=controller.default.speed)
    attach(item, player, thing.fields)
    scripts = [each.made for each in item.components if each.class_id == ids.SCRIPT and each.made is not None]
    for event in dict.fromkeys(name for clip in player.clips.values() for _, name in clip.events):
        methods = [method for script in scripts if (method := _plain_method(script, event))]
        for method in methods:
            player.on(event, method)
        if not methods:
            library.notes.add(
                notes.VALUES, f"the animation event {event!r}, which no script has a method without arguments for"
            )
    return player


def _plain_method(script: Any, name: str) -> Any:
    function = inspect.getattr_static(type(script), name, None)
    if name[0] == "_" or not inspect.isfunction(function) or function.__module__.startswith("engine."):
        return None
    takes_nothing = function.__code__.co_argcount - len(function.__defaults__ or ()) == 1
    return getattr(script, name) if takes_nothing and not inspect.isgeneratorfunction(function) else None


def _fitted(library: Library, state: clips.State, node: Any, index: PathIndex) -> AnimationClip:
    """Unity passes over the curves that find nothing to move, while our animator refuses them."""
    kept = []
    for track in state.clip.tracks:
        target = index.node_at(track.path)
        if target is not None and (
            track.property in ("position", "rotation", "euler", "scale") or can_play(node, AnimationClip("", [track]))
        ):
            kept.append(track)
        else:
            what = (
                "nodes that are not there"
                if target is None
                else f"{track.property} of {path_text(track.path) or 'its own node'}"
            )
            library.notes.add(notes.VALUES, f"the clip {state.clip.name!r}: its curves of {what}")
    clip = state.clip
    return library.once(
        (clip, state.name, *kept), lambda: AnimationClip(state.name, kept, wrap=clip.wrap, events=clip.events)
    )
