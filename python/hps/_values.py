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
from hps._box import AXES, counts_in_words, shape_in_words
from hps._errors import BadInputError
from hps._functions import Function
from hps._grid import Grid, numbers, point_rows, points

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
ACROSS_SIDE = {name + end: axis for axis, name in enumerate(AXES) for end in ("min", "max")}


@dataclass(frozen=True, eq=False)
class Samples:
    """An axis that is None spans the domain's box. In a bare array, nothing says which is x."""

    key: str
    name: str
    values: NDArray[np.float64]
    axes: Axes
    bare: bool = False

    def __repr__(self) -> str:
        return f"<{shape_in_words(self.values.shape)} array>"


@dataclass(frozen=True, eq=False)
class PointList:
    rows: NDArray[np.float64]

    def __repr__(self) -> str:
        return f"<{len(self.rows)} points>"


@dataclass(frozen=True, eq=False)
class Undecided:
    """A value as each dimension reads or refuses it, while a file may yet give `domain.z`."""

    readings: dict[int, Any]

    def __repr__(self) -> str:
        return repr(next(r for r in self.readings.values() if not isinstance(r, BadInputError)))


def decided(value: Any, dimension: int) -> Any:
    """A frozen value with nothing Undecided in it."""
    if isinstance(value, dict):
        return {name: decided(entry, dimension) for name, entry in value.items()}
    if isinstance(value, list):
        return [decided(entry, dimension) for entry in value]
    reading = value.readings[dimension] if isinstance(value, Undecided) else value
    if isinstance(reading, BadInputError):
        raise BadInputError(str(reading))
    return reading


def frozen(sections: Mapping[str, Any], dimension: int | None) -> Sections:
    return {str(key): frozen_value(value, str(key), dimension) for key, value in sections.items()}


def stack(load: Any, dimension: int) -> list[Any]:
    """The frozen loads of a list or of an array with one more axis, or a single one."""
    if isinstance(load, list | tuple):
        if any(isinstance(each, list | tuple) for each in load):
            raise BadInputError(
                "load: a list holds one load for each case; give samples as an array"
            )
        loads = [frozen_value(each, f"load[{k}]", dimension) for k, each in enumerate(load)]
    elif hasattr(load, "__array__") and np.ndim(load) > 1:
        samples, axes, bare = _samples(load, "load", dimension)
        if samples.ndim != dimension + 1 or 0 in samples.shape[1:]:
            return [_checked_field(samples, "load", axes, bare)]
        loads = [field_of(each, "load", axes, bare) for each in samples]
    else:
        loads = [frozen_value(load, "load", dimension)]
    if not loads:
        raise BadInputError("load: the stack is empty; give at least one load")
    return loads


