"""What loading a model raises and warns of."""

from engine.internal.signatures import ErrorSignature


class ModelError(ValueError):
    """Raised for a model file that is damaged, too large, or in a format that we do not read."""

    __signature__ = ErrorSignature()


class ModelWarning(UserWarning):
    """Given once for all the faults of a model file that were mended, such as a missing texture."""

    __signature__ = ErrorSignature()
