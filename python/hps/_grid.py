"""Arrays as fields and as points."""

from dataclasses import astuple
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hps import _labels
from hps._box import AXES, axes_in_words, counts_in_words, shape_in_words
from hps._errors import BadInputError, warn

MOST_ALONG_AXIS = 10**6


class Grid:
    """Samples that lie where you say: `values[i, j]` is at `origin + (i, j) * spacing`.

    In three dimensions each has a third entry. The field is linear along each axis between the
    samples, and constant beyond the edges. A bare array needs no Grid: it covers the domain's box,
    edges included. The values are copied.
    """

    __module__ = "hps"

    def __init__(self, values: ArrayLike, spacing: ArrayLike, origin: ArrayLike = 0) -> None:
        labelled = _labels.oriented(values, "Grid", _dimension(values, spacing))
        self._values = numbers(labelled.values if labelled else values, "Grid")
        if self._values.ndim not in (2, 3) or self._values.size == 0:
            raise BadInputError(
                f"Grid: the values have the shape {self._values.shape}; give the shape (nx, ny),"
                " or (nx, ny, nz)"
            )
        self._spacing = _for_each_axis(spacing, "spacing", self._values.ndim)
        self._origin = _for_each_axis(origin, "origin", self._values.ndim)
        if min(self._spacing) <= 0:
            raise BadInputError(f"Grid: the spacing is {self._spacing}; give positive distances")
        self._axes = tuple(map(_labels.Axis, self._origin, self._spacing))
        for name, given, own in zip(
            AXES, self._axes, labelled.axes if labelled else (), strict=False
        ):
            if own and not np.allclose(astuple(own), astuple(given), atol=1e-4 * given.spacing):
                warn(
                    [f"Grid: the spacing and origin replace the array's own {name}, which differs"]
                )

    def __repr__(self) -> str:
        return f"Grid(<{shape_in_words(self._values.shape)}>, spacing={self._spacing}, origin={self._origin})"


def numbers(values: object, key: str) -> NDArray[Any]:
    """A copy in double precision, real or complex. What is masked becomes NaN."""
    try:
        given: NDArray[Any] = np.ma.asanyarray(values)
        if given.dtype.kind in "biufc":
            kind = complex if given.dtype.kind == "c" else float
            return np.asarray(np.ma.filled(given.astype(kind, order="C"), np.nan))
    except ValueError:
        pass
    raise BadInputError(f"{key}: expected an array of numbers, with rows of one length")


def points(values: object, key: str, dimension: int) -> NDArray[np.float64]:
    """A copy whose last axis holds the coordinates."""
    array = numbers(_labels.in_axis_order(values, key, dimension), key)
    if np.iscomplexobj(array) or array.shape[-1:] != (dimension,):
        kind = "complex numbers" if np.iscomplexobj(array) else f"the shape {array.shape}"
        raise BadInputError(
            f"{key}: expected real points of the shape (n, {dimension}) but found {kind};"
            f" np.column_stack([{', '.join(AXES[:dimension])}]) makes them"
        )
    return array


def point_rows(values: object, key: str, dimension: int) -> NDArray[np.float64]:
    return points(values, key, dimension).reshape(-1, dimension)


def lattice(shape: Any, dimension: int) -> tuple[int, ...]:
    if np.shape(shape) != (dimension,) or not all(
        isinstance(count, Integral) and 2 <= int(count) <= MOST_ALONG_AXIS for count in shape
    ):
        raise BadInputError(
            f"the grid is {shape}; give whole counts {counts_in_words(dimension)}, each from 2 to"
            f" {MOST_ALONG_AXIS}"
        )
    return tuple(map(int, shape))


def _dimension(values: Any, spacing: ArrayLike) -> int:
    """That in which a Grid's labels are read. A plane may have further axes of one sample."""
    long_axes = sum(count > 1 for count in getattr(values, "shape", ()))
    return 3 if long_axes > 2 or numbers(spacing, "Grid: spacing").size == 3 else 2


def _for_each_axis(given: ArrayLike, key: str, dimension: int) -> tuple[float, ...]:
    each = numbers(given, f"Grid: {key}")
    if each.shape not in [(), (dimension,)] or np.iscomplexobj(each) or not np.isfinite(each).all():
        raise BadInputError(
            f"Grid: the {key} is {given!r}; give finite numbers for {axes_in_words(dimension)}"
        )
    return tuple(map(float, np.broadcast_to(each, dimension)))
