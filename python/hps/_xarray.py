"""Values with their coordinates, as xarray's objects."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from hps._cases import Coordinates
from hps._errors import optional
from hps._grid import Extent


def on_grid(values: Any, extent: Extent, shape: tuple[int, int], cases: Coordinates) -> Any:
    x, y = np.linspace(*extent[:2], shape[0]), np.linspace(*extent[2:], shape[1])
    return _labelled(values, ["x", "y"], {"x": x, "y": y}, cases)


def at_points(values: Any, points: NDArray[np.float64], cases: Coordinates) -> Any:
    where = {"x": ("point", points[:, 0]), "y": ("point", points[:, 1])}
    return _labelled(values, ["point"], where, cases)


def _labelled(values: Any, dims: list[str], where: dict[str, Any], cases: Coordinates) -> Any:
    xarray = optional("xarray")
    coords = {name: ("case", each) for name, each in cases.items() if name not in dims} | where
    dims = ["case", *dims]
    if isinstance(values, tuple):
        variables = zip(["u", "ux", "uy"], values, strict=True)
        return xarray.Dataset({name: (dims, each) for name, each in variables}, coords)
    return xarray.DataArray(values, coords, dims, name="u")
