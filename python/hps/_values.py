"""Python values as those of a problem file."""

import cmath
import os
import re
from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Complex, Integral, Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hps import _labels
from hps._errors import BadInputError
from hps._functions import Function
from hps._grid import Grid, numbers, points

Sections = dict[str, Any]
"""Frozen sections of a problem file, for the JVM's ProblemBuilder.change."""

Axes = tuple[_labels.Axis | None, ...]

FIELDS = {"field", "define", "grids", "equation", "load", "boundary", "exact", "eigen"}
NAMING = ("define.", "grids.")
POINTS = re.compile(r"sources(\.points)?|output\.points|shapes\.\w+\.(polygon|circle\.centers)")
FREQUENCY = "equation.helmholtz.frequency"
STACKS = "only solve(load=...) takes a stack of loads"
NOT_ARRAYS = {
    "inversion.data": "give it as hps.inversion(problem, data=...)",
    "inversion.weights": "give it as hps.inversion(problem, data=..., weights=...)",
    "inversion.fixed": "name it under grids, and give a formula such as 'mask > 0.5'",
}
ALONG_SIDE = {"xmin": (1, -1), "xmax": (1, -1), "ymin": (-1, 1), "ymax": (-1, 1)}


@dataclass(frozen=True, eq=False)
class Samples:
    """An axis that is None spans the domain's box. In a bare array, nothing says which is x."""

    key: str
    name: str
    values: NDArray[np.float64]
    axes: Axes = (None, None)
    bare: bool = False

    def __repr__(self) -> str:
        return "<{} x {} array>".format(*self.values.shape)


@dataclass(frozen=True, eq=False)
class PointList:
    rows: NDArray[np.float64]

    def __repr__(self) -> str:
        return f"<{len(self.rows)} points>"


def frozen(sections: Mapping[str, Any]) -> Sections:
    return {str(key): frozen_value(value, str(key)) for key, value in sections.items()}


def stack(load: Any) -> list[Any]:
    """The frozen loads of a list or of an array (n, nx, ny), or a single one."""
    if isinstance(load, list | tuple):
        if any(isinstance(each, list | tuple) for each in load):
            raise BadInputError(
                "load: a list holds one load for each case; give samples as an array"
            )
        loads = [frozen_value(each, f"load[{k}]") for k, each in enumerate(load)]
    elif hasattr(load, "__array__") and np.ndim(load) > 1:
        samples, axes, bare = _samples(load, "load")
        if samples.ndim != 3 or 0 in samples.shape[1:]:
            return [_checked_field(samples, "load", axes, bare)]
        loads = [field_of(each, "load", axes, bare) for each in samples]
    else:
        loads = [frozen_value(load, "load")]
    if not loads:
        raise BadInputError("load: the stack is empty; give at least one load")
    return loads


def frozen_value(value: Any, key: str) -> Any:
    """A copy made of JSON's types, Samples, Functions and PointLists."""
    if value is None or isinstance(value, str | bool | Samples | Function):
        return value
    if isinstance(value, Complex):
        return _number(value, key)
    if isinstance(value, os.PathLike):
        return os.path.abspath(value)
    if _labels.is_table(value) and not _is_field(key):
        rows = points(value, key).reshape(-1, 2)
        return PointList(rows) if _is_points(key) else rows.tolist()
    if isinstance(value, Mapping):
        return {str(name): frozen_value(entry, f"{key}.{name}") for name, entry in value.items()}
    if isinstance(value, list | tuple | range):
        if key == "load":
            raise BadInputError(f"load: expected one field but found a list; {STACKS}")
        if _is_points(key) and len(value) == 2 and all(isinstance(v, Real) for v in value):
            value = [value]
        return [frozen_value(entry, f"{key}[{k}]") for k, entry in enumerate(value)]
    if isinstance(value, Grid):
        return field_of(value._values, key, value._axes)
    if hasattr(value, "__array__"):
        return _array(value, key)
    if callable(value):
        if not _is_field(key) or key.startswith("grids."):
            raise BadInputError(
                f"{key}: a Python function can only be a field, as under define; give a number,"
                " a formula or an array here"
            )
        return Function(value, key)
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


def _is_points(key: str) -> bool:
    return POINTS.fullmatch(key) is not None


def _is_field(key: str) -> bool:
    return key != FREQUENCY and (re.split(r"[.\[]", key)[0] in FIELDS or ".boundary" in key)


def _array(value: Any, key: str) -> Any:
    """What an array means depends on where it stands."""
    if _is_points(key):
        return PointList(points(value, key).reshape(-1, 2))
    if _is_points(key.partition("[")[0]) and np.ndim(value) == 1:
        value = points(value, key)
    if np.ndim(value) > 1 and (remedy := NOT_ARRAYS.get(".".join(key.split(".")[:2]))):
        raise BadInputError(f"{key}: an array cannot stand here; {remedy}")
    if np.ndim(value) == 0 or not _is_field(key):
        return frozen_value(np.asarray(value).tolist(), key)
    samples, axes, bare = _samples(value, key)
    section, entry, *_ = *re.split(r"[.\[]", key), ""
    if samples.ndim == 1 and section == "boundary" and entry in ALONG_SIDE and samples.size:
        samples = samples.reshape(ALONG_SIDE[entry])
    return _checked_field(samples, key, axes, bare)


def _samples(value: Any, key: str) -> tuple[NDArray[Any], Axes, bool]:
    labelled = _labels.oriented(value, key)
    if labelled is None:
        return numbers(value, key), (None, None), True
    return numbers(labelled.values, key), labelled.axes, False


def _checked_field(samples: NDArray[Any], key: str, axes: Axes, bare: bool) -> Any:
    if samples.ndim != 2 or samples.size == 0:
        other = {1: "; a value for each case goes under sweep", 3: f"; {STACKS}"}
        raise BadInputError(
            f"{key}: the array has the shape {samples.shape}; give the shape (nx, ny), such as"
            " a[:, None] for samples along x or a[None, :] for samples along y"
            + other.get(samples.ndim, "")
        )
    return field_of(samples, key, axes, bare)


def field_of(values: NDArray[Any], key: str, axes: Axes = (None, None), bare: bool = False) -> Any:
    name = key.partition(".")[2] if key.startswith(NAMING) else "array"
    if not np.iscomplexobj(values):
        return Samples(key, name, np.asarray(values, dtype=float), axes, bare)
    if key.startswith("grids."):
        raise BadInputError(f"{key}: a grid is real; put a complex array under define")
    return {
        part: Samples(key, f"{name}.{part}", np.asarray(each, dtype=float), axes, bare)
        for part, each in (("re", values.real), ("im", values.imag))
    }
