"""What the labels of xarray's and pandas' objects say. Neither package is imported here."""

import re
import sys
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hps._errors import BadInputError, warn

# By preference: a table with x, y and z is read by x and y.
AXIS_NAMES = (["x", "easting", "lon|longitude"], ["y", "z", "depth", "northing", "lat|latitude"])
FILLER = "(?:coord(?:inate)?|pos(?:ition)?|point|source|src|shot|receiver|rec|rcv|s|r|g)"
UNIT = r"(?:[ _]*[(\[].*[)\]]|[ _](?:[kcmun]?m|ft))"
UNEVEN = 1e-4


@dataclass(frozen=True)
class Axis:
    """Where the first sample lies, and how far the next."""

    origin: float
    spacing: float


@dataclass(frozen=True, eq=False)
class Oriented:
    """Values (..., nx, ny) along rising coordinates. An axis without coordinates is None."""

    values: NDArray[Any]
    axes: tuple[Axis | None, Axis | None]


def _is(value: object, package: str, name: str) -> bool:
    return isinstance(value, getattr(sys.modules.get(package), name, ()))


def is_table(value: object) -> bool:
    """Whether it has named columns."""
    structured = isinstance(value, np.ndarray) and value.dtype.names is not None
    return structured or _is(value, "pandas", "DataFrame") or _is(value, "xarray", "Dataset")


def _naming(names: Sequence[Hashable], axis: int) -> list[int]:
    """The positions of the names that best mean x (axis 0) or y (axis 1)."""
    for around in "{}", f"{FILLER}?[ _.-]*{{}}[ _.-]*{FILLER}?":
        for words in AXIS_NAMES[axis]:
            pattern = re.compile(around.format(f"(?:{words})") + f"{UNIT}?", re.IGNORECASE)
            if found := [k for k, name in enumerate(names) if pattern.fullmatch(str(name).strip())]:
                return found
    return []


def _positions(names: Sequence[Hashable], key: str) -> list[int | None]:
    """Those of x and y among some names."""
    found = [_naming(names, axis) for axis in (0, 1)]
    for axis, candidates in zip("xy", found, strict=True):
        if len(candidates) > 1:
            first, second = (names[k] for k in candidates[:2])
            raise BadInputError(f"{key}: {first!r} and {second!r} could both be {axis}; rename one")
    return [candidates[0] if candidates else None for candidates in found]


def _spatial_dimensions(names: Sequence[Hashable], key: str) -> list[int | None]:
    """As `_positions`, but of two dimensions one settles both."""
    positions = _positions(names, key)
    if len(names) == 2 and positions.count(None) == 1:
        known = positions[1 - positions.index(None)] or 0
        other = names[1 - known]
        if other != "case" and not (_naming([other], 0) or _naming([other], 1)):
            positions[positions.index(None)] = 1 - known
    return positions


def in_xy_order(points: Any, key: str) -> Any:
    """Labelled points with x and y along the last axis; anything else as it is."""
    if _is(points, "xarray", "DataArray"):
        for dim in points.dims:
            if dim in points.coords and points[dim].dtype.kind in "OU":
                x, y = _positions(list(points[dim].values), key)
                if x is not None and y is not None:
                    return points.isel({dim: [x, y]}).transpose(..., dim).values
    elif _is(points, "pandas", "Series"):
        return in_xy_order(points.to_frame().T, key)[0]
    elif is_table(points):
        return _columns(points, key)
    return points


def _columns(table: Any, key: str) -> NDArray[Any]:
    dataset = _is(table, "xarray", "Dataset")
    structured = isinstance(table, np.ndarray)
    names = list(table.variables if dataset else table.dtype.names if structured else table.columns)
    x, y = _positions(names, key)
    if len(names) == 2 and not dataset and x in (0, None) and y in (1, None):
        x, y = 0, 1
    if x is None or y is None:
        raise BadInputError(f"{key}: the columns are {names[:8]}; name two of them x and y")
    columns = [table[names[x]], table[names[y]]]
    if dataset:
        columns = list(sys.modules["xarray"].broadcast(*columns))
    try:
        return np.stack([np.asarray(column, dtype=float) for column in columns], axis=-1)
    except (TypeError, ValueError):
        raise BadInputError(f"{key}: {names[x]!r} and {names[y]!r} must hold numbers") from None


