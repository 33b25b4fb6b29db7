"""Functions on a solver's mesh: solutions, and what arithmetic makes of them."""

from __future__ import annotations

from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from hps import _arithmetic, _display
from hps._box import ranges
from hps._bridge import Handle
from hps._encoding import Encoder
from hps._errors import BadInputError, HpsError, warn
from hps._mesh import BuiltMesh
from hps._reading import ReadableField, Values
from hps._scratch import Scratch
from hps._values import frozen_value

if TYPE_CHECKING:
    from typing_extensions import Self


class DiscreteField(ReadableField):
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
        super().__init__(mesh)
        self._handle = handle
        # A term that is still to be added: in a load, it is read with that solve's names.
        self._term = term
        self._sum: DiscreteField | None = None
        # The square of a magnitude, which is smooth where the magnitude has a kink.
        self._square: DiscreteField | None = None

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        if method != "__call__" or options:
            return NotImplemented
        return _arithmetic.apply_ufunc(self, ufunc.__name__, inputs)

    def __add__(self, other: Any) -> DiscreteField:
        if isinstance(other, DiscreteField):
            return self._compute("plus", other)
        return DiscreteField(
            self._mesh, (self * 1)._handle, frozen_value(other, "load", self._mesh.dimension)
        )

    def __mul__(self, other: Any) -> DiscreteField:
        if isinstance(other, Real):
            return self._compute("times", None, float(other))
        return self._compute("times", self._field(other))

    def __sub__(self, other: Any) -> DiscreteField:
        return self._compute("plus", -self._field(other))

    def __rsub__(self, other: Any) -> DiscreteField:
        return self._field(other) - self

    def __truediv__(self, divisor: Any) -> DiscreteField:
        if isinstance(divisor, DiscreteField):
            return self.map("u/v", divisor)
        return self.__mul__(_arithmetic.reciprocal(divisor, self._mesh.dimension))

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

    def map(self, formula: str, v: Any = None) -> DiscreteField:
        """A formula of x, y, this field as u, ux and uy, and another one as v, vx and vy.

        In three dimensions it also has z, uz and vz.
        """
        other = None if v is None else self._field(v)
        java = self._mesh.derived.call("map", formula, self._open(), other and other._open())
        return DiscreteField(self._mesh, Handle(java))

    def integral(
        self, of: str | None = None, *, over: str | None = None, along: str | None = None
    ) -> Values:
        """Each case's integral of this field, or of a formula in which it is u, ux and uy.

        It is taken over the domain, `over` a shape, or `along` a side, a physical curve, a shape
        or "all" of the boundary, where nx and ny are the outward normal. Other names are those of
        the problem that was built. The integrals of a formula are real if their values are. In
        three dimensions there are also uz and nz.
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
        return (self.conjugate() * self._field(other)).integral()

    def norm(self) -> Values:
        """For each case, the root of the integral of the magnitude's square."""
        return np.asarray(np.sqrt(self.inner(self).real))

    def _field(self, value: Any) -> DiscreteField:
        return field_on(self._mesh, value)

    def _compute(
        self, method: str, other: DiscreteField | None, factor: float = 1.0
    ) -> DiscreteField:
        java = self._bridge.call("compute", method, self._open(), other and other._open(), factor)
        return DiscreteField(self._mesh, Handle(java))

    def _is_closed(self) -> bool:
        return self._handle.closed or self._mesh.handle.closed

    def _without_term(self) -> Any:
        if self._is_closed():
            raise HpsError("this solution, or its solver, is closed; solve again")
        return self._handle.java

    def _open(self) -> Any:
        java = self._without_term()
        if self._term is not None and self._sum is None:
            term = self._field(self._term)
            java = self._bridge.call("compute", "plus", java, term._open(), 1.0)
            self._sum = DiscreteField(self._mesh, Handle(java))
        return self._sum._open() if self._sum else java

    def _keep(self) -> None:
        (self._sum or self)._handle.keep()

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
            "extent": " x ".join(f"[{low:g}, {high:g}]" for low, high in ranges(self.extent)),
        }
        for name, key in ("estimated error", "estimate"), ("true error", "error"):
            facts |= {name: f"{self._facts[key]:.1e}"} if key in self._facts else {}
        return facts | ({"warnings": "; ".join(self.warnings)} if self.warnings else {})

    def __repr__(self) -> str:
        return _display.text(type(self).__name__, self._summary())

    def _repr_html_(self) -> str:
        return _display.html(type(self).__name__, self._summary())


Load = DiscreteField


def field_on(mesh: BuiltMesh, value: Any) -> DiscreteField:
    """A number, a formula, a function or an array as a field."""
    if isinstance(value, DiscreteField):
        return value
    with Scratch() as scratch:
        encoder = Encoder(scratch, mesh.extent)
        text = encoder.encode(frozen_value(value, "field", mesh.dimension))
        warn(encoder.warnings)
        java = mesh.bridge.call("field", mesh.solver(), text, scratch.path)
    return DiscreteField(mesh, Handle(java))
