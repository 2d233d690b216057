"""Recordings, written a frame at a time."""

from engine.render.recording.destination import check_recording, open_recording, warn_of_surprises

__all__ = ["check_recording", "open_recording", "warn_of_surprises"]
