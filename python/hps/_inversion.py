"""A problem's data as a function of its unknowns, for searches of hps's and of the user's own."""

from __future__ import annotations

import copy
import json
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from pyspark.sql import SparkSession

from hps import _display, _torch
from hps._bridge import Bridge, Handle
from hps._errors import BadInputError, optional, warn
from hps._grid import numbers
from hps._linearization import Linearization
from hps._problem import Location, Problem, location
from hps._scratch import Scratch
from hps._submission import encoded
from hps._unknowns import Model, Unknowns


def inversion(
    problem: Problem | Mapping[str, Any] | Location,
    spark: SparkSession | None = None,
    store: Location | None = None,
    *,
    data: ArrayLike | None = None,
    weights: ArrayLike | None = None,
) -> Inversion:
    """Reads a problem's `inversion` section and its data. It builds nothing yet.

    `data` and `weights` are as for `Inversion.with_data`. `store` keeps the starting model's
    operators, as for `build`.
    """
    if data is None and weights is not None:
        raise BadInputError("weights: give data too; for data in files, give inversion.weights")
    problem = Problem(problem)
    bridge = Bridge(spark, "InversionBridge")
    with Scratch() as scratch:
        changes, doubts = encoded(problem, Bridge(spark), scratch)
        folder = None if store is None else location(store)
        java, text = bridge.call("open", problem._file, changes, folder, scratch.path)
        opened = Inversion(bridge, java, json.loads(text), scratch.reply())
    warn(opened.warnings)
    opened.warnings += doubts
    return opened if data is None else opened.with_data(data, weights)


@dataclass(frozen=True, eq=False)
class FittedModel:
    """The end of `Inversion.fit`.

    `model` is the flat vector, and `values` has the same by name. `misfits` has an array for each
    stage, from its start to its last iterate. `error_estimate` is that of the fields.
    """

    __module__ = "hps"

    model: NDArray[np.float64]
    values: dict[str, Any]
    misfits: list[NDArray[np.float64]]
    error_estimate: float | None
    warnings: list[str]


