"""What loading a glTF file raises and warns of."""

from engine.formats.errors import ModelError, ModelWarning


class GltfError(ModelError):
    """Raised for a glTF file that is damaged, too large, or needs something that we lack."""


class GltfWarning(ModelWarning):
    """Given for each extension that we ignore, for a file's mended faults, and for what a save leaves out."""
