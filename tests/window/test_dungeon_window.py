"""The dungeon's menus and keys, in a real window under Xvfb."""

import runpy

from helpers import ROOT

_shared = runpy.run_path(str(ROOT / "tests/window/test_window.py"))
display, window = _shared["display"], _shared["window"]
SELECTED = "getattr(scene.hud.selected, 'text', None)"
STATE = "scene.find('Hero').get_component_in_children(Animator).state"


def test_it_is_started_played_paused_and_resumed_by_keys(window, opengl):
    game = window("dungeon")
    game.until(f"{SELECTED} == 'Play'")
    start = game.ask("scene.find('Hero').position.x")
    game.do("key", "Return", "keydown", "d")
    game.until(f"{STATE} == 'Walk' and scene.find('Hero').position.x > {start} + 1")
    game.do("keyup", "d", "key", "space")
    game.until(f"{STATE} == 'Strike'")
    for key, selected in (("Escape", "Resume"), ("Down", "Start again"), ("Up", "Resume"), ("Return", None)):
        game.do("key", key)
        game.until(f"{SELECTED} == {selected!r}")
