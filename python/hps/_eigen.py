"""Eigenvalues and modes."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pyspark.sql import SparkSession

from hps._bridge import Bridge, Handle
from hps._errors import BadInputError, warn
from hps._field import DiscreteField
from hps._mesh import BuiltMesh
from hps._problem import Location, Problem
from hps._scratch import Scratch
from hps._solver import Solver
from hps._submission import encoded


@dataclass(frozen=True, eq=False)
class Eigenmodes:
    """Eigenvalues by rising real part, their estimated relative errors, and a mode for each.

    `values` is real unless one of them is not. Each case of `modes` is a mode, with the integral
    of |w| |u|^2 equal to 1. `solver` has their mesh, and does not solve. Close this, or use it in
    `with`, to free the modes.
    """

    __module__ = "hps"

    values: NDArray[Any]
    error_estimates: NDArray[np.float64]
    modes: DiscreteField
    solver: Solver
    warnings: list[str]

    def close(self) -> None:
        """Frees the modes and every field that came from them."""
        self.solver.close()

    def __enter__(self) -> "Eigenmodes":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


@dataclass(frozen=True, eq=False)
class Spectra:
    """Eigenvalues and their estimated relative errors, with a row for each swept value."""

    __module__ = "hps"

    values: NDArray[Any]
    error_estimates: NDArray[np.float64]
    warnings: list[str]


def eigen(
    problem: Problem | Mapping[str, Any] | Location, spark: SparkSession | None = None
) -> Eigenmodes:
    """Finds the eigenvalues and modes that a problem's `eigen` section asks for.

    They are those of A u = lambda w u, with the boundary conditions made homogeneous.
    """
    problem = Problem(problem)
    bridge = Bridge(spark)
    with Scratch() as scratch:
        changes, doubts = encoded(problem, bridge, scratch)
        found = bridge.call("eigen", problem._file, changes, scratch.path)
        handle = Handle(found.solver())
        values, errors = _split(scratch.reply().reshape(-1, 3))
    facts = bridge.describe("describeSolver", handle.java, changes)
    mesh = BuiltMesh(bridge, handle, facts)
    warnings = list(dict.fromkeys([*facts["warnings"], *found.warnings()]))
    warn(warnings)
    modes = DiscreteField(mesh, Handle(found.modes()))
    return Eigenmodes(values, errors, modes, Solver(mesh, problem, doubts), warnings + doubts)


def eigenvalues(
    problem: Problem | Mapping[str, Any] | Location, spark: SparkSession | None = None
) -> Spectra:
    """As `eigen` for each swept value, without the modes."""
    problem = Problem(problem)
    bridge = Bridge(spark)
    with Scratch() as scratch:
        changes, doubts = encoded(problem, bridge, scratch)
        reply = bridge.call("eigenvalues", problem._file, changes, scratch.path)
        lengths, warnings = json.loads(reply)
        if len(set(lengths)) > 1:
            raise BadInputError("eigen.count: an array needs one count for all swept values")
        values, errors = _split(scratch.reply().reshape(len(lengths), -1, 3))
    warn(warnings)
    return Spectra(values, errors, warnings + doubts)


def _split(table: NDArray[np.float64]) -> tuple[NDArray[Any], NDArray[np.float64]]:
    re, im, errors = np.moveaxis(table, -1, 0)
    return re + 1j * im if im.any() else re.copy(), errors.copy()
