"""Errors and warnings have no signature to inherit from Python's own, so `help` and tooltips would show none."""

import inspect


class ErrorSignature:
    """`__signature__ = ErrorSignature()` gives one to a class of error and its subclasses."""

    def __get__(self, instance: object, owner: type[Exception]) -> inspect.Signature | None:
        return None if inspect.isfunction(owner.__init__) else inspect.signature(lambda *args: None)
