"""Turns NumPy code into a formula, by running it on stand-ins for the coordinates."""

from __future__ import annotations

from collections.abc import Callable
from contextvars import ContextVar
from functools import reduce
from typing import Any

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin
from numpy.typing import NDArray

from hps._box import AXES

# Within the limits of the problem file's formulas.
LONGEST = 200_000
DEEPEST = 60
MOST_BRANCHES = 256

SUM, PRODUCT, ATOM = range(3)


class Untraceable(Exception):
    """Says what formulas cannot do."""


class Term(NDArrayOperatorsMixin):
    """A formula, with its values at some points. Their type tells truth values from numbers."""

    shape = ()

    def __init__(self, text: str, values: Any, binding: int = ATOM, depth: int = 0) -> None:
        if len(text) > LONGEST or depth > DEEPEST:
            raise Untraceable("the formula is too long")
        self.text, self.values, self.binding, self.depth = text, np.asarray(values), binding, depth

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Term:
        out = options.pop("out", None)
        if method != "__call__" or options or ufunc.__name__ not in UFUNCS:
            raise Untraceable(f"formulas lack this use of {ufunc.__name__}")
        terms = [_term(each) for each in inputs]
        logical = all(term.dtype == bool for term in terms) and ufunc.__name__ in ON_TRUTH_VALUES
        result: Term = (ON_TRUTH_VALUES if logical else UFUNCS)[ufunc.__name__](*terms)
        if out is None:
            return result
        if not isinstance(out[0], Term):
            raise Untraceable("it writes into an array")
        vars(out[0]).update(vars(result))
        return out[0]

    def __array_function__(self, function: Any, _: Any, arguments: Any, options: Any) -> Any:
        if function.__name__ not in FUNCTIONS:
            raise Untraceable(f"formulas lack {function.__name__}")
        return FUNCTIONS[function.__name__](*arguments, **options)

    def __array__(self, *_: Any, **__: Any) -> NDArray[Any]:
        raise Untraceable("it needs the coordinates as arrays")

    def __float__(self) -> float:
        raise Untraceable(
            "it needs the coordinates as numbers, as math's functions do and NumPy's do not"
        )

    def __bool__(self) -> bool:
        return _branch.get()(_truth(self))

    def __setitem__(self, mask: Any, value: Any) -> None:
        if not isinstance(mask, Term) or mask.dtype != bool:
            raise Untraceable("it indexes an array")
        vars(self).update(vars(_where(mask, _term(value).astype(self.dtype), self)))

    @property
    def dtype(self) -> np.dtype[Any]:
        return self.values.dtype

    @property
    def real(self) -> Term:
        return _call("re", np.real, self)

    @property
    def imag(self) -> Term:
        return _call("im", np.imag, self)

    def conj(self) -> Term:
        return _call("conj", np.conj, self)

    def clip(self, min: Any = None, max: Any = None) -> Term:
        raised = self if min is None else UFUNCS["maximum"](self, _term(min))
        return _term(raised if max is None else UFUNCS["minimum"](raised, _term(max))).copy()

    def copy(self) -> Term:
        return Term(self.text, self.values, self.binding, self.depth)

    def astype(self, dtype: Any) -> Term:
        kind, own = np.dtype(dtype).kind, self.dtype.kind
        if kind == "b":
            return _truth(self).copy()
        if kind == "c":
            return _term(self + 0j)
        if own == "c" or (kind != "f" and own == "f"):
            raise Untraceable(f"it converts to {np.dtype(dtype)}")
        return Term(self.text, self.values.astype(dtype), self.binding, self.depth)


_branch: ContextVar[Callable[[Term], bool]] = ContextVar("branch")


def trace(function: Callable[..., Any], coordinates: NDArray[Any]) -> Term:
    """The function's formula. It runs once for each way through its `if`, `min` and `max`."""
    runs = 0

    def explore(decided: dict[str, bool]) -> Term:
        nonlocal runs
        runs += 1
        tests: dict[str, Term] = {}

        def decide(test: Term) -> bool:
            if test.text not in decided:
                tests[test.text] = test.copy()
            if runs > MOST_BRANCHES or len(decided) + len(tests) > DEEPEST:
                raise Untraceable("it has too many branches")
            return decided.get(test.text, True)

        _branch.set(decide)
        result = _term(function(*map(Term, AXES, coordinates)))
        while tests:
            text, test = tests.popitem()
            otherwise = explore(decided | dict.fromkeys(tests, True) | {text: False})
            result = _where(test, result, otherwise)
        return result

    with np.errstate(all="ignore"):
        return explore({})


