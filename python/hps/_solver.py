"""Building a problem, and solving with what was built."""

import itertools
import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray
from pyspark.sql import SparkSession

from hps import _cases, _display, _plot
from hps._box import Extent
from hps._bridge import Bridge, Handle
from hps._encoding import Encoder
from hps._errors import BadInputError, warn
from hps._field import DiscreteField, field_on
from hps._grid import lattice
from hps._mesh import BuiltMesh
from hps._operator import GridOperator
from hps._problem import Location, Problem, location
from hps._scratch import Scratch
from hps._solution import Solution
from hps._submission import encoded
from hps._values import Sections, decided, frozen, stack

if TYPE_CHECKING:
    from matplotlib.axes import Axes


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
        changes, doubts = encoded(problem, bridge, scratch)
        folder = None if store is None else location(store)
        handle = Handle(bridge.call("build", problem._file, changes, folder, scratch.path))
    return _solver(bridge, handle, problem, changes, doubts)


def _solver(
    bridge: Bridge, handle: Handle, problem: Problem, changes: str, doubts: list[str]
) -> "Solver":
    facts = bridge.describe("describeSolver", handle.java, changes)
    warn(facts["warnings"])
    return Solver(BuiltMesh(bridge, handle, facts), problem, doubts)


def solve_each(
    problem: Problem | Mapping[str, Any] | Location, *names: str, spark: SparkSession | None = None
) -> Iterator[Solution]:
    """Builds and solves for each swept value, as frequencies need, and yields them in order.

    Without names, it takes every combination of the sweeps that were given in Python. Sweeps that
    are not named stay cases of each solution. A build is freed with its solution. The next few
    values are solved ahead, side by side, as far as the memory allows.
    """
    each = Problem(problem)
    each._changes = _cases.with_frequencies_swept(each._changes)
    swept = _cases.sweeps(each._changes)
    chosen = {name: swept.get(name) or [] for name in names or swept}
    if not chosen or not all(chosen.values()):
        name = next((name for name in chosen if not chosen[name]), "NAME")
        raise BadInputError(
            f"solve_each needs the values to sweep; give Problem(problem, sweep={{{name!r}: [...]}})"
        )
    singles = (
        {name: [value] for name, value in zip(chosen, values, strict=True)}
        for values in itertools.product(*chosen.values())
    )
    return _solutions([Problem(each, sweep=single) for single in singles], spark)


