"""Building a problem, and solving with what was built."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pyspark.sql import SparkSession

from hps import _display
from hps._bridge import Bridge, Handle
from hps._edits import Edits, edited, encode, unmentioned
from hps._errors import BadInputError, HpsError, warn
from hps._problem import Location, Problem, location
from hps._scratch import Scratch
from hps._solution import Load, Solution


def build(
    problem: Problem | Mapping[str, Any] | Location,
    spark: SparkSession | None = None,
    store: Location | None = None,
) -> "Solver":
    """Checks a problem, builds its operators and caches them on the executors.

    Without `spark`, it joins the running session or starts a local one. With `store`, a folder or
    Hadoop URI, it opens the operators kept there, and builds and adds whatever is missing.
    """
    problem = Problem(problem)
    bridge = Bridge(spark)
    with Scratch() as scratch:
        edits = encode(problem._edits, scratch)
        folder = None if store is None else location(store)
        handle = Handle(bridge.call("build", problem._file, edits, folder, scratch.path))
    return Solver(bridge, handle, problem)


@dataclass(frozen=True, eq=False)
class BoundaryMap:
    """A matrix (n, n) on data at the boundary's Gauss nodes, which come in no special order.

    `points` and the outward `normals` have the shape (n, 2); `weights` integrate along the boundary.
    """

    matrix: NDArray[Any]
    points: NDArray[np.float64]
    normals: NDArray[np.float64]
    weights: NDArray[np.float64]


class Solver:
    """A built operator, from `build`, which solves for any sources, loads and boundary data.

    Several threads may use it at once. Close it, or use it in `with`, to free its storage.
    """

    __module__ = "hps"

    def __init__(self, bridge: Bridge, handle: Handle, problem: Problem) -> None:
        self._bridge = bridge
        self._handle = handle
        self._problem = problem
        self._facts = bridge.describe("describeSolver", handle.java)
        self._uses: dict[str, bool] = {}
        warn(self._facts["warnings"] + self._unused(problem._edits))

    @property
    def problem(self) -> Problem:
        """The problem that was built."""
        return self._problem

    @property
    def unknowns(self) -> int:
        """The leaves times the square of the order."""
        return int(self._facts["unknowns"])

    @property
    def leaves(self) -> int:
        """The number of leaves, with those in absorbing layers."""
        return int(self._facts["leaves"])

    @property
    def maps(self) -> str:
        """The kind of boundary maps that were built: "dtn" or "iti"."""
        return str(self._facts["maps"])

    @property
    def operator_bytes(self) -> int:
        """The size of the cached operators."""
        return int(self._facts["bytes"])

    def solve(
        self,
        *,
        sources: Any = ...,
        load: Any = ...,
        boundary: Mapping[str, Any] | None = None,
        define: Mapping[str, Any] | None = None,
        grids: Mapping[str, Any] | None = None,
        sweep: Mapping[str, Any] | None = None,
        exact: Any = ...,
    ) -> Solution:
        """Solves the built problem, with these of its keys changed for this solve only.

        `sources`, `load` and `exact` replace the problem's own, and None removes them. The others
        replace the entries that they name. The load may be `a * u` or `a * u + field`, where u is
        an earlier solution. A change to the operator, such as a side's kind, is refused.
        """
        factor, earlier = 0.0, None
        if isinstance(load, Solution | Load):
            term = 1 * load
            factor, earlier, load = term._factor, term._solution._open(), term._rest
        changes = {"sources": sources, "load": load, "exact": exact}
        entries = {"boundary": boundary, "define": define, "grids": grids, "sweep": sweep}
        sections = {key: value for key, value in changes.items() if value is not ...}
        sections |= {key: value for key, value in entries.items() if value is not None}
        edits = edited({}, sections)
        if faults := self._unused(edits):
            raise BadInputError(faults[0])
        with Scratch() as scratch:
            text = encode(edits, scratch)
            java = self._bridge.call("solve", self._open(), text, factor, earlier, scratch.path)
        return Solution(self, Handle(java))

    def _unused(self, edits: Edits) -> list[str]:
        """A misspelt name would silently leave the problem as it was."""
        keys = unmentioned(edits)
        for key in set(keys) - set(self._uses):
            self._uses[key] = self._bridge.call("uses", self._open(), key.partition(".")[2])
        fault = "no formula uses this name; check its spelling, or leave it out"
        return [f"{key}: {fault}" for key in keys if not self._uses[key]]

    def save(self, store: Location) -> None:
        """Writes the operators to a folder or Hadoop URI, for `build(problem, store=...)`."""
        self._bridge.call("save", self._open(), location(store))

    def dirichlet_to_neumann(self) -> BoundaryMap:
        """The domain's map from u to du/dn, whatever conditions the problem gives.

        It takes a build of its own, and raises NoSolutionError at a Dirichlet eigenvalue.
        """
        return self._boundary_map("dirichletToNeumann")

    def impedance_map(self, eta: float) -> BoundaryMap:
        """The domain's map from du/dn + i eta u to du/dn - i eta u. It takes a build of its own."""
        if np.iscomplexobj(eta):
            raise BadInputError(f"eta is {eta}; give a real number, such as the wavenumber")
        return self._boundary_map("impedanceMap", float(eta))

    def _boundary_map(self, method: str, *arguments: float) -> BoundaryMap:
        with Scratch() as scratch:
            size = self._bridge.call(method, self._open(), *arguments, scratch.path)
            nodes, entries = np.split(scratch.reply(), [5 * size])
        nodes = nodes.reshape(5, size)
        columns = entries if entries.size == size**2 else entries.view(complex)
        return BoundaryMap(columns.reshape(size, size).T, nodes[:2].T, nodes[2:4].T, nodes[4])

    def _open(self) -> Any:
        if self._handle.closed:
            raise HpsError("this solver is closed; build a new one")
        return self._handle.java

    def close(self) -> None:
        """Frees the operators and every solution that came from them."""
        self._handle.close()

    def __enter__(self) -> "Solver":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _summary(self) -> dict[str, str]:
        size = self.operator_bytes
        storage = f"{size / 1e6:,.1f} MB" if size >= 1e6 else f"{size / 1e3:.0f} kB"
        return {
            "unknowns": f"{self.unknowns:,}",
            "leaves": f"{self.leaves:,}",
            "maps": self.maps,
            "storage": "closed" if self._handle.closed else storage,
        }

    def __repr__(self) -> str:
        return _display.text("Solver", self._summary())

    def _repr_html_(self) -> str:
        return _display.html("Solver", self._summary())
