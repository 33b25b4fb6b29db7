"""Values with their coordinates, as xarray's objects. Any derivatives follow u in `values`."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from hps._box import AXES, Extent, ranges
from hps._cases import Coordinates
from hps._errors import optional


def on_grid(values: Any, extent: Extent, shape: tuple[int, ...], cases: Coordinates) -> Any:
    lines = {
        axis: np.linspace(low, high, count)
        for axis, (low, high), count in zip(AXES, ranges(extent), shape, strict=False)
    }
    return _labelled(values, list(lines), lines, cases)


def at_points(values: Any, points: NDArray[np.float64], cases: Coordinates) -> Any:
    where = {axis: ("point", each) for axis, each in zip(AXES, points.T, strict=False)}
    return _labelled(values, ["point"], where, cases)


def _labelled(values: Any, dims: list[str], where: dict[str, Any], cases: Coordinates) -> Any:
    xarray = optional("xarray")
    coords = {name: ("case", each) for name, each in cases.items() if name not in dims} | where
    dims = ["case", *dims]
    if len(values) > 1:
        variables = zip(["u", "ux", "uy", "uz"], values, strict=False)
        return xarray.Dataset({name: (dims, each) for name, each in variables}, coords)
    return xarray.DataArray(values[0], coords, dims, name="u")