def _term(value: Any) -> Term:
    if isinstance(value, Term):
        return value
    number = np.asarray(value)
    if number.ndim > 0 or number.dtype.kind not in "biufc" or not np.isfinite(number):
        raise Untraceable("it uses a value that is not one finite number")
    re, im = float(number.real), float(number.imag)
    text = f"({re!r} + {im!r}*i)" if number.dtype.kind == "c" else repr(re)
    return Term(f"({text})" if text.startswith("-") else text, number)


def _numbers(term: Term) -> NDArray[Any]:
    return term.values.astype(complex if term.dtype.kind == "c" else float)


def _call(name: str, evaluate: Callable[..., Any], *terms: Term) -> Term:
    text = f"{name}({', '.join(term.text for term in terms)})"
    return Term(text, evaluate(*map(_numbers, terms)), ATOM, 1 + max(t.depth for t in terms))


def _infix(symbol: str, evaluate: np.ufunc, binding: int | None) -> Callable[[Term, Term], Term]:
    """An operator that groups from the left. One without a binding gets brackets all round."""

    def apply(a: Term, b: Term) -> Term:
        least = (ATOM, ATOM) if binding is None else (binding, binding + 1)
        left, right = (
            term if term.binding >= needed else Term(f"({term.text})", 0, ATOM, term.depth + 1)
            for term, needed in zip((a, b), least, strict=True)
        )
        text, depth = f"{left.text} {symbol} {right.text}", max(left.depth, right.depth)
        values = evaluate(_numbers(a), _numbers(b))
        if binding is None:
            return Term(f"({text})", values, ATOM, depth + 1)
        return Term(text, values, binding, depth)

    return apply


def _function(name: str, evaluate: Callable[..., Any]) -> Callable[..., Term]:
    return lambda *terms: _call(name, evaluate, *terms)


def _on_reals(operation: Callable[..., Term]) -> Callable[..., Term]:
    def apply(*terms: Term) -> Term:
        if any(term.dtype.kind == "c" for term in terms):
            raise Untraceable("it uses a complex number where formulas take only real ones")
        return operation(*terms)

    return apply


def _special(name: str, in_scipy: str) -> Callable[..., Term]:
    def apply(*terms: Term) -> Term:
        # Only code that has SciPy can call these.
        import scipy.special

        if any(order.values.ndim > 0 for order in terms[:-1]):
            raise Untraceable("the order of a Bessel function varies")
        return _call(name, getattr(scipy.special, in_scipy), *terms)

    return apply


def _truth(term: Term) -> Term:
    return term if term.dtype == bool else UFUNCS["not_equal"](term, _term(0))


def _where(test: Any, a: Any, b: Any) -> Term:
    terms = _truth(_term(test)), _term(a), _term(b)
    return _call("if", lambda *_: np.where(*(term.values for term in terms)), *terms)


def _select(tests: Any, choices: Any, default: Any = 0) -> Term:
    pairs = reversed(list(zip(tests, choices, strict=True)))
    return reduce(lambda rest, pair: _where(pair[0], pair[1], rest), pairs, _term(default))


def _piecewise(x: Term, tests: Any, pieces: Any) -> Term:
    tests = [tests] if isinstance(tests, Term) else list(tests)
    values = [piece(x) if callable(piece) else piece for piece in pieces]
    return _select(tests[::-1], values[: len(tests)][::-1], *values[len(tests) :])


def _filled(like: Term, fill_value: Any, dtype: Any = None) -> Term:
    return _term(fill_value).astype(dtype or like.dtype)


def _bitwise(*_: Term) -> Term:
    raise Untraceable("it applies &, |, ^ or ~ to numbers; put brackets around each comparison")


def _floor_divide(a: Term, b: Term) -> Term:
    return _term(np.floor(a / b))


_ALIKE = ["sin", "cos", "tan", "sinh", "cosh", "tanh", "exp", "log", "sqrt"]
_REAL = {"min": np.minimum, "max": np.maximum, "floor": np.floor, "atan2": np.arctan2}
_ORDERS = {"<": np.less, "<=": np.less_equal, ">": np.greater, ">=": np.greater_equal}
_ORDERS |= {"==": np.equal, "!=": np.not_equal}

