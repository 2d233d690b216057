"""Sound in a scene. The device belongs to the window."""

from engine.audio.mixer import Cue, Mixer
from engine.audio.playing import Playing
from engine.audio.source import AudioSource
from engine.audio.voice import Voice

__all__ = ["AudioSource", "Cue", "Mixer", "Playing", "Voice"]
