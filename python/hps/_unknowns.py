"""A model as one flat vector, and as its named arrays and numbers."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hps import _labels
from hps._errors import BadInputError
from hps._grid import numbers

Model = ArrayLike | Mapping[str, ArrayLike]
"""A flat vector, or values by name. If there is one unknown, its own array will do."""


@dataclass(frozen=True, eq=False)
class Unknowns:
    """The shape of each, in the vector's order."""

    shapes: dict[str, tuple[int, ...]]

    @property
    def size(self) -> int:
        return sum(map(math.prod, self.shapes.values()))

    def pack(self, given: Model, key: str, others: NDArray[np.float64]) -> NDArray[np.float64]:
        """A new vector. Names that a mapping leaves out have their values in `others`."""
        if not isinstance(given, Mapping):
            return self._vector(given, key)
        self.require_names(given, key)
        parts = self.unpack(others)
        for name, value in given.items():
            parts[name] = _real(value, f"{key}.{name}")
            self.require_shape(name, parts[name].shape, key)
        return np.concatenate([np.ravel(part) for part in parts.values()])

    def unpack(self, vector: ArrayLike) -> dict[str, Any]:
        ends = np.cumsum([math.prod(shape) for shape in self.shapes.values()])
        parts = np.split(self._vector(vector, "vector"), ends[:-1])
        return {
            name: part.reshape(shape) if shape else float(part[0])
            for (name, shape), part in zip(self.shapes.items(), parts, strict=True)
        }

    def require_names(self, given: Mapping[str, Any], key: str) -> None:
        for name in given:
            if name not in self.shapes:
                raise BadInputError(f"{key}: {name!r} is not an unknown; they are {self}")

    def require_shape(self, name: str, shape: tuple[int, ...], key: str) -> None:
        if shape != self.shapes[name]:
            raise BadInputError(f"{key}.{name} has the shape {shape}; give {self.shapes[name]}")

    def _vector(self, given: ArrayLike, key: str) -> NDArray[np.float64]:
        values = _real(given, key)
        # Any other shape of this size, such as a transpose, would put samples in wrong places.
        if values.shape != (self.size,) and [values.shape] != list(self.shapes.values()):
            raise BadInputError(
                f"the {key} has the shape {values.shape}; give a vector of {self.size} values,"
                f" for {self}"
            )
        return values.ravel()

    def __str__(self) -> str:
        return ", ".join(
            f"{name} {shape}" if shape else name for name, shape in self.shapes.items()
        )


def _real(given: ArrayLike, key: str) -> NDArray[np.float64]:
    dimension = getattr(given, "ndim", 0)
    labelled = _labels.oriented(given, key, dimension) if dimension in (2, 3) else None
    values = numbers(labelled.values if labelled else given, key)
    if np.iscomplexobj(values):
        raise BadInputError(f"{key}: the values are complex, and unknowns are real")
    return values
