"""Arrays as fields and as points."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hps._errors import BadInputError


class Grid:
    """Samples that lie where you say: `values[i, j]` is at `origin + (i, j) * spacing`.

    The field is bilinear between them and constant beyond the edges. A bare array needs no Grid:
    it covers the domain's box, edges included. The values are copied.
    """

    __module__ = "hps"

    def __init__(self, values: ArrayLike, spacing: ArrayLike, origin: ArrayLike = (0, 0)) -> None:
        self._values = numbers(values, "Grid")
        if self._values.ndim != 2 or self._values.size == 0:
            raise BadInputError(
                f"Grid: the values have the shape {self._values.shape}; give the shape (nx, ny)"
            )
        self._spacing = _pair(spacing, "spacing")
        self._origin = _pair(origin, "origin")
        if min(self._spacing) <= 0:
            raise BadInputError(f"Grid: the spacing is {self._spacing}; give positive distances")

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
    array = numbers(values, key)
    if np.iscomplexobj(array) or array.shape[-1:] != (2,):
        kind = "complex numbers" if np.iscomplexobj(array) else f"the shape {array.shape}"
        raise BadInputError(
            f"{key}: expected real points of the shape (n, 2) but found {kind};"
            " np.column_stack([x, y]) makes them"
        )
    return array


def _pair(given: ArrayLike, key: str) -> tuple[float, float]:
    pair = numbers(given, f"Grid: {key}")
    if pair.shape not in [(), (2,)] or np.iscomplexobj(pair) or not np.isfinite(pair).all():
        raise BadInputError(f"Grid: the {key} is {given!r}; give finite numbers for x and y")
    return float(pair.flat[0]), float(pair.flat[-1])
