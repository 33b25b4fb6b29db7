"""Python values as those of a problem file, and their encoding for the JVM."""

import cmath
import json
import os
from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Complex, Integral, Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hps._errors import BadInputError
from hps._grid import Grid, numbers, points
from hps._scratch import Scratch

Sections = dict[str, Any]
"""Frozen sections of a problem file, for the JVM's ProblemBuilder.change."""

FIELDS = {"field", "define", "grids", "equation", "load", "boundary", "exact"}
NAMING = ("define.", "grids.")
POINTS = {"sources", "sources.points", "output.points"}
ALONG_SIDE = {"xmin": (1, -1), "xmax": (1, -1), "ymin": (-1, 1), "ymax": (-1, 1)}


@dataclass(frozen=True, eq=False)
class Samples:
    name: str
    values: NDArray[np.float64]
    placement: dict[str, tuple[float, float]]

    def __repr__(self) -> str:
        return "<{} x {} array>".format(*self.values.shape)


@dataclass(frozen=True, eq=False)
class PointList:
    rows: NDArray[np.float64]

    def __repr__(self) -> str:
        return f"<{len(self.rows)} points>"


def frozen(sections: Mapping[str, Any]) -> Sections:
    return {str(key): frozen_value(value, str(key)) for key, value in sections.items()}


def encode(value: Any, scratch: Scratch) -> str:
    def reference(array: Samples | PointList) -> dict[str, Any]:
        if isinstance(array, PointList):
            return {"$points": {"start": scratch.add(array.rows.T), "count": len(array.rows)}}
        grid = {"name": array.name, "start": scratch.add(array.values), "shape": array.values.shape}
        return {"$grid": grid | array.placement}

    return json.dumps(value, default=reference)


def frozen_value(value: Any, key: str) -> Any:
    """A copy made of JSON's types, Samples and PointLists."""
    if value is None or isinstance(value, str | bool | Samples):
        return value
    if isinstance(value, Complex):
        return _number(value, key)
    if isinstance(value, os.PathLike):
        return os.path.abspath(value)
    if isinstance(value, Mapping):
        return {str(name): frozen_value(entry, f"{key}.{name}") for name, entry in value.items()}
    if isinstance(value, list | tuple | range):
        if key in POINTS and len(value) == 2 and all(isinstance(v, Real) for v in value):
            value = [value]
        return [frozen_value(entry, f"{key}[{k}]") for k, entry in enumerate(value)]
    if isinstance(value, Grid):
        return _field(value._values, key, {"spacing": value._spacing, "origin": value._origin})
    if hasattr(value, "__array__"):
        return _array(value, key)
    if callable(value):
        raise BadInputError(
            f"{key}: a Python function cannot run in the solver; give a formula such as"
            " 'sin(pi*x)*y', or an array of its values"
        )
    raise BadInputError(
        f"{key}: cannot use a {type(value).__name__}; give a number, a formula or an array"
    )


def _number(value: Complex, key: str) -> Any:
    number = complex(value)
    if not cmath.isfinite(number):
        raise BadInputError(f"{key}: {value} is not finite; give a finite number")
    if isinstance(value, Integral):
        return int(value)
    return number.real if isinstance(value, Real) else f"({number.real!r} + {number.imag!r}*i)"


def _array(value: Any, key: str) -> Any:
    """What an array means depends on where it stands."""
    if key in POINTS:
        return PointList(points(value, key).reshape(-1, 2))
    section, entry, *_ = *key.replace("[", ".").split("."), ""
    if np.ndim(value) == 0 or not (section in FIELDS or ".boundary" in key):
        return frozen_value(np.asarray(value).tolist(), key)
    samples = numbers(value, key)
    if samples.ndim == 1 and section == "boundary" and entry in ALONG_SIDE and samples.size:
        samples = samples.reshape(ALONG_SIDE[entry])
    if samples.ndim != 2 or samples.size == 0:
        raise BadInputError(
            f"{key}: the array has the shape {samples.shape}; give the shape (nx, ny), such as"
            " a[:, None] for samples along x or a[None, :] for samples along y"
        )
    return _field(samples, key, {})


def _field(values: NDArray[Any], key: str, placement: dict[str, tuple[float, float]]) -> Any:
    name = key.partition(".")[2] if key.startswith(NAMING) else "array"
    if not np.iscomplexobj(values):
        return Samples(name, values, placement)
    if key.startswith("grids."):
        raise BadInputError(f"{key}: a grid is real; put a complex array under define")
    return {
        "re": Samples(f"{name}.re", values.real, placement),
        "im": Samples(f"{name}.im", values.imag, placement),
    }
