"""Frozen values as JSON for the JVM, with their arrays in a scratch file."""

import json
import math
from typing import Any

from hps._box import Extent, axes_in_words, ranges
from hps._errors import BadInputError
from hps._functions import Function
from hps._labels import Axis
from hps._scratch import Scratch
from hps._values import PointList, Samples, field_of, frozen_value


class Encoder:
    """Places bare arrays over the domain's box, and checks or samples functions in it."""

    def __init__(self, scratch: Scratch, box: Extent) -> None:
        self._scratch = scratch
        self._box = box
        # Each load of a stack comes with the same other changes, which are written once.
        self._written: dict[object, Any] = {}
        self.warnings: list[str] = []

    def encode(self, value: Any) -> str:
        return json.dumps(value, default=self._reference)

    def _reference(self, value: Samples | PointList | Function) -> Any:
        if value not in self._written:
            self._written[value] = self._write(value)
        return self._written[value]

    def _write(self, value: Samples | PointList | Function) -> Any:
        if isinstance(value, PointList):
            count, dimension = value.rows.shape
            start = self._scratch.add(value.rows.T)
            return {"$points": {"start": start, "count": count, "dimension": dimension}}
        dimension = value.dimension if isinstance(value, Function) else value.values.ndim
        if 2 * dimension != len(self._box):
            raise BadInputError(
                f"{value.key}: this was given for a domain of {axes_in_words(dimension)}; give it"
                f" again for {axes_in_words(len(self._box) // 2)}"
            )
        return self._function(value) if isinstance(value, Function) else self._grid(value)

    def _function(self, function: Function) -> Any:
        if function.has_formula_in(self._box):
            return function.formula
        values, warning = function.sampled(self._box)
        self.warnings.append(warning)
        return field_of(values, function.key, (None,) * values.ndim)

    def _grid(self, samples: Samples) -> Any:
        shape = samples.values.shape
        axes = [
            axis or Axis(low, (high - low) / max(1, count - 1))
            for axis, (low, high), count in zip(samples.axes, ranges(self._box), shape, strict=True)
        ]
        if samples.bare and _looks_transposed(shape, self._box):
            warning = (
                f"{samples.key}: the array has the shape {shape}, whose transpose fits the domain"
                " much better. The first axis is x: give its .T, or an hps.Grid if it is right"
            )
            self.warnings += [] if warning in self.warnings else [warning]
        grid = {"name": samples.name, "start": self._scratch.add(samples.values), "shape": shape}
        grid |= {"origin": [a.origin for a in axes], "spacing": [a.spacing for a in axes]}
        return {"$grid": grid}


class DraftEncoder(Encoder):
    """For a first reading, which tells the box. What needs the box is a constant in it."""

    def _function(self, function: Function) -> Any:
        return frozen_value(function.stand_in(self._box), function.key, function.dimension)

    def _grid(self, samples: Samples) -> Any:
        if None in samples.axes:
            dimension = samples.values.ndim
            first = samples.values[(slice(1),) * dimension]
            samples = Samples(samples.key, samples.name, first, (None,) * dimension)
        return super()._grid(samples)


def needs_box(value: Any) -> bool:
    if isinstance(value, dict | list):
        return any(map(needs_box, value.values() if isinstance(value, dict) else value))
    return isinstance(value, Function) or (isinstance(value, Samples) and None in value.axes)


def _looks_transposed(shape: tuple[int, ...], box: Extent) -> bool:
    """Whether its cells are far from square, and would be near to it with the axes reversed."""
    if min(shape) < 3:
        return False
    domain = math.log((box[1] - box[0]) / (box[-1] - box[-2]))
    array = math.log((shape[0] - 1) / (shape[-1] - 1))
    as_given, swapped = abs(domain - array), abs(domain + array)
    return swapped < 0.8 and as_given > 3 * swapped + 0.2
