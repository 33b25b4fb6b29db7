"""Solved fields, and their use as loads."""

from __future__ import annotations

import math
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any, Literal, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray
from pyspark.sql import DataFrame

from hps import _display, _grid, _plot
from hps._bridge import Handle
from hps._errors import BadInputError, HpsError, warn
from hps._scratch import Scratch

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from hps._solver import Solver

Values = NDArray[Any]
WithGradient = tuple[Values, Values, Values]

MOST_ALONG_AXIS = 10**6


class _Linear:
    """The arithmetic that makes a `Load`."""

    # Makes NumPy hand `array + load` to these methods, and not loop over the array.
    __array_ufunc__ = None

    def _as_load(self) -> Load:
        raise NotImplementedError

    def __mul__(self, factor: float) -> Load:
        term = self._as_load()
        if not isinstance(factor, Real) or not math.isfinite(factor):
            raise BadInputError("a solution can be scaled only by a finite real number")
        if term._rest is not None and factor != 1:
            raise BadInputError("scale the terms of a load one by one, as in a * u + field")
        return Load(term._solution, term._factor * float(factor), term._rest)

    def __add__(self, field: Any) -> Load:
        term = self._as_load()
        if term._rest is not None or isinstance(field, _Linear):
            raise BadInputError(
                "a load holds one solution and one other field, as in a * u + field;"
                " to combine solutions, combine their values"
            )
        return Load(term._solution, term._factor, field)

    def __truediv__(self, divisor: float) -> Load:
        return self * (1 / divisor)

    def __neg__(self) -> Load:
        return self * -1

    __rmul__ = __mul__
    __radd__ = __add__


class Load(_Linear):
    """What `a * u` or `a * u + field` gives: a load for `Solver.solve`, formed on the executors."""

    __module__ = "hps"

    def __init__(self, solution: Solution, factor: float, rest: Any) -> None:
        self._solution = solution
        self._factor = factor
        self._rest = rest

    def _as_load(self) -> Load:
        return self


