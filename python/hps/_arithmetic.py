"""NumPy's spelling of the arithmetic that the executors can do on fields."""

from __future__ import annotations

from collections.abc import Callable
from numbers import Real
from typing import TYPE_CHECKING, Any

from hps._errors import BadInputError
from hps._functions import of_x_and_y

if TYPE_CHECKING:
    from hps._field import DiscreteField

REMEDY = "apply it to the values that at() or grid() give"

# By name: what a field gives as the first operand, and as the second.
UFUNCS: dict[str, tuple[str, str | None]] = {
    "add": ("__add__", "__radd__"),
    "subtract": ("__sub__", "__rsub__"),
    "multiply": ("__mul__", "__rmul__"),
    "divide": ("__truediv__", "__rtruediv__"),
    "power": ("__pow__", None),
    "negative": ("__neg__", None),
    "positive": ("__pos__", None),
    "absolute": ("__abs__", None),
    "conjugate": ("conjugate", None),
}


def apply_ufunc(field: DiscreteField, name: str, inputs: tuple[Any, ...]) -> Any:
    if name == "square":
        return field * field
    place = 0 if inputs[0] is field else 1
    method = UFUNCS.get(name, (None, None))[place]
    if method is None:
        raise TypeError(f"a field has no {name}; {REMEDY}")
    return getattr(field, method)(*inputs[:place], *inputs[place + 1 :])


def power(field: DiscreteField, exponent: Any) -> DiscreteField:
    if not isinstance(exponent, Real) or exponent % 1 != 0 or exponent < 1:
        raise BadInputError(f"a field has only whole powers from 1 up; for {exponent}, {REMEDY}")
    half, odd = divmod(int(float(exponent)), 2)
    if half == 0:
        return +field
    root = field if half == 1 else power(field, half)
    return root * root * field if odd else root * root


def reciprocal(divisor: Any) -> Any:
    if isinstance(divisor, str):
        return f"1/({divisor})"
    if callable(divisor):
        function: Callable[[Any, Any], Any] = of_x_and_y(divisor, "field")
        return lambda x, y: 1 / function(x, y)
    return 1 / divisor


class Magnitude:
    """`abs` of a field. It has kinks, so only its even powers are fields."""

    def __init__(self, field: DiscreteField) -> None:
        self._field = field

    def __pow__(self, exponent: Any) -> DiscreteField:
        if not isinstance(exponent, Real) or exponent % 2 != 0:
            raise BadInputError(f"abs of a field has only even powers; for {exponent}, {REMEDY}")
        square = (self._field.conjugate() * self._field)._known_real()
        return square if exponent == 2 else power(square, exponent / 2)

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(
            f"abs of a field has no {name}; square it, use plot(part='abs'), or {REMEDY}"
        )
