"""The axes of the plane and of space, and a box along them."""

from collections.abc import Sequence

Extent = tuple[float, ...]
"""A box, as (xmin, xmax, ymin, ymax), and in space then zmin and zmax."""

AXES = "xyz"


def ranges(box: Extent) -> list[tuple[float, float]]:
    """The two ends along each axis."""
    return list(zip(box[::2], box[1::2], strict=True))


def axes_in_words(dimension: int) -> str:
    return "x and y" if dimension == 2 else "x, y and z"


def counts_in_words(dimension: int) -> str:
    return "(nx, ny)" if dimension == 2 else "(nx, ny, nz)"


def shape_in_words(shape: Sequence[int]) -> str:
    return " x ".join(map(str, shape))