def oriented(field: Any, key: str) -> Oriented | None:
    """The samples of a field as its labels place them, or None if it has none that do."""
    names, coordinates = _dimensions(field, key)
    positions = _spatial_dimensions(names, key)
    if positions == [None, None]:
        if len(names) > 1 and not all(re.fullmatch(r"None|dim_\d", str(name)) for name in names):
            warn([f"{key}: none of the dimensions {names} is x or y, so the labels are ignored"])
        elif len(names) > 1 and any(along is not None for along in coordinates):
            warn([f"{key}: the axes have labels but no names, so they are ignored; name x and y"])
        return None
    values = np.asarray(field)
    axes: list[Axis | None] = []
    for axis, position in zip("xy", positions, strict=True):
        along = None if position is None else coordinates[position]
        axes.append(None if along is None else _even(along, f"{key}: the coordinates of {axis}"))
        if along is not None and np.any(along[1:] < along[:-1]):
            values = values.take(np.argsort(along), position)
    spatial = [position for position in positions if position is not None]
    others = [k for k in range(len(names)) if k not in spatial]
    if any(values.shape[k] > 1 and _naming([names[k]], 1) for k in others):
        raise BadInputError(f"{key}: the dimensions are {names}; select a plane of x and y")
    stacked = [values.shape[k] for k in others if values.shape[k] != 1]
    plane = [1 if position is None else values.shape[position] for position in positions]
    return Oriented(values.transpose(others + spatial).reshape(stacked + plane), (axes[0], axes[1]))


def _dimensions(field: Any, key: str) -> tuple[list[Hashable], list[NDArray[Any] | None]]:
    """The name and the coordinates of each."""
    if _is(field, "xarray", "DataArray"):
        return _dimensions_of_xarray(field, key)
    if not (_is(field, "pandas", "DataFrame") or _is(field, "pandas", "Series")):
        return [], []
    if field.index.nlevels > 1 or (field.ndim == 2 and _naming(list(field.columns), 0)):
        raise BadInputError(
            f"{key}: this table lists points; make it a grid, as with"
            " table.pivot(index='x', columns='y', values=...)"
        )
    names, coordinates = [], []
    for index in field.axes:
        counts = index.name is None and list(index) == list(range(len(index)))
        names.append(index.name)
        coordinates.append(None if counts else np.asarray(index))
    return names, coordinates


def _dimensions_of_xarray(field: Any, key: str) -> tuple[list[Hashable], list[NDArray[Any] | None]]:
    names = list(field.dims)
    unnamed = [dim for dim in names if not _naming([dim], 0) and not _naming([dim], 1)]
    for name, coordinate in field.coords.items():
        axis = {"x": 0, "y": 1, "z": 1}.get(str(name).lower())
        if axis is not None and not _naming(names, axis) and set(coordinate.dims) & set(unnamed):
            if coordinate.ndim > 1 or coordinate.dims[0] not in names:
                raise BadInputError(
                    f"{key}: the samples do not lie on a lattice of x and y; interpolate to one"
                )
            names[names.index(coordinate.dims[0])] = name
    return names, [field[name].values if name in field.coords else None for name in names]


def _even(coordinates: NDArray[Any], what: str) -> Axis:
    if coordinates.dtype.kind not in "iuf" or not np.isfinite(coordinates).all():
        raise BadInputError(f"{what} are not all finite numbers; convert them")
    rising = np.sort(coordinates).astype(float)
    if rising.size < 2:
        return Axis(float(rising.sum()), 1.0)
    even, spacing = np.linspace(rising[0], rising[-1], rising.size, retstep=True)
    rounding = np.spacing(np.abs(coordinates).max()) if coordinates.dtype.kind == "f" else 0
    steps = np.diff(rising)
    if steps.min() == 0 or np.abs(rising - even).max() > max(UNEVEN * spacing, 2 * rounding):
        raise BadInputError(
            f"{what} are uneven, with steps from {steps.min():g} to {steps.max():g}; resample"
            " to even ones, as with xarray's interp"
        )
    return Axis(float(rising[0]), float(spacing))