def frozen_value(value: Any, key: str, dimension: int | None) -> Any:
    """A copy made of JSON's types, Samples, Functions, PointLists and Undecided values."""
    if value is None or isinstance(value, str | bool | Samples | Function):
        return value
    if isinstance(value, Complex):
        return _number(value, key)
    if isinstance(value, os.PathLike):
        return os.path.abspath(value)
    if _has_a_dimension(value, key):
        return _undecided(value, key) if dimension is None else _in_dimension(value, key, dimension)
    if isinstance(value, Mapping):
        return {
            str(name): frozen_value(entry, f"{key}.{name}", dimension)
            for name, entry in value.items()
        }
    if isinstance(value, list | tuple | range):
        if key == "load":
            raise BadInputError(f"load: expected one field but found a list; {STACKS}")
        if _is_points(key) and len(value) in (2, 3) and all(isinstance(v, Real) for v in value):
            value = [value]
        return [frozen_value(entry, f"{key}[{k}]", dimension) for k, entry in enumerate(value)]
    if hasattr(value, "__array__"):
        if np.ndim(value) > 1 and (remedy := NOT_ARRAYS.get(".".join(key.split(".")[:2]))):
            raise BadInputError(f"{key}: an array cannot stand here; {remedy}")
        return frozen_value(np.asarray(value).tolist(), key, dimension)
    if callable(value):
        raise BadInputError(
            f"{key}: a Python function can only be a field, as under define; give a number,"
            " a formula or an array here"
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


def _is_points(key: str) -> bool:
    return POINTS.fullmatch(key) is not None


def _is_field(key: str) -> bool:
    return key != FREQUENCY and (re.split(r"[.\[]", key)[0] in FIELDS or ".boundary" in key)


def _has_a_dimension(value: Any, key: str) -> bool:
    """Whether it is a field or points, which the plane and space read differently."""
    if isinstance(value, Grid) or (_labels.is_table(value) and not _is_field(key)):
        return True
    if isinstance(value, Mapping):
        return False
    if hasattr(value, "__array__"):
        is_one_point = _is_points(key.partition("[")[0]) and np.ndim(value) == 1
        return _is_points(key) or is_one_point or (_is_field(key) and np.ndim(value) > 0)
    return callable(value) and _is_field(key) and not key.startswith("grids.")


def _undecided(value: Any, key: str) -> Undecided:
    readings: dict[int, Any] = {}
    for dimension in 2, 3:
        try:
            readings[dimension] = _in_dimension(value, key, dimension)
        except BadInputError as refusal:
            # Without its traceback, which would keep the caller's arrays alive.
            readings[dimension] = BadInputError(str(refusal))
    if all(isinstance(reading, BadInputError) for reading in readings.values()):
        raise readings[2]
    return Undecided(readings)


def _in_dimension(value: Any, key: str, dimension: int) -> Any:
    """What an array means depends on where it stands."""
    if isinstance(value, Grid):
        if value._values.ndim != dimension:
            raise BadInputError(
                f"{key}: the Grid has the shape {value._values.shape}; give the shape"
                f" {counts_in_words(dimension)}"
            )
        return field_of(value._values, key, value._axes)
    if _is_points(key):
        return PointList(point_rows(value, key, dimension))
    if not _is_field(key):
        read = point_rows if _labels.is_table(value) else points
        return read(value, key, dimension).tolist()
    if not hasattr(value, "__array__"):
        return Function(value, key, dimension)
    samples, axes, bare = _samples(value, key, dimension)
    section, entry, *_ = *re.split(r"[.\[]", key), ""
    across = ACROSS_SIDE.get(entry, dimension) if section == "boundary" else dimension
    if samples.ndim == dimension - 1 and across < dimension and samples.size:
        samples = np.expand_dims(samples, across)
    return _checked_field(samples, key, axes, bare)


def _samples(value: Any, key: str, dimension: int) -> tuple[NDArray[Any], Axes, bool]:
    labelled = _labels.oriented(value, key, dimension)
    if labelled is None:
        return numbers(value, key), (None,) * dimension, True
    return numbers(labelled.values, key), labelled.axes, False


def _checked_field(samples: NDArray[Any], key: str, axes: Axes, bare: bool) -> Any:
    dimension = len(axes)
    if samples.ndim != dimension or samples.size == 0:
        example = {
            2: "a[:, None] for samples along x or a[None, :] for samples along y",
            3: "a[None, None, :] for samples along z or a[:, :, None] for samples along x and y",
        }
        other = {1: "; a value for each case goes under sweep", dimension + 1: f"; {STACKS}"}
        raise BadInputError(
            f"{key}: the array has the shape {samples.shape}; give the shape"
            f" {counts_in_words(dimension)}, such as {example[dimension]}"
            + other.get(samples.ndim, "")
        )
    return field_of(samples, key, axes, bare)


def field_of(values: NDArray[Any], key: str, axes: Axes, bare: bool = False) -> Any:
    name = key.partition(".")[2] if key.startswith(NAMING) else "array"
    if not np.iscomplexobj(values):
        return Samples(key, name, np.asarray(values, dtype=float), axes, bare)
    if key.startswith("grids."):
        raise BadInputError(f"{key}: a grid is real; put a complex array under define")
    return {
        part: Samples(key, f"{name}.{part}", np.asarray(each, dtype=float), axes, bare)
        for part, each in (("re", values.real), ("im", values.imag))
    }
