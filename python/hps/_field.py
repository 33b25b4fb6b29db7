"""Functions on a solver's mesh: solutions, and what arithmetic makes of them."""

from __future__ import annotations

import json
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any, Literal, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray
from pyspark.sql import DataFrame

from hps import _arithmetic, _display, _grid, _plot, _xarray
from hps._bridge import Bridge, Handle
from hps._cases import Coordinates
from hps._derived import DerivedBridge
from hps._encoding import Encoder
from hps._errors import BadInputError, HpsError, warn
from hps._scratch import Scratch
from hps._values import frozen_value

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from typing_extensions import Self

Values = NDArray[Any]
WithGradient = tuple[Values, Values, Values]


@dataclass(frozen=True)
class BuiltMesh:
    """What fields need of their solver."""

    bridge: Bridge
    handle: Handle
    facts: dict[str, Any]

    @property
    def extent(self) -> _grid.Extent:
        xmin, xmax, ymin, ymax = self.facts["extent"]
        return xmin, xmax, ymin, ymax

    @cached_property
    def derived(self) -> DerivedBridge:
        return DerivedBridge(self.bridge)

    def solver(self) -> Any:
        if self.handle.closed:
            raise HpsError("this solver is closed; build a new one")
        return self.handle.java

    def field(self, value: Any) -> DiscreteField:
        if isinstance(value, DiscreteField):
            return value
        with Scratch() as scratch:
            encoder = Encoder(scratch, self.extent)
            text = encoder.encode(frozen_value(value, "field"))
            warn(encoder.warnings)
            java = self.bridge.call("field", self.solver(), text, scratch.path)
        return DiscreteField(self, Handle(java))