class Solution(_Linear):
    """The fields of some cases, from `Solver.solve`. They stay on the executors.

    The first axis of every array is the case, even if there is only one. Arrays are real unless
    the problem is complex. The fields are freed by `close`, with the solver, or once unreachable.
    """

    __module__ = "hps"

    def __init__(self, solver: Solver, handle: Handle) -> None:
        self._solver = solver
        self._bridge = solver._bridge
        self._handle = handle
        self._facts = solver._facts
        self._refresh()

    @property
    def cases(self) -> int:
        """Sweeps in the order written, the first outermost, and sources innermost."""
        return int(self._facts["cases"])

    @property
    def extent(self) -> tuple[float, float, float, float]:
        """The smallest box around the domain, as (xmin, xmax, ymin, ymax)."""
        xmin, xmax, ymin, ymax = self._solver._facts["extent"]
        return xmin, xmax, ymin, ymax

    @property
    def error_estimate(self) -> float | None:
        """The worst case's relative error in the maximum norm, usually within a factor of 10.

        It is None if the problem turned it off, and for a large survey until that is read.
        """
        return self._number("estimate")

    @property
    def error(self) -> float | None:
        """The worst case's true error, if the problem gives the exact solution."""
        return self._number("error")

    @property
    def warnings(self) -> list[str]:
        """Every reason to doubt these fields so far. Each was also issued as an HpsWarning."""
        return list(self._facts["warnings"])

    @overload
    def at(self, points: ArrayLike, *, gradient: Literal[False] = False) -> Values: ...
    @overload
    def at(self, points: ArrayLike, *, gradient: Literal[True]) -> WithGradient: ...
    def at(self, points: ArrayLike, *, gradient: bool = False) -> Values | WithGradient:
        """The values (cases, ...) at points (..., 2); with `gradient`, those of u, ux and uy."""
        rows = _grid.points(points, "points")
        with Scratch() as scratch:
            scratch.add(rows.reshape(-1, 2).T)
            count = rows.size // 2
            self._bridge.call("valuesAt", self._open(), count, bool(gradient), scratch.path)
            return self._values(scratch, rows.shape[:-1], gradient)

    @overload
    def grid(self, nx: int, ny: int, *, gradient: Literal[False] = False) -> Values: ...
    @overload
    def grid(self, nx: int, ny: int, *, gradient: Literal[True]) -> WithGradient: ...
    def grid(self, nx: int, ny: int, *, gradient: bool = False) -> Values | WithGradient:
        """The values (cases, nx, ny) over `extent`, edges included; NaN outside the domain."""
        shape = _lattice((nx, ny))
        with Scratch() as scratch:
            self._bridge.call("valuesOnGrid", self._open(), *shape, bool(gradient), scratch.path)
            return self._values(scratch, shape, gradient)

    def to_dataframe(
        self,
        points: ArrayLike | None = None,
        *,
        grid: tuple[int, int] | None = None,
        gradient: bool = False,
    ) -> DataFrame:
        """The values at points or on a grid (nx, ny), as a Spark DataFrame of any size.

        Its columns are case, x, y, re, im; with `gradient` then dx_re, dx_im, dy_re, dy_im; and
        last point, the index in the list or i * ny + j. Read it before closing this or the solver.
        """
        if (points is None) == (grid is None):
            raise BadInputError("give either points or grid=(nx, ny)")
        if grid is not None:
            rows = self._bridge.call("rowsOnGrid", self._open(), *_lattice(grid), bool(gradient))
        else:
            listed = _grid.points(points, "points").reshape(-1, 2)
            with Scratch() as scratch:
                scratch.add(listed.T)
                arguments = len(listed), bool(gradient), scratch.path
                rows = self._bridge.call("rowsAt", self._open(), *arguments)
        # DataFrames made from this one need the fields, but hold no reference to them.
        self._handle.keep()
        self._solver._handle.keep()
        self._refresh()
        return self._bridge.dataframe(rows)

    def plot(
        self,
        case: int = 0,
        *,
        part: Literal["re", "im", "abs"] = "re",
        grid: tuple[int, int] | None = None,
        depth: bool = False,
        ax: Axes | None = None,
        **options: Any,
    ) -> Axes:
        """Draws a case with a colour bar, on `ax` or a new figure, and returns the axes.

        With `depth`, y points down. Further options, such as cmap or vmax, go to `imshow`.
        """
        if part not in _plot.PARTS:
            raise BadInputError(f"part is {part!r}; give 're', 'im' or 'abs'")
        if not isinstance(case, Integral) or not -self.cases <= case < self.cases:
            raise BadInputError(f"case is {case}; give one from 0 to {self.cases - 1}")
        shape = grid or _plot.resolution(self.extent, self._solver.unknowns, self.cases)
        values = self.grid(*_lattice(shape))[case]
        return _plot.draw(values, self.extent, part, depth, ax, options)

    def _values(
        self, scratch: Scratch, shape: tuple[int, ...], gradient: bool
    ) -> Values | WithGradient:
        flat = scratch.reply().view(complex if self._facts["complex"] else float)
        values = flat.reshape(3 if gradient else 1, self.cases, *shape)
        self._refresh()
        return (values[0], values[1], values[2]) if gradient else values[0]

    def _refresh(self) -> None:
        """Reading can add warnings, and it is only then that a large survey is solved."""
        known = self._facts["warnings"]
        self._facts = self._bridge.describe("describeSolution", self._handle.java)
        warn(message for message in self._facts["warnings"] if message not in known)

    def _number(self, name: str) -> float | None:
        return float(self._facts[name]) if name in self._facts else None

    def _as_load(self) -> Load:
        return Load(self, 1.0, None)

    def _is_closed(self) -> bool:
        return self._handle.closed or self._solver._handle.closed

    def _open(self) -> Any:
        if self._is_closed():
            raise HpsError("this solution, or its solver, is closed; solve again")
        return self._handle.java

    def close(self) -> None:
        """Frees the fields."""
        self._handle.close()

    def __enter__(self) -> Solution:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _summary(self) -> dict[str, str]:
        facts = {
            "cases": f"{self.cases:,}" + (" (closed)" if self._is_closed() else ""),
            "values": "complex" if self._facts["complex"] else "real",
            "extent": "[{:g}, {:g}] x [{:g}, {:g}]".format(*self.extent),
        }
        errors = {"estimated error": self.error_estimate, "true error": self.error}
        facts |= {name: f"{size:.1e}" for name, size in errors.items() if size is not None}
        return facts | ({"warnings": "; ".join(self.warnings)} if self.warnings else {})

    def __repr__(self) -> str:
        return _display.text("Solution", self._summary())

    def _repr_html_(self) -> str:
        return _display.html("Solution", self._summary())


def _lattice(shape: Any) -> tuple[int, int]:
    if np.shape(shape) != (2,) or not all(
        isinstance(count, Integral) and 2 <= int(count) <= MOST_ALONG_AXIS for count in shape
    ):
        raise BadInputError(
            f"the grid is {shape}; give whole counts (nx, ny), each from 2 to {MOST_ALONG_AXIS}"
        )
    return int(shape[0]), int(shape[1])
