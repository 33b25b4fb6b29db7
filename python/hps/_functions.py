"""Python functions of position as fields: as a formula where they can be, and else as samples."""

import inspect
import itertools
import math
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hps._box import AXES, Extent, axes_in_words, ranges, shape_in_words
from hps._errors import BadInputError
from hps._tracing import Untraceable, trace

CHECKED_POINTS = 200
AGREEMENT = 1e-10
SAMPLES = 500_000
FEWEST_ALONG_AXIS = {2: 50, 3: 20}


class Function:
    """It is traced at once, so that a formula keeps the values that its variables have now."""

    def __init__(self, function: Callable[..., Any], key: str, dimension: int) -> None:
        self.key, self.dimension = key, dimension
        self._function = of_coordinates(function, key, dimension)
        self.formula: str | None = None
        self._obstacle = "its formula gives other values than it does"
        try:
            self.formula = trace(self._function, np.empty((dimension, 0))).text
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
        corner, opposite = box[::2], box[1::2]
        at = np.random.default_rng(0).uniform(corner, opposite, (CHECKED_POINTS, self.dimension)).T
        traced = np.broadcast_to(trace(self._function, at).values, CHECKED_POINTS)
        # The box may reach beyond the domain, and beyond where the function is defined.
        defined = np.isfinite(traced)
        if not defined.any():
            return True
        own = self._values(at[:, defined])
        return bool(np.abs(traced[defined] - own).max() <= AGREEMENT * np.abs(own).max())

    def stand_in(self, box: Extent) -> Any:
        """Its formula or a typical value, which serves until the box is known."""
        if self.formula is not None:
            return self.formula
        with suppress(BadInputError):
            value = self._values(np.mean(ranges(box), axis=1, keepdims=True))[0]
            if np.isfinite(value):
                return value
        return 1.0

    def sampled(self, box: Extent) -> tuple[NDArray[Any], str]:
        """Its values on an even lattice over a box, and the warning that goes with them."""
        lines = [
            np.linspace(low, high, count)
            for (low, high), count in zip(ranges(box), _sample_counts(box), strict=True)
        ]
        values = self._values(np.array(np.meshgrid(*lines, indexing="ij")))
        finite = np.where(np.isfinite(values), values, np.nan)
        bends = sum(
            np.nanmax(np.abs(np.diff(finite, 2, axis)), initial=0) for axis in range(finite.ndim)
        )
        error = bends / 8 / (np.nanmax(np.abs(finite), initial=0) or 1)
        return values, (
            f"{self.key}: the function cannot become a formula ({self._obstacle}), so it is sampled"
            f" at {shape_in_words(values.shape)} points. Joining them errs by about {error:.0e}, which the"
            " error estimate does not count; for more digits, give a formula"
        )

    def _values(self, coordinates: NDArray[Any]) -> NDArray[Any]:
        shape = coordinates.shape[1:]
        with np.errstate(all="ignore"):
            # One that takes only numbers fails on arrays, or reduces them to one value.
            with suppress(Exception):
                values = np.ma.asarray(self._function(*coordinates.copy()))
                if values.shape == shape and values.dtype.kind in "biufc":
                    return np.asarray(np.ma.filled(values + 0.0, np.nan))
            return (
                np.reshape(list(map(self._at, *coordinates.reshape(self.dimension, -1))), shape)
                + 0.0
            )

    def _at(self, *point: float) -> Any:
        try:
            value = np.asarray(self._function(*point))
        except Exception as error:
            where = ", ".join(f"{each:g}" for each in point)
            raise BadInputError(
                f"{self.key}: the function fails at ({where}), in the box around the domain,"
                f" with {type(error).__name__}: {error}"
            ) from error
        if value.size != 1 or value.dtype.kind not in "biufc":
            raise BadInputError(f"{self.key}: the function gives {value!s:.60}; return one number")
        return value.item()


def _sample_counts(box: Extent) -> list[int]:
    """For cells that are near to squares or cubes, unless the box is very thin."""
    lengths = [high - low for low, high in ranges(box)]
    counts = [0] * len(lengths)
    left = SAMPLES
    shortest_first = sorted(range(len(lengths)), key=lengths.__getitem__)
    for done, axis in enumerate(shortest_first):
        rest = [lengths[other] for other in shortest_first[done:]]
        even = lengths[axis] * (left / math.prod(rest)) ** (1 / len(rest))
        counts[axis] = max(round(even), FEWEST_ALONG_AXIS[len(lengths)])
        left //= counts[axis]
    return counts


def of_coordinates(function: Callable[..., Any], key: str, dimension: int) -> Callable[..., Any]:
    """The function with an argument for each axis, in their order."""
    wanted = f"{'two' if dimension == 2 else 'three'} arguments, {axes_in_words(dimension)}"
    if isinstance(function, np.ufunc) and function.nin != dimension:
        raise BadInputError(f"{key}: {function.__name__} must take {wanted}")
    try:
        signature = inspect.signature(function)
    except (TypeError, ValueError):
        return function
    names = list(signature.parameters)
    named = list(itertools.takewhile(set(AXES[:dimension]).__contains__, names))
    # In space, a third argument such as k=k is not z, and a second one named z is not y.
    if len(named) >= 2 and _takes(signature, len(named)) and not _is_open_ended(signature):
        axes = [AXES.index(name) for name in named]
        return lambda *point: function(*(point[axis] for axis in axes))
    if not _takes(signature, dimension):
        raise BadInputError(f"{key}: the function takes {signature}; it must take {wanted}")
    return function


def _is_open_ended(signature: inspect.Signature) -> bool:
    return any(each.kind == each.VAR_POSITIONAL for each in signature.parameters.values())


def _takes(signature: inspect.Signature, count: int) -> bool:
    try:
        signature.bind(*range(count))
    except TypeError:
        return False
    return True