def _solutions(problems: list[Problem], spark: SparkSession | None) -> Iterator[Solution]:
    bridge = Bridge(spark)
    with Scratch() as scratch:
        encoders: dict[Extent, Encoder] = {}
        each = [encoded(problem, bridge, scratch, encoders) for problem in problems]
        texts = ",".join(changes for changes, _ in each)
        sweep = Handle(bridge.call("solveEach", problems[0]._file, f"[{texts}]", scratch.path))

        # A function, so that this frame does not keep the last build alive during the next.
        def take(problem: Problem, changes: str, doubts: list[str]) -> Solution:
            try:
                taken = bridge.call("nextSolution", sweep.java)
                built, solved = Handle(taken.solver()), Handle(taken.solution())
                return _solver(bridge, built, problem, changes, doubts)._solution(solved, {}, 1, [])
            except BaseException:
                sweep.close()
                raise

        for problem, (changes, doubts) in zip(problems, each, strict=True):
            yield take(problem, changes, doubts)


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
    bridge = Bridge(spark)
    with Scratch() as scratch:
        changes, doubts = encoded(problem, bridge, scratch)
        texts = bridge.call("plan", problem._file, changes, settings, scratch.path)
    result = Plan(*json.loads(texts))
    warn(result["warnings"])
    result["warnings"] += doubts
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

    def __init__(self, mesh: BuiltMesh, problem: Problem, warnings: list[str]) -> None:
        self._mesh = mesh
        self._warnings = warnings
        self._bridge, self._handle, self._facts = mesh.bridge, mesh.handle, mesh.facts
        self._problem = problem

    @property
    def problem(self) -> Problem:
        """The problem that was built."""
        return self._problem

    @property
    def unknowns(self) -> int:
        """The leaves times the square of the order, or in three dimensions its cube."""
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
        replace the entries that they name. The load may be a field, such as `u / dt + "x"`, or
        a stack: a list of loads or an array with one more axis in front. A change to the operator,
        such as a side's kind, is refused.

        `keep` says whether the solutions stay on the executors, or are solved again for each
        reading. By default they stay if they fit in memory.
        """
        # Holding the field keeps it open during the call.
        field = load if isinstance(load, DiscreteField) else None
        load = field._term if field else load
        changes = {"sources": sources, "exact": exact}
        entries = {"boundary": boundary, "define": define, "grids": grids, "sweep": sweep}
        given = {key: value for key, value in changes.items() if value is not ...}
        sections = frozen(
            given | {key: value for key, value in entries.items() if value is not None},
            self._mesh.dimension,
        )
        handle, loads, doubts = self._solve(sections, load, field, keep)
        return self._solution(handle, sections, loads, doubts)

    def _solution(
        self, handle: Handle, sections: Sections, loads: int, doubts: list[str]
    ) -> Solution:
        history = [*_cases.with_frequencies_swept(self._problem._changes), sections]
        # Without the arrays, which the solution would keep alive.
        history = decided([_cases.outline(change) for change in history], self._mesh.dimension)
        coordinates = partial(_cases.coordinates, history, self._problem._file is not None, loads)
        return Solution(self._mesh, handle, coordinates, self._warnings + doubts)

    def _solve(
        self, sections: Sections, load: Any, field: DiscreteField | None, keep: bool | None
    ) -> tuple[Handle, int, list[str]]:
        """The solution in the JVM, the number of loads, and the warnings issued for the input."""
        each = (
            [sections]
            if load is ...
            else [sections | {"load": one} for one in stack(load, self._mesh.dimension)]
        )
        storage = "AUTO" if keep is None else "KEEP" if keep else "RECOMPUTE"
        with Scratch() as scratch:
            encoder = Encoder(scratch, self._mesh.extent)
            text = encoder.encode(each)
            warn(encoder.warnings)
            arguments = text, field and field._without_term(), storage, scratch.path
            java = self._bridge.call("solve", self._mesh.solver(), *arguments)
        return Handle(java), len(each), encoder.warnings

    def as_linear_operator(self, nx: int, ny: int, nz: int | None = None) -> Any:
        """The map from a load to its solution, both on a grid, as a SciPy LinearOperator.

        A vector is a flattened array of these counts over the domain's box. Boundary values and
        sources count as zero, and so does the solution outside the domain.
        """

        def solve(loads: list[Any]) -> DiscreteField:
            handle, _, _ = self._solve({"sources": None, "exact": None}, loads, None, None)
            return DiscreteField(self._mesh, handle)

        shape = lattice((nx, ny) if nz is None else (nx, ny, nz), self._mesh.dimension)
        return GridOperator(solve, self._mesh.extent, shape).for_scipy()

    def field(self, value: Any) -> DiscreteField:
        """A number, a formula, a function or an array as a field on this mesh."""
        return field_on(self._mesh, value)

    def medium(self) -> DiscreteField:
        """The squared wavenumber if there are waves and it varies, or else a coefficient that does."""
        return DiscreteField(self._mesh, Handle(self._bridge.call("medium", self._mesh.solver())))

    def plot_medium(self, **options: Any) -> Any:
        """Draws the `medium`, with the options of `DiscreteField.plot`."""
        style: dict[str, Any] = {"label": "medium", "cmap": "viridis"}
        with self.medium() as medium:
            return medium.plot(**(style | options))

    def plot_mesh(self, ax: "Axes | None" = None, *, depth: bool = False, **options: Any) -> "Axes":
        """Draws the leaves, over whatever `ax` shows. Further options go to `Axes.plot`."""
        with Scratch() as scratch:
            self._bridge.call("leafOutlines", self._mesh.solver(), scratch.path)
            points = scratch.reply().reshape(-1, 2)
        return _plot.draw_lines(points, self._mesh.extent, depth, ax, options)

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
