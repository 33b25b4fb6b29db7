"""Python functions of x and y as fields: as a formula where they can be, and else as samples."""

import inspect
import math
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hps._errors import BadInputError
from hps._grid import Extent
from hps._tracing import Untraceable, trace

CHECKED_POINTS = 200
AGREEMENT = 1e-10
SAMPLES = 500_000


class Function:
    """It is traced at once, so that a formula keeps the values that its variables have now."""

    def __init__(self, function: Callable[..., Any], key: str) -> None:
        self.key = key
        self._function = of_x_and_y(function, key)
        self.formula: str | None = None
        self._obstacle = "its formula gives other values than it does"
        try:
            self.formula = trace(self._function, np.empty(0), np.empty(0)).text
        except Untraceable as obstacle:
            self._obstacle = str(obstacle)
        except Exception as error:  # noqa: BLE001 - a fault of its own shows when it is sampled
            self._obstacle = f"{type(error).__name__}: {error}"

    def __repr__(self) -> str:
        return "<function>"

    def has_formula_in(self, box: Extent) -> bool:
        """Whether it has a formula, and tracing gives its own values at points in a box."""
        if self.formula is None:
            return False
        corner, opposite = np.reshape(box, (2, 2)).T
        x, y = np.random.default_rng(0).uniform(corner, opposite, (CHECKED_POINTS, 2)).T
        traced = np.broadcast_to(trace(self._function, x, y).values, x.shape)
        # The box may reach beyond the domain, and beyond where the function is defined.
        defined = np.isfinite(traced)
        if not defined.any():
            return True
        own = self._values(x[defined], y[defined])
        return bool(np.abs(traced[defined] - own).max() <= AGREEMENT * np.abs(own).max())

    def stand_in(self, x: float, y: float) -> Any:
        """Its formula or a typical value, which serves until the box is known."""
        if self.formula is not None:
            return self.formula
        with suppress(BadInputError):
            value = self._values(np.array([x]), np.array([y]))[0]
            if np.isfinite(value):
                return value
        return 1.0

    def sampled(self, box: Extent) -> tuple[NDArray[Any], str]:
        """Its values on an even lattice over a box, and the warning that goes with them."""
        xmin, xmax, ymin, ymax = box
        nx = min(max(round(math.sqrt(SAMPLES * (xmax - xmin) / (ymax - ymin))), 50), SAMPLES // 50)
        x, y = np.linspace(xmin, xmax, nx), np.linspace(ymin, ymax, SAMPLES // nx)
        values = self._values(*np.meshgrid(x, y, indexing="ij"))
        finite = np.where(np.isfinite(values), values, np.nan)
        bends = sum(np.nanmax(np.abs(np.diff(finite, 2, axis)), initial=0) for axis in (0, 1))
        error = bends / 8 / (np.nanmax(np.abs(finite), initial=0) or 1)
        return values, (
            f"{self.key}: the function cannot become a formula ({self._obstacle}), so it is sampled"
            f" at {x.size} x {y.size} points. Joining them errs by about {error:.0e}, which the"
            " error estimate does not count; for more digits, give a formula"
        )

    def _values(self, x: NDArray[Any], y: NDArray[Any]) -> NDArray[Any]:
        with np.errstate(all="ignore"):
            # One that takes only numbers fails on arrays, or reduces them to one value.
            with suppress(Exception):
                values = np.ma.asarray(self._function(x.copy(), y.copy()))
                if values.shape == x.shape and values.dtype.kind in "biufc":
                    return np.asarray(np.ma.filled(values + 0.0, np.nan))
            return np.reshape(list(map(self._at, x.flat, y.flat)), x.shape) + 0.0

    def _at(self, x: float, y: float) -> Any:
        try:
            value = np.asarray(self._function(x, y))
        except Exception as error:
            raise BadInputError(
                f"{self.key}: the function fails at ({x:g}, {y:g}), in the box around the domain,"
                f" with {type(error).__name__}: {error}"
            ) from error
        if value.size != 1 or value.dtype.kind not in "biufc":
            raise BadInputError(f"{self.key}: the function gives {value!s:.60}; return one number")
        return value.item()


def of_x_and_y(function: Callable[..., Any], key: str) -> Callable[[Any, Any], Any]:
    if isinstance(function, np.ufunc) and function.nin != 2:
        raise BadInputError(f"{key}: {function.__name__} must take two arguments, x and y")
    try:
        signature = inspect.signature(function)
    except (TypeError, ValueError):
        return function
    try:
        signature.bind(0, 0)
    except TypeError:
        raise BadInputError(
            f"{key}: the function takes {signature}; it must take two arguments, x and y"
        ) from None
    if list(signature.parameters)[:2] == ["y", "x"]:
        return lambda x, y: function(y, x)
    return function
