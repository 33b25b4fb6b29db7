"""Building a problem, and solving with what was built."""

import json
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pyspark.sql import SparkSession

from hps import _display
from hps._bridge import Bridge, Handle
from hps._encoding import encode, frozen
from hps._errors import BadInputError, warn
from hps._field import BuiltMesh, DiscreteField, Solution
from hps._problem import Location, Problem, location
from hps._scratch import Scratch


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
        changes = encode(problem._changes, scratch)
        folder = None if store is None else location(store)
        handle = Handle(bridge.call("build", problem._file, changes, folder, scratch.path))
    facts = bridge.describe("describeSolver", handle.java, changes)
    warn(facts["warnings"])
    return Solver(BuiltMesh(bridge, handle, facts), problem)


class Plan(dict[str, Any]):
    """A problem's predicted cost, with the keys of `hps plan --json`. It prints as a table."""

    __module__ = "hps"

    def __init__(self, figures: str, table: str) -> None:
        super().__init__(json.loads(figures))
        self._table = table

    def __repr__(self) -> str:
        return self._table


def plan(
    problem: Problem | Mapping[str, Any] | Location,
    spark: SparkSession | None = None,
    conf: Mapping[str, Any] | None = None,
) -> Plan:
    """Checks a problem and predicts its cost. One that cannot fit is refused, as by `build`.

    The plan is for the session's executors, or for those that the Spark settings `conf` ask for.
    """
    problem = Problem(problem)
    settings = None if conf is None else json.dumps(dict(conf))
    with Scratch() as scratch:
        changes = encode(problem._changes, scratch)
        texts = Bridge(spark).call("plan", problem._file, changes, settings, scratch.path)
    result = Plan(*json.loads(texts))
    warn(result["warnings"])
    return result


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

    def __init__(self, mesh: BuiltMesh, problem: Problem) -> None:
        self._mesh = mesh
        self._bridge, self._handle, self._facts = mesh.bridge, mesh.handle, mesh.facts
        self._problem = problem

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
        keep: bool | None = None,
    ) -> Solution:
        """Solves the built problem, with these of its keys changed for this solve only.

        `sources`, `load` and `exact` replace the problem's own, and None removes them. The others
        replace the entries that they name. The load may be a field, such as `u / dt + "x"`. A
        change to the operator, such as a side's kind, is refused.

        `keep` says whether the solutions stay on the executors, or are solved again for each
        reading. By default they stay if they fit in memory.
        """
        # Holding the field keeps it open during the call.
        field = load if isinstance(load, DiscreteField) else None
        load = field._term if field else load
        changes = {"sources": sources, "load": load, "exact": exact}
        entries = {"boundary": boundary, "define": define, "grids": grids, "sweep": sweep}
        sections = {key: value for key, value in changes.items() if value is not ...}
        sections |= {key: value for key, value in entries.items() if value is not None}
        storage = "AUTO" if keep is None else "KEEP" if keep else "RECOMPUTE"
        with Scratch() as scratch:
            text = encode([frozen(sections)] if sections else [], scratch)
            arguments = text, field and field._without_term(), storage, scratch.path
            java = self._bridge.call("solve", self._mesh.solver(), *arguments)
        return Solution(self._mesh, Handle(java))

    def field(self, value: Any) -> DiscreteField:
        """A number, a formula or an array as a field on this mesh."""
        return self._mesh.field(value)

    def save(self, store: Location) -> None:
        """Writes the operators to a folder or Hadoop URI, for `build(problem, store=...)`."""
        self._bridge.call("save", self._mesh.solver(), location(store))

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
            size = self._bridge.call(method, self._mesh.solver(), *arguments, scratch.path)
            nodes, entries = np.split(scratch.reply(), [5 * size])
        nodes = nodes.reshape(5, size)
        columns = entries if entries.size == size**2 else entries.view(complex)
        return BoundaryMap(columns.reshape(size, size).T, nodes[:2].T, nodes[2:4].T, nodes[4])

    def close(self) -> None:
        """Frees the operators and every field that came from them."""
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
