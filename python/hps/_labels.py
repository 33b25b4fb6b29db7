"""What the labels of xarray's and pandas' objects say. Neither package is imported here."""

import re
import sys
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hps._box import AXES, axes_in_words
from hps._errors import BadInputError, warn

# For each dimension and axis, by preference: in the plane a table with x, y and z is read by x and y.
X_NAMES = ["x", "easting", "lon|longitude"]
AXIS_NAMES = {
    2: (X_NAMES, ["y", "z", "depth", "northing", "lat|latitude"]),
    3: (X_NAMES, ["y", "northing", "lat|latitude"], ["z", "depth"]),
}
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
    """Values (..., nx, ny) or (..., nx, ny, nz) along rising coordinates. An axis without coordinates is None."""

    values: NDArray[Any]
    axes: tuple[Axis | None, ...]


def _is(value: object, package: str, name: str) -> bool:
    return isinstance(value, getattr(sys.modules.get(package), name, ()))


def is_table(value: object) -> bool:
    """Whether it has named columns."""
    structured = isinstance(value, np.ndarray) and value.dtype.names is not None
    return structured or _is(value, "pandas", "DataFrame") or _is(value, "xarray", "Dataset")


def _naming(names: Sequence[Hashable], axis: int, dimension: int) -> list[int]:
    """The positions of the names that best mean an axis."""
    for around in "{}", f"{FILLER}?[ _.-]*{{}}[ _.-]*{FILLER}?":
        for words in AXIS_NAMES[dimension][axis]:
            pattern = re.compile(around.format(f"(?:{words})") + f"{UNIT}?", re.IGNORECASE)
            if found := [k for k, name in enumerate(names) if pattern.fullmatch(str(name).strip())]:
                return found
    return []


def _names_an_axis(name: Hashable) -> bool:
    return any(_naming([name], axis, 3) for axis in range(3))


def _positions(names: Sequence[Hashable], key: str, dimension: int) -> list[int | None]:
    """Those of the axes among some names."""
    found = [_naming(names, axis, dimension) for axis in range(dimension)]
    for axis, candidates in zip(AXES, found, strict=False):
        if len(candidates) > 1:
            first, second = (names[k] for k in candidates[:2])
            raise BadInputError(f"{key}: {first!r} and {second!r} could both be {axis}; rename one")
    return [candidates[0] if candidates else None for candidates in found]


def _spatial_dimensions(names: Sequence[Hashable], key: str, dimension: int) -> list[int | None]:
    """As `_positions`, but with a name for each axis, the others settle the last."""
    positions = _positions(names, key, dimension)
    if len(names) == dimension and positions.count(None) == 1:
        other = next(k for k in range(dimension) if k not in positions)
        if names[other] != "case" and not _names_an_axis(names[other]):
            positions[positions.index(None)] = other
    return positions


def in_axis_order(points: Any, key: str, dimension: int) -> Any:
    """Labelled points with their coordinates along the last axis; anything else as it is."""
    if _is(points, "xarray", "DataArray"):
        for dim in points.dims:
            if dim in points.coords and points[dim].dtype.kind in "OU":
                positions = _positions(list(points[dim].values), key, dimension)
                if None not in positions:
                    return points.isel({dim: positions}).transpose(..., dim).values
    elif _is(points, "pandas", "Series"):
        return in_axis_order(points.to_frame().T, key, dimension)[0]
    elif is_table(points):
        return _columns(points, key, dimension)
    return points


def _columns(table: Any, key: str, dimension: int) -> NDArray[Any]:
    dataset = _is(table, "xarray", "Dataset")
    structured = isinstance(table, np.ndarray)
    names = list(table.variables if dataset else table.dtype.names if structured else table.columns)
    positions = _positions(names, key, dimension)
    chosen = [names[position] for position in positions if position is not None]
    in_order = all(position in (axis, None) for axis, position in enumerate(positions))
    # Beside x and y, a third column is as likely to hold an amplitude as z.
    if len(names) == dimension and not dataset and in_order and len(chosen) < 2:
        chosen = names
    if len(chosen) < dimension:
        raise BadInputError(
            f"{key}: the columns are {names[:8]}; name {'two' if dimension == 2 else 'three'} of"
            f" them {axes_in_words(dimension)}"
        )
    columns = [table[name] for name in chosen]
    if dataset:
        columns = list(sys.modules["xarray"].broadcast(*columns))
    try:
        return np.stack([np.asarray(column, dtype=float) for column in columns], axis=-1)
    except (TypeError, ValueError):
        raise BadInputError(f"{key}: {' and '.join(map(repr, chosen))} must hold numbers") from None


def oriented(field: Any, key: str, dimension: int) -> Oriented | None:
    """The samples of a field as its labels place them, or None if it has none that do."""
    names, coordinates = _dimensions(field, key, dimension)
    positions = _spatial_dimensions(names, key, dimension)
    if positions == [None] * dimension:
        if len(names) > 1 and not all(re.fullmatch(r"None|dim_\d", str(name)) for name in names):
            warn(
                [f"{key}: none of the dimensions {names} names an axis, so the labels are ignored"]
            )
        elif len(names) > 1 and any(along is not None for along in coordinates):
            warn([f"{key}: the axes have labels but no names, so they are ignored; name them"])
        return None
    values = np.asarray(field)
    axes: list[Axis | None] = []
    for axis, position in zip(AXES, positions, strict=False):
        along = None if position is None else coordinates[position]
        axes.append(None if along is None else _even(along, f"{key}: the coordinates of {axis}"))
        if along is not None and np.any(along[1:] < along[:-1]):
            values = values.take(np.argsort(along), position)
    spatial = [position for position in positions if position is not None]
    others = [k for k in range(len(names)) if k not in spatial]
    if any(values.shape[k] > 1 and _names_an_axis(names[k]) for k in others):
        wanted = "a plane" if dimension == 2 else "a cube"
        raise BadInputError(
            f"{key}: the dimensions are {names}; select {wanted} of {axes_in_words(dimension)}"
        )
    stacked = [values.shape[k] for k in others if values.shape[k] != 1]
    counts = [1 if position is None else values.shape[position] for position in positions]
    return Oriented(values.transpose(others + spatial).reshape(stacked + counts), tuple(axes))


def _dimensions(
    field: Any, key: str, dimension: int
) -> tuple[list[Hashable], list[NDArray[Any] | None]]:
    """The name and the coordinates of each."""
    if _is(field, "xarray", "DataArray"):
        return _dimensions_of_xarray(field, key, dimension)
    if not (_is(field, "pandas", "DataFrame") or _is(field, "pandas", "Series")):
        return [], []
    if field.index.nlevels > 1 or (field.ndim == 2 and _naming(list(field.columns), 0, dimension)):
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


def _dimensions_of_xarray(
    field: Any, key: str, dimension: int
) -> tuple[list[Hashable], list[NDArray[Any] | None]]:
    names = list(field.dims)
    unnamed = [dim for dim in names if not _names_an_axis(dim)]
    for name, coordinate in field.coords.items():
        axis = {"x": 0, "y": 1, "z": dimension - 1}.get(str(name).lower())
        if (
            axis is not None
            and not _naming(names, axis, dimension)
            and set(coordinate.dims) & set(unnamed)
        ):
            if coordinate.ndim > 1 or coordinate.dims[0] not in names:
                raise BadInputError(
                    f"{key}: the samples do not lie on a lattice of {axes_in_words(dimension)}; interpolate to one"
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
