"""A field's values as arrays, tables and pictures."""

from __future__ import annotations

import json
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from numbers import Integral
from typing import TYPE_CHECKING, Any, Literal, overload

from numpy.typing import ArrayLike, NDArray
from pyspark.sql import DataFrame

from hps import _grid, _plot, _slices, _xarray
from hps._box import AXES, counts_in_words
from hps._cases import Coordinates
from hps._errors import BadInputError, warn
from hps._mesh import BuiltMesh
from hps._scratch import Scratch

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Values = NDArray[Any]
WithGradient = tuple[Values, ...]


class ReadableField(ABC):
    """The part of `DiscreteField` that brings a field's facts and values from the JVM."""

    def __init__(self, mesh: BuiltMesh) -> None:
        self._mesh = mesh
        self._bridge = mesh.bridge
        self._known: dict[str, Any] | None = None
        self._warn: Callable[[list[str]], None] = warn

    @abstractmethod
    def _open(self) -> Any:
        """The field in the JVM."""

    @abstractmethod
    def _keep(self) -> None:
        """Keeps it from being freed once it is unreachable."""

    @property
    def cases(self) -> int:
        """Sweeps in the order written, the first outermost, and sources innermost."""
        return int(self._facts["cases"])

    @property
    def extent(self) -> tuple[float, ...]:
        """The smallest box around the domain: xmin, xmax, ymin, ymax, and any zmin and zmax."""
        return self._mesh.extent

    @property
    def warnings(self) -> list[str]:
        """Every reason to doubt these fields so far. Each was also issued as an HpsWarning."""
        return list(self._facts["warnings"])

    @overload
    def at(self, points: ArrayLike, *, gradient: Literal[False] = False) -> Values: ...
    @overload
    def at(self, points: ArrayLike, *, gradient: Literal[True]) -> WithGradient: ...
    def at(self, points: ArrayLike, *, gradient: bool = False) -> Values | WithGradient:
        """The values (cases, ...) at points (..., 2) or (..., 3).

        With `gradient`, a tuple of those of u and of its derivative along each axis.
        """
        values = self._at(_grid.points(points, "points", self._mesh.dimension), gradient)
        return values if gradient else values[0]

    @overload
    def grid(
        self, nx: int, ny: int, nz: int | None = None, *, gradient: Literal[False] = False
    ) -> Values: ...
    @overload
    def grid(
        self, nx: int, ny: int, nz: int | None = None, *, gradient: Literal[True]
    ) -> WithGradient: ...
    def grid(
        self, nx: int, ny: int, nz: int | None = None, *, gradient: bool = False
    ) -> Values | WithGradient:
        """The values (cases, nx, ny) or (cases, nx, ny, nz) over `extent`, edges included.

        They are NaN outside the domain. `gradient` is as for `at`.
        """
        shape = _grid.lattice((nx, ny) if nz is None else (nx, ny, nz), self._mesh.dimension)
        values = self._on_grid(shape, gradient)
        return values if gradient else values[0]

    def to_dataframe(
        self,
        points: ArrayLike | None = None,
        *,
        grid: tuple[int, ...] | None = None,
        gradient: bool = False,
    ) -> DataFrame:
        """The values at points or on a grid of some counts, as a Spark DataFrame of any size.

        Its columns are case, x, y, re, im; with `gradient` then dx_re, dx_im, dy_re, dy_im; and
        last point, the index in the list or in the flattened grid. In three dimensions z follows
        y, and dz_re and dz_im follow dy_im. Read it before closing this or the solver.
        """
        self._require_one(points, grid)
        if grid is not None:
            counts = _three_counts(_grid.lattice(grid, self._mesh.dimension))
            rows = self._bridge.call("rowsOnGrid", self._open(), *counts, bool(gradient))
        else:
            listed = _grid.point_rows(points, "points", self._mesh.dimension)
            with Scratch() as scratch:
                scratch.add(listed.T)
                arguments = *listed.shape, bool(gradient), scratch.path
                rows = self._bridge.call("rowsAt", self._open(), *arguments)
        # DataFrames made from this one need the fields, but hold no reference to them.
        self._keep()
        self._mesh.handle.keep()
        self._refresh()
        return self._bridge.dataframe(rows)

    def to_xarray(
        self,
        points: ArrayLike | None = None,
        *,
        grid: tuple[int, ...] | None = None,
        gradient: bool = False,
    ) -> Any:
        """The values as a DataArray (case, point), (case, x, y) or (case, x, y, z).

        With `gradient` it is a Dataset of u, ux, uy and any uz.
        """
        self._require_one(points, grid)
        if grid is not None:
            shape = _grid.lattice(grid, self._mesh.dimension)
            values = self._on_grid(shape, gradient)
            return _xarray.on_grid(values, self.extent, shape, self._coordinates())
        listed = _grid.point_rows(points, "points", self._mesh.dimension)
        return _xarray.at_points(self._at(listed, gradient), listed, self._coordinates())

    def plot(
        self,
        case: int = 0,
        *,
        part: Literal["re", "im", "abs"] = "re",
        grid: tuple[int, ...] | None = None,
        depth: bool = False,
        ax: Axes | Sequence[Axes] | NDArray[Any] | None = None,
        colorbar: bool = True,
        x: float | None = None,
        y: float | None = None,
        z: float | None = None,
        **options: Any,
    ) -> Any:
        """Draws a case with a colour bar, on `ax` or a new figure, and returns the axes.

        In three dimensions it draws the slices at those of `x`, `y` and `z` that are given, or
        else the three middle ones. Several slices take and return a list of axes.

        With `depth`, the last axis points down. Further options, such as cmap or vmax, go to
        `imshow`.
        """
        if part not in _plot.PARTS:
            raise BadInputError(f"part is {part!r}; give 're', 'im' or 'abs'")
        if not isinstance(case, Integral) or not -self.cases <= case < self.cases:
            raise BadInputError(f"case is {case}; give one from 0 to {self.cases - 1}")
        shape = None if grid is None else _grid.lattice(grid, self._mesh.dimension)
        cuts = {axis: at for axis, at in enumerate((x, y, z)) if at is not None}
        if self._mesh.dimension == 3:
            slices = _slices.chosen(self.extent, cuts, shape, self.cases)
            each = _slices.read(slices, lambda points: self.at(points)[case])
            return _slices.draw(slices, each, part, depth, ax, colorbar, options)
        if cuts:
            raise BadInputError(f"{AXES[min(cuts)]}: only a field in three dimensions has slices")
        shape = shape or _plot.resolution(self.extent, self._mesh.facts["unknowns"], self.cases)
        values = self._on_grid(shape, False)[0][case]
        (only,) = _plot.given_axes(ax, 1) or [None]
        return _plot.draw(values, self.extent, part, depth, only, colorbar, options)

    def _coordinates(self) -> Coordinates:
        return {}

    def _at(self, points: Values, gradient: bool) -> WithGradient:
        rows = points.reshape(-1, self._mesh.dimension)
        with Scratch() as scratch:
            scratch.add(rows.T)
            self._bridge.call("valuesAt", self._open(), *rows.shape, bool(gradient), scratch.path)
            return self._components(scratch, points.shape[:-1], gradient)

    def _on_grid(self, shape: tuple[int, ...], gradient: bool) -> WithGradient:
        with Scratch() as scratch:
            arguments = *_three_counts(shape), bool(gradient), scratch.path
            self._bridge.call("valuesOnGrid", self._open(), *arguments)
            return self._components(scratch, shape, gradient)

    def _components(self, scratch: Scratch, shape: tuple[int, ...], gradient: bool) -> WithGradient:
        flat = scratch.reply().view(complex if self._is_complex else float)
        values = flat.reshape(1 + self._mesh.dimension if gradient else 1, self.cases, *shape)
        self._refresh()
        return tuple(values)

    def _require_one(self, points: Any, grid: Any) -> None:
        if (points is None) == (grid is None):
            raise BadInputError(
                f"give either points or grid={counts_in_words(self._mesh.dimension)}"
            )

    @property
    def _is_complex(self) -> bool:
        return bool(self._facts["complex"])

    @property
    def _facts(self) -> dict[str, Any]:
        return self._known or self._refresh()

    def _refresh(self) -> dict[str, Any]:
        """Issues the warnings that are new; reading can add some."""
        known = (self._known or self._mesh.facts)["warnings"]
        self._known = dict(json.loads(self._bridge.call("describeField", self._open())))
        self._warn([message for message in self._known["warnings"] if message not in known])
        return self._known


def _three_counts(shape: tuple[int, ...]) -> tuple[int, ...]:
    """The bridge takes 0 for nz in the plane."""
    return (*shape, 0)[:3]
