"""Numbers as a caption gives them."""

from collections.abc import Iterable


def number(value: float) -> str:
    return f"{value:z.0f}" if 1000 <= abs(value) < 1e7 else f"{value:z.4g}" if abs(value) >= 1 else f"{value:z.3g}"


def numbers(values: Iterable[float]) -> str:
    """What is mere rounding error beside the largest is given as 0."""
    listed = list(values)
    noise = 1e-12 * max(map(abs, listed))
    return f"({', '.join(number(value if abs(value) > noise else 0) for value in listed)})"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