class DiscreteField:
    """A function on a solver's mesh for each of some cases. It stays on the executors.

    Fields of one solver take arithmetic and NumPy's elementary functions, also with numbers,
    formulas, functions and arrays, and can be loads. A field of one case goes with every case of
    another.

    The first axis of every array is the case, even if there is only one. Arrays are real unless
    the field is complex. A field is freed by `close`, with the solver, or once unreachable.
    """

    __module__ = "hps"

    # Makes pandas hand `table + field` to these methods with its labels.
    __pandas_priority__ = 5000

    def __init__(self, mesh: BuiltMesh, handle: Handle, term: Any = None) -> None:
        self._mesh = mesh
        self._bridge = mesh.bridge
        self._handle = handle
        # A term that is still to be added: in a load, it is read with that solve's names.
        self._term = term
        self._sum: DiscreteField | None = None
        self._known: dict[str, Any] | None = None
        self._warn: Callable[[list[str]], None] = warn
        # The square of a magnitude, which is smooth where the magnitude has a kink.
        self._square: DiscreteField | None = None

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        if method != "__call__" or options:
            return NotImplemented
        return _arithmetic.apply_ufunc(self, ufunc.__name__, inputs)

    def __add__(self, other: Any) -> DiscreteField:
        if isinstance(other, DiscreteField):
            return self._compute("plus", other)
        return DiscreteField(self._mesh, (self * 1)._handle, frozen_value(other, "load"))

    def __mul__(self, other: Any) -> DiscreteField:
        if isinstance(other, Real):
            return self._compute("times", None, float(other))
        return self._compute("times", self._mesh.field(other))

    def __sub__(self, other: Any) -> DiscreteField:
        return self._compute("plus", -self._mesh.field(other))

    def __rsub__(self, other: Any) -> DiscreteField:
        return self._mesh.field(other) - self

    def __truediv__(self, divisor: Any) -> DiscreteField:
        if isinstance(divisor, DiscreteField):
            return self.map("u/v", divisor)
        return self.__mul__(_arithmetic.reciprocal(divisor))

    def __rtruediv__(self, dividend: Any) -> DiscreteField:
        return self.map("v/u", dividend)

    def __pow__(self, exponent: Any) -> DiscreteField:
        return _arithmetic.power(self, exponent)

    def __rpow__(self, base: Any) -> DiscreteField:
        return self.map("v^u", base)

    def __abs__(self) -> DiscreteField:
        magnitude = self.map("abs(u)")
        magnitude._square = self.map("re(u)^2 + im(u)^2")
        return magnitude

    def __pos__(self) -> DiscreteField:
        return self * 1

    def __neg__(self) -> DiscreteField:
        return self * -1

    __rmul__ = __mul__
    __radd__ = __add__

    def conjugate(self) -> DiscreteField:
        return self._compute("conjugate", None)

    conj = conjugate

    @property
    def real(self) -> DiscreteField:
        return self.map("re(u)")

    @property
    def imag(self) -> DiscreteField:
        return self.map("im(u)")

    @property
    def _is_complex(self) -> bool:
        return bool(self._facts["complex"])

    def map(self, formula: str, v: Any = None) -> DiscreteField:
        """A formula of x, y, this field as u, ux and uy, and another one as v, vx and vy."""
        other = None if v is None else self._mesh.field(v)
        java = self._mesh.derived.call("map", formula, self._open(), other and other._open())
        return DiscreteField(self._mesh, Handle(java))

    def integral(
        self, of: str | None = None, *, over: str | None = None, along: str | None = None
    ) -> Values:
        """Each case's integral of this field, or of a formula in which it is u, ux and uy.

        It is taken over the domain, `over` a shape, or `along` a side, a physical curve, a shape
        or "all" of the boundary, where nx and ny are the outward normal. Other names are those of
        the problem that was built. The integrals of a formula are real if their values are.
        """
        if over is not None and along is not None:
            raise BadInputError("give either over or along")
        with Scratch() as scratch:
            if of is None and over is None and along is None:
                self._bridge.call("integral", self._open(), scratch.path)
            else:
                formula = "u" if of is None else str(of)
                self._mesh.derived.call(
                    "integral", self._open(), formula, over, along, scratch.path
                )
            values = scratch.reply().view(complex)
        self._refresh()
        is_complex = self._is_complex if of is None else values.imag.any()
        return values if is_complex else values.real

    def far_field(self, angles: ArrayLike) -> Values:
        """A solution's far field f (cases, ...) at angles in radians from the x axis.

        The scattered or radiated field tends to f exp(ikr) / sqrt(r).
        """
        radians = np.asarray(angles, dtype=float)
        with Scratch() as scratch:
            scratch.add(radians.reshape(1, -1))
            self._mesh.derived.call("farField", self._open(), radians.size, scratch.path)
            return scratch.reply().view(complex).reshape(self.cases, *radians.shape)

    def inner(self, other: Any) -> Values:
        """For each case, the integral of this field's conjugate times the other."""
        return (self.conjugate() * self._mesh.field(other)).integral()

    def norm(self) -> Values:
        """For each case, the root of the integral of the magnitude's square."""
        return np.asarray(np.sqrt(self.inner(self).real))

    def _compute(
        self, method: str, other: DiscreteField | None, factor: float = 1.0
    ) -> DiscreteField:
        java = self._bridge.call("compute", method, self._open(), other and other._open(), factor)
        return DiscreteField(self._mesh, Handle(java))

    @property
    def cases(self) -> int:
        """Sweeps in the order written, the first outermost, and sources innermost."""
        return int(self._facts["cases"])

    @property
    def extent(self) -> tuple[float, float, float, float]:
        """The smallest box around the domain, as (xmin, xmax, ymin, ymax)."""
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
        shape = _grid.lattice((nx, ny))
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
        _require_one(points, grid)
        if grid is not None:
            rows = self._bridge.call(
                "rowsOnGrid", self._open(), *_grid.lattice(grid), bool(gradient)
            )
        else:
            listed = _grid.points(points, "points").reshape(-1, 2)
            with Scratch() as scratch:
                scratch.add(listed.T)
                arguments = len(listed), bool(gradient), scratch.path
                rows = self._bridge.call("rowsAt", self._open(), *arguments)
        # DataFrames made from this one need the fields, but hold no reference to them.
        (self._sum or self)._handle.keep()
        self._mesh.handle.keep()
        self._refresh()
        return self._bridge.dataframe(rows)

    def to_xarray(
        self,
        points: ArrayLike | None = None,
        *,
        grid: tuple[int, int] | None = None,
        gradient: bool = False,
    ) -> Any:
        """The values as a DataArray (case, point) or (case, x, y), with their coordinates.

        With `gradient` it is a Dataset of u, ux and uy.
        """
        _require_one(points, grid)
        values: Values | WithGradient
        if grid is not None:
            shape = _grid.lattice(grid)
            values = self.grid(*shape, gradient=True) if gradient else self.grid(*shape)
            return _xarray.on_grid(values, self.extent, shape, self._coordinates())
        listed = _grid.points(points, "points").reshape(-1, 2)
        values = self.at(listed, gradient=True) if gradient else self.at(listed)
        return _xarray.at_points(values, listed, self._coordinates())

    def _coordinates(self) -> Coordinates:
        return {}

    def plot(
        self,
        case: int = 0,
        *,
        part: Literal["re", "im", "abs"] = "re",
        grid: tuple[int, int] | None = None,
        depth: bool = False,
        ax: Axes | None = None,
        colorbar: bool = True,
        **options: Any,
    ) -> Axes:
        """Draws a case with a colour bar, on `ax` or a new figure, and returns the axes.

        With `depth`, y points down. Further options, such as cmap or vmax, go to `imshow`.
        """
        if part not in _plot.PARTS:
            raise BadInputError(f"part is {part!r}; give 're', 'im' or 'abs'")
        if not isinstance(case, Integral) or not -self.cases <= case < self.cases:
            raise BadInputError(f"case is {case}; give one from 0 to {self.cases - 1}")
        shape = grid or _plot.resolution(self.extent, self._mesh.facts["unknowns"], self.cases)
        values = self.grid(*_grid.lattice(shape))[case]
        return _plot.draw(values, self.extent, part, depth, ax, colorbar, options)

    def _values(
        self, scratch: Scratch, shape: tuple[int, ...], gradient: bool
    ) -> Values | WithGradient:
        flat = scratch.reply().view(complex if self._is_complex else float)
        values = flat.reshape(3 if gradient else 1, self.cases, *shape)
        self._refresh()
        return (values[0], values[1], values[2]) if gradient else values[0]

    @property
    def _facts(self) -> dict[str, Any]:
        return self._known or self._refresh()

    def _refresh(self) -> dict[str, Any]:
        """Issues the warnings that are new; reading can add some."""
        known = (self._known or self._mesh.facts)["warnings"]
        self._known = dict(json.loads(self._bridge.call("describeField", self._open())))
        self._warn([message for message in self._known["warnings"] if message not in known])
        return self._known

    def _is_closed(self) -> bool:
        return self._handle.closed or self._mesh.handle.closed

    def _without_term(self) -> Any:
        if self._is_closed():
            raise HpsError("this solution, or its solver, is closed; solve again")
        return self._handle.java

    def _open(self) -> Any:
        java = self._without_term()
        if self._term is not None and self._sum is None:
            term = self._mesh.field(self._term)
            java = self._bridge.call("compute", "plus", java, term._open(), 1.0)
            self._sum = DiscreteField(self._mesh, Handle(java))
        return self._sum._open() if self._sum else java

    def close(self) -> None:
        """Frees its storage, once no field that was made from it needs that."""
        self._handle.close()
        if self._sum:
            self._sum.close()
        if self._square:
            self._square.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _summary(self) -> dict[str, str]:
        if self._is_closed() and not self._known:
            return {"cases": "(closed)"}
        facts = {
            "cases": f"{self.cases:,}" + (" (closed)" if self._is_closed() else ""),
            "values": "complex" if self._is_complex else "real",
            "extent": "[{:g}, {:g}] x [{:g}, {:g}]".format(*self.extent),
        }
        for name, key in ("estimated error", "estimate"), ("true error", "error"):
            facts |= {name: f"{self._facts[key]:.1e}"} if key in self._facts else {}
        return facts | ({"warnings": "; ".join(self.warnings)} if self.warnings else {})

    def __repr__(self) -> str:
        return _display.text(type(self).__name__, self._summary())

    def _repr_html_(self) -> str:
        return _display.html(type(self).__name__, self._summary())


Load = DiscreteField


def _require_one(points: Any, grid: Any) -> None:
    if (points is None) == (grid is None):
        raise BadInputError("give either points or grid=(nx, ny)")
