"""Arrays as fields and as points."""

from dataclasses import astuple
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hps import _labels
from hps._errors import BadInputError, warn

Extent = tuple[float, float, float, float]
"""A box, as (xmin, xmax, ymin, ymax)."""

MOST_ALONG_AXIS = 10**6


class Grid:
    """Samples that lie where you say: `values[i, j]` is at `origin + (i, j) * spacing`.

    The field is bilinear between them and constant beyond the edges. A bare array needs no Grid:
    it covers the domain's box, edges included. The values are copied.
    """

    __module__ = "hps"

    def __init__(self, values: ArrayLike, spacing: ArrayLike, origin: ArrayLike = (0, 0)) -> None:
        labelled = _labels.oriented(values, "Grid")
        self._values = numbers(labelled.values if labelled else values, "Grid")
        if self._values.ndim != 2 or self._values.size == 0:
            raise BadInputError(
                f"Grid: the values have the shape {self._values.shape}; give the shape (nx, ny)"
            )
        self._spacing = _pair(spacing, "spacing")
        self._origin = _pair(origin, "origin")
        if min(self._spacing) <= 0:
            raise BadInputError(f"Grid: the spacing is {self._spacing}; give positive distances")
        self._axes = tuple(map(_labels.Axis, self._origin, self._spacing))
        for name, given, own in zip(
            "xy", self._axes, labelled.axes if labelled else (), strict=False
        ):
            if own and not np.allclose(astuple(own), astuple(given), atol=1e-4 * given.spacing):
                warn(
                    [f"Grid: the spacing and origin replace the array's own {name}, which differs"]
                )

    def __repr__(self) -> str:
        nx, ny = self._values.shape
        return f"Grid(<{nx} x {ny}>, spacing={self._spacing}, origin={self._origin})"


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


def points(values: object, key: str) -> NDArray[np.float64]:
    """A copy whose last axis holds x and y."""
    array = numbers(_labels.in_xy_order(values, key), key)
    if np.iscomplexobj(array) or array.shape[-1:] != (2,):
        kind = "complex numbers" if np.iscomplexobj(array) else f"the shape {array.shape}"
        raise BadInputError(
            f"{key}: expected real points of the shape (n, 2) but found {kind};"
            " np.column_stack([x, y]) makes them"
        )
    return array


def lattice(shape: Any) -> tuple[int, int]:
    if np.shape(shape) != (2,) or not all(
        isinstance(count, Integral) and 2 <= int(count) <= MOST_ALONG_AXIS for count in shape
    ):
        raise BadInputError(
            f"the grid is {shape}; give whole counts (nx, ny), each from 2 to {MOST_ALONG_AXIS}"
        )
    return int(shape[0]), int(shape[1])


def _pair(given: ArrayLike, key: str) -> tuple[float, float]:
    pair = numbers(given, f"Grid: {key}")
    if pair.shape not in [(), (2,)] or np.iscomplexobj(pair) or not np.isfinite(pair).all():
        raise BadInputError(f"Grid: the {key} is {given!r}; give finite numbers for x and y")
    return float(pair.flat[0]), float(pair.flat[-1])
