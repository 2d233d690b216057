"""Finding what a file has no place for: scripts, a scene's and an animator's settings, and listeners."""

from collections.abc import Iterable

from engine.animation import Animator, Timeline
from engine.animation.states.player import parameters_of, state_names
from engine.animation.timeline.component import beyond_poses
from engine.formats.gltf._left_out import LeftOut
from engine.internal.advice import is_ours
from engine.internal.cloning import CopiesItself
from engine.internal.setting_info import declared_settings, public_settings
from engine.scene import Script
from engine.scene.core import root_of
from engine.scene.entity import components_of
from engine.transform import Transform
from engine.ui.captions import HudCaptions
from engine.ui.scrub_bar import HudScrubBar
from engine.world import Scene


def _changed(thing: object, usual: object) -> list[str]:
    return [name for name in declared_settings(type(usual)) if _differs(getattr(thing, name), getattr(usual, name))]


def _differs(value: object, usual: object) -> bool:
    if type(value) is type(usual) and declared_settings(type(usual)):
        return bool(_changed(value, usual))
    return value != usual


def _has_own_hud(scene: Scene) -> bool:
    """A canvas's components keep items there too, and make them again when they are loaded."""
    parts = (part for node in root_of(scene).walk() for part in components_of(node) if not isinstance(part, Script))
    remade = {id(value) for part in parts for value in vars(part).values()} if scene.hud.items else set()
    own = (item for item in scene.hud.items if not isinstance(item, HudCaptions | HudScrubBar))  # named with a timeline
    return any(id(item) not in remade for item in own)


def note_scene(scene: Scene, left_out: LeftOut) -> None:
    """Loading gives a node, so nothing would take these up."""
    if lost := _changed(scene, Scene()) + ["HUD"] * _has_own_hud(scene):
        left_out.note("the scene", f"is saved without its {', '.join(lost)}")


def note_scripts(nodes: Iterable[Transform], left_out: LeftOut, *, is_baked: bool) -> None:
    """Once motion `is_baked`, the scripts that made it and the moment that clips have reached are no loss."""
    usual = Animator()
    for node in nodes:
        for part in components_of(node):
            if isinstance(part, Animator):
                lost = [name for name in _changed(part, usual) if name != "time" or not is_baked]
                lost += ["layers"] * bool(part.layers) + ["enabled"] * (not part.enabled)
                lost += ["states"] * bool(state_names(part)) + ["parameters"] * bool(parameters_of(part))
                if lost:
                    left_out.note(f"the Animator on {node.name!r}", f"is saved without its {', '.join(lost)}")
            elif isinstance(part, Timeline):
                owner = f"the Timeline on {node.name!r}"
                if not is_baked:
                    names = ", ".join(["steps", *beyond_poses(part), *_changed(part, Timeline())])
                    left_out.note(owner, f"is not saved, nor its {names} (bake() makes a clip of its poses)")
                elif lost := beyond_poses(part):
                    left_out.note(owner, f"is saved as poses alone, without its {', '.join(lost)}")
            elif isinstance(part, Script) and not is_baked:
                names = ", ".join(public_settings(part))
                owner = f"the script {type(part).__name__} on {node.name!r}"
                left_out.note(owner, f"is not saved, nor its {names}" if names else "is not saved")


def undeclared(part: object) -> list[str]:
    """The public attributes of a component that are no settings. An event counts only if it has listeners."""
    declared = declared_settings(type(part))
    plain = {name: value for name, value in vars(part).items() if name[:1] != "_" and name not in declared}
    events = {name for name, value in plain.items() if isinstance(value, CopiesItself) and is_ours(type(value))}
    return [name for name, value in plain.items() if name not in events or any(vars(value).values())]
