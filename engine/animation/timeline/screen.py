"""What a scene's timelines share: the place on its HUD where their captions go."""

from engine.scene import System
from engine.ui import hosting
from engine.ui.captions import HudCaptions
from engine.world import Scene


class Captions(System):
    def __init__(self, scene: Scene) -> None:
        super().__init__(scene)
        self._by_timeline: dict[int, list[tuple[str, float]]] = {}
        self._item: HudCaptions | None = None

    @property
    def showing(self) -> list[tuple[str, float]]:
        return [caption for captions in self._by_timeline.values() for caption in captions]

    def show(self, timeline: object, captions: list[tuple[str, float]]) -> None:
        """The HUD has an item for them only while there are any."""
        if captions:
            self._by_timeline[id(timeline)] = captions
        else:
            self._by_timeline.pop(id(timeline), None)
        hud = None if self._item is None else hosting.hud_of(self._item)
        if self._item is not None and (hud is not self.scene.hud or not self._by_timeline):
            if hud is not None:
                hud.remove(self._item)
            self._item = None
        if self._by_timeline:
            self._item = self._item or hosting.put(self.scene.hud, HudCaptions())
            self._item.show(self.showing)


def captions_in(scene: Scene) -> list[tuple[str, float]]:
    """The text and opacity of each that is showing now, from top to bottom. A `HudCaptions` draws them."""
    captions = Captions.existing(scene)
    return [] if captions is None else captions.showing