class Inversion:
    """A problem's data at its receivers as a function of its unknowns, from `hps.inversion`.

    A model is a real vector of all the unknowns, such as `start`, or a mapping of their names to
    values. Data are complex, of `data_shape`: (cases, receivers). `receivers` has a row of
    coordinates for each. The meshes are those of the starting model, so that the misfit is smooth.

    It holds no build, and need not be closed. Only the first model that it solves for is checked
    and warned of.
    """

    __module__ = "hps"

    def __init__(
        self, bridge: Bridge, java: Any, facts: dict[str, Any], arrays: NDArray[np.float64]
    ) -> None:
        self._bridge, self._java = bridge, java
        self._unknowns = Unknowns({name: tuple(own) for name, own in facts["unknowns"].items()})
        self._checked = False
        ends = self._unknowns.size * np.arange(1, 4)
        self._start, self._lower, self._upper, points = np.split(arrays, ends)
        self.receivers: NDArray[np.float64] = points.reshape(facts["dimension"], -1).T
        self.data_shape: tuple[int, int] = facts["cases"], len(self.receivers)
        self.warnings: list[str] = facts["warnings"]

    @property
    def unknowns(self) -> dict[str, tuple[int, ...]]:
        """Each unknown's shape, in the model's order: its counts for a grid, and () for a number."""
        return dict(self._unknowns.shapes)

    @property
    def start(self) -> NDArray[np.float64]:
        """A copy of the model that the problem gives."""
        return self._start.copy()

    @property
    def bounds(self) -> Any:
        """A `scipy.optimize.Bounds`. Both bounds of a fixed entry are its start."""
        return optional("scipy.optimize").Bounds(self._lower.copy(), self._upper.copy())

    def pack(self, model: Model) -> NDArray[np.float64]:
        """The vector of some values by name. Unknowns that are left out are at their start."""
        return self._unknowns.pack(model, "model", self._start)

    def unpack(self, vector: ArrayLike) -> dict[str, Any]:
        """A model or a gradient by name: an array for each grid, and a float for each number."""
        return self._unknowns.unpack(vector)

    def with_data(self, data: ArrayLike, weights: ArrayLike | None = None) -> Inversion:
        """The same with these observed data at `output.points`. NaN marks a dead trace.

        The weights are broadcast to the data's shape.
        """
        observed = self._survey_array(data, "data").astype(complex)
        with Scratch() as scratch:
            scratch.add(observed.view(float))
            if weights is not None:
                scratch.add(self._weights(weights))
            arguments = *observed.shape, weights is not None, scratch.path
            java, text = self._bridge.call("withData", self._java, *arguments)
        other = self._with(java)
        new = [warning for warning in json.loads(text) if warning not in self.warnings]
        other.warnings += new
        warn(new)
        return other

    def meshed_for(self, model: Model) -> Inversion:
        """The same on meshes that suit another model. Its `start` stays as it is."""
        other = self._with(self._call_at("meshedFor", model))
        other._checked = False
        return other

    def at(self, model: Model) -> Linearization:
        """The data and all derivatives at a model, on one build of each operator."""
        return Linearization(self, Handle(self._call_at("at", model)))

    def data(self, model: Model) -> NDArray[np.complex128]:
        """The field at the receivers."""
        with self.at(model) as at:
            return at.data()

    def misfit_and_gradient(self, model: Model) -> tuple[float, NDArray[np.float64]]:
        """The function that `scipy.optimize.minimize` takes with `jac=True`."""
        with self.at(model) as at:
            return at.misfit_and_gradient()

    def jacobian(self, model: Model) -> Any:
        """As `Linearization.jacobian`. Its builds are freed once nothing refers to it."""
        return self.at(model).jacobian()

    def torch_data(self, model: Any) -> Any:
        """As `data`, from a PyTorch tensor or a mapping of them, to a tensor with a gradient."""
        return _torch.data(self, model)

    def fit(self, progress: Callable[[str], object] | None = print) -> FittedModel:
        """Searches as `hps invert` does, but writes no files. `progress` takes a line an iterate."""
        with Scratch() as scratch:
            facts = json.loads(self._bridge.call("fit", self._java, scratch.path, report=progress))
            model = scratch.reply()
        new = [warning for warning in facts["warnings"] if warning not in self.warnings]
        warn(new)
        misfits = [np.array(stage) for stage in facts["misfits"]]
        return FittedModel(
            model, self.unpack(model), misfits, facts.get("estimate"), self.warnings + new
        )

    def _with(self, java: Any) -> Inversion:
        other = copy.copy(self)
        other._java, other.warnings = java, list(self.warnings)
        return other

    def _call_at(self, method: str, model: Model) -> Any:
        with Scratch() as scratch:
            scratch.add(self.pack(model))
            return self._bridge.call(method, self._java, self._unknowns.size, scratch.path)

    def _survey_array(self, given: ArrayLike, key: str) -> NDArray[Any]:
        values = numbers(given, key)
        if values.shape != self.data_shape:
            raise BadInputError(
                f"the {key} have the shape {values.shape}; give {self.data_shape}, with a row for"
                " each case and a column for each receiver"
            )
        return values

    def _weights(self, given: ArrayLike) -> NDArray[np.float64]:
        values = numbers(given, "weights")
        if np.iscomplexobj(values):
            raise BadInputError("weights: they are complex; give real ones")
        with suppress(ValueError):
            values = np.broadcast_to(values, self.data_shape)
        return self._survey_array(values, "weights")

    def _summary(self) -> dict[str, str]:
        cases, receivers = self.data_shape
        return {"unknowns": str(self._unknowns), "cases": f"{cases}", "receivers": f"{receivers}"}

    def __repr__(self) -> str:
        return _display.text("Inversion", self._summary())

    def _repr_html_(self) -> str:
        return _display.html("Inversion", self._summary())
