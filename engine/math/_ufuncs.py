"""How our values meet NumPy's operators."""

from typing import Any

import numpy as np

_REFLECTED = {
    np.add: "__radd__",
    np.subtract: "__rsub__",
    np.multiply: "__rmul__",
    np.equal: "__eq__",
    np.not_equal: "__ne__",
}


def apply_ufunc(value: Any, ufunc: Any, method: str, inputs: tuple[Any, ...], options: dict[str, Any]) -> Any:
    """`array + v` and `np.float64(2) * v` are our own operators. The rest, `array += v` among it, is NumPy's."""
    is_operator = method == "__call__" and not options and len(inputs) == 2 and inputs[1] is value
    if is_operator and isinstance(inputs[0], np.ndarray | np.generic) and hasattr(value, _REFLECTED.get(ufunc, "")):
        other = inputs[0].item() if inputs[0].ndim == 0 else inputs[0]
        try:
            result = getattr(value, _REFLECTED[ufunc])(other)
        except (TypeError, ValueError):
            result = NotImplemented
        if result is not NotImplemented:
            return result
    if any(each is value for each in options.get("out", ())):
        raise TypeError(f"a {type(value).__name__} is immutable, so it cannot be out=")
    return getattr(ufunc, method)(*[np.asarray(each) if each is value else each for each in inputs], **options)
