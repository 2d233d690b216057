"""What loading a glTF file raises and warns of."""

from engine.formats.errors import ModelError, ModelWarning


class GltfError(ModelError):
    """Raised for a glTF file that is damaged, too large, or needs something that we lack."""


class GltfWarning(ModelWarning):
    """Given once for each extension that a file uses and we ignore, and once for all its faults that were mended."""