# By name, for NumPy's and SciPy's. Those without a twin in formulas are written with those above.
UFUNCS: dict[str, Callable[..., Term]] = {
    "add": _infix("+", np.add, SUM),
    "subtract": _infix("-", np.subtract, SUM),
    "multiply": _infix("*", np.multiply, PRODUCT),
    "divide": _infix("/", np.divide, PRODUCT),
    "power": _infix("^", np.power, None),
    **{u.__name__: _on_reals(_infix(symbol, u, None)) for symbol, u in _ORDERS.items()},
    **{name: _function(name, getattr(np, name)) for name in _ALIKE},
    **{f"arc{name}": _function(f"a{name}", getattr(np, f"arc{name}")) for name in _ALIKE[:3]},
    **{u.__name__: _on_reals(_function(name, u)) for name, u in _REAL.items()},
    "hypot": _on_reals(_function("hypot", np.hypot)),
    "absolute": _function("abs", np.abs),
    "conjugate": Term.conj,
    "erf": _on_reals(_special("erf", "erf")),
    "jv": _special("besselj", "jv"),
    "yv": _special("bessely", "yv"),
    "hankel1": _special("hankel1", "hankel1"),
    "j0": lambda r: UFUNCS["jv"](_term(0), r),
    "j1": lambda r: UFUNCS["jv"](_term(1), r),
    "y0": lambda r: UFUNCS["yv"](_term(0), r),
    "y1": lambda r: UFUNCS["yv"](_term(1), r),
    "erfc": lambda a: 1 - UFUNCS["erf"](a),
    "positive": Term.copy,
    "negative": lambda a: -1 * a,
    "reciprocal": lambda a: 1 / a,
    "square": lambda a: a**2,
    "float_power": lambda a, b: a**b,
    "fabs": lambda a: abs(a),
    "exp2": lambda a: 2**a,
    "expm1": lambda a: 2 * np.exp(a / 2) * np.sinh(a / 2),
    "log1p": lambda a: np.log(1 + a),
    "log2": lambda a: np.log(a) / np.log(2),
    "log10": lambda a: np.log(a) / np.log(10),
    "arctanh": lambda a: np.log((1 + a) / (1 - a)) / 2,
    **dict.fromkeys(["deg2rad", "radians"], lambda a: a * (np.pi / 180)),
    **dict.fromkeys(["rad2deg", "degrees"], lambda a: a * (180 / np.pi)),
    "sign": lambda a: 1 * (a > 0) - 1 * (a < 0),
    "heaviside": lambda a, at_zero: _where(a > 0, 1, _where(a < 0, 0, at_zero)),
    "ceil": lambda a: -np.floor(-a),
    "floor_divide": _floor_divide,
    "remainder": lambda a, b: a - b * _floor_divide(a, b),
    "logical_and": lambda a, b: _truth(a) & _truth(b),
    "logical_or": lambda a, b: _truth(a) | _truth(b),
    "logical_xor": lambda a, b: _truth(a) ^ _truth(b),
    "logical_not": lambda a: ~_truth(a),
    **dict.fromkeys(["bitwise_and", "bitwise_or", "bitwise_xor", "invert"], _bitwise),
}

# NumPy adds truth values as "or".
ON_TRUTH_VALUES: dict[str, Callable[..., Term]] = {
    **dict.fromkeys(["bitwise_and", "multiply", "minimum"], lambda a, b: _where(a, b, False)),
    **dict.fromkeys(["bitwise_or", "add", "maximum"], lambda a, b: _where(a, True, b)),
    "bitwise_xor": lambda a, b: a != b,
    "invert": lambda a: _where(a, False, True),
}

FUNCTIONS: dict[str, Callable[..., Any]] = {
    "where": _where,
    "select": _select,
    "piecewise": _piecewise,
    "clip": lambda a, a_min=None, a_max=None, **bounds: _term(a).clip(
        bounds.pop("min", a_min), bounds.pop("max", a_max), **bounds
    ),
    "real": lambda a: a.real,
    "imag": lambda a: a.imag,
    "angle": lambda a: np.arctan2(a.imag, a.real),
    "sinc": lambda a: _where(a == 0, 1, np.sin(np.pi * a) / (np.pi * a)),
    "full_like": _filled,
    "zeros_like": lambda a, dtype=None: _filled(a, 0, dtype),
    "ones_like": lambda a, dtype=None: _filled(a, 1, dtype),
    "shape": lambda a: a.shape,
}
