"""NumPy's spelling of the arithmetic that the executors can do on fields."""

from __future__ import annotations

from numbers import Real
from typing import TYPE_CHECKING, Any

from hps._functions import of_coordinates

if TYPE_CHECKING:
    from hps._field import DiscreteField

# By name: what a field gives as the first operand, and as the second.
UFUNCS: dict[str, tuple[str, str | None]] = {
    "add": ("__add__", "__radd__"),
    "subtract": ("__sub__", "__rsub__"),
    "multiply": ("__mul__", "__rmul__"),
    "divide": ("__truediv__", "__rtruediv__"),
    "power": ("__pow__", "__rpow__"),
    "negative": ("__neg__", None),
    "positive": ("__pos__", None),
    "absolute": ("__abs__", None),
    "conjugate": ("conjugate", None),
}

# The others, as formulas of their operands u and v.
FORMULAS = {
    **{
        name: f"{name}(u)"
        for name in [
            "sin",
            "cos",
            "tan",
            "sinh",
            "cosh",
            "tanh",
            "exp",
            "log",
            "sqrt",
            "floor",
            "erf",
        ]
    },
    **{f"arc{name}": f"a{name}(u)" for name in ("sin", "cos", "tan")},
    "log10": "log(u)/log(10)",
    "reciprocal": "1/u",
    "arctan2": "atan2(u, v)",
    "hypot": "hypot(u, v)",
    "minimum": "min(u, v)",
    "maximum": "max(u, v)",
}


def apply_ufunc(field: DiscreteField, name: str, inputs: tuple[Any, ...]) -> Any:
    if name == "square":
        return field * field
    if name in FORMULAS:
        operands = [field._field(each) for each in inputs]
        return operands[0].map(FORMULAS[name], *operands[1:])
    place = 0 if inputs[0] is field else 1
    method = UFUNCS.get(name, (None, None))[place]
    if method is None:
        raise TypeError(f"a field has no {name}; apply it to the values that at() or grid() give")
    return getattr(field, method)(*inputs[:place], *inputs[place + 1 :])


def power(field: DiscreteField, exponent: Any) -> DiscreteField:
    if not isinstance(exponent, Real) or exponent % 1 != 0 or exponent < 1:
        if isinstance(exponent, Real):
            return field.map(f"u^({float(exponent)!r})")
        return field.map("u^v", exponent)
    half, odd = divmod(int(float(exponent)), 2)
    if half == 0:
        return +field
    if field._square is not None and not odd:
        return power(field._square, half)
    root = field if half == 1 else power(field, half)
    return root * root * field if odd else root * root


def reciprocal(divisor: Any, dimension: int) -> Any:
    if isinstance(divisor, str):
        return f"1/({divisor})"
    if callable(divisor):
        function = of_coordinates(divisor, "field", dimension)
        return lambda *point: 1 / function(*point)
    return 1 / divisor
