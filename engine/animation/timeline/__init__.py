"""`Timeline`: steps laid out in time.

`_score.py` holds the steps and refuses those that clash, `_poser.py` makes the scene show one moment of them, and
`_playhead.py` moves that moment on. `component.py` is what users see.
"""

from engine.animation.timeline.component import Timeline, captions_at, timelines_in
from engine.animation.timeline.screen import captions_in

__all__ = ["Timeline", "captions_at", "captions_in", "timelines_in"]
