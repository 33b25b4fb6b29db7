"""Times the first 100 Dirichlet eigenvalues of the L shape, and prints JSON.

The error is the largest relative one among the eigenvalues that are known: the first five, from
Trefethen and Betcke, and those that the L shares with the unit square. With --against, it is over
all of them, against the values that --save wrote in a more accurate run.
"""

import argparse
import importlib
import json
import math
import os
import time
from typing import Any, NamedTuple

COUNT = 100
FIRST = [
    9.63972384402194,
    15.197251926454,
    2 * math.pi**2,
    29.521481114145,
    31.912635957138,
]


class Spectrum(NamedTuple):
    """The seconds run from the geometry to the eigenvalues, and include the meshing."""

    values: list[float]
    unknowns: int
    seconds: float


def known_error(values: list[float]) -> float:
    square = (math.pi**2 * (m * m + n * n) for m in range(1, 13) for n in range(1, 13))
    errors = [
        min(abs(v / own - 1) for v in values) for own in square if own < values[-1]
    ]
    return max(*errors, relative_error(values[: len(FIRST)], FIRST))


def relative_error(values: list[float], exact: list[float]) -> float:
    return max(abs(v / own - 1) for v, own in zip(values, exact, strict=True))


def ngsolve_mesh(maxh: float, levels: int, grading: float) -> Any:
    """Triangles, with layers of geometrically shrinking elements at the inner corner."""
    ng: Any = importlib.import_module("ngsolve")
    geometry = importlib.import_module("netgen.geom2d").SplineGeometry()
    corners = [(0, 0), (0, 1), (-1, 1), (-1, -1), (1, -1), (1, 0)]
    ids = [geometry.AppendPoint(*at, hpref=int(at == (0, 0))) for at in corners]
    for start, end in zip(ids, ids[1:] + ids[:1], strict=True):
        geometry.Append(["line", start, end], bc="wall")
    mesh = ng.Mesh(geometry.GenerateMesh(maxh=maxh))
    mesh.RefineHP(levels, grading)
    return mesh


def ngsolve(order: int, maxh: float, levels: int, grading: float) -> Spectrum:
    """ARPACK's Lanczos iteration with shift and invert, on the built-in sparse Cholesky factors."""
    # NGSolve's own threads fill the cores.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    ng: Any = importlib.import_module("ngsolve")
    linalg: Any = importlib.import_module("scipy.sparse.linalg")
    ng.SetHeapSize(200_000_000)
    with ng.TaskManager():
        start = time.perf_counter()
        space = ng.H1(
            ngsolve_mesh(maxh, levels, grading), order=order, dirichlet="wall"
        )
        trial, test = space.TnT()
        stiffness = (
            ng.BilinearForm(ng.grad(trial) * ng.grad(test) * ng.dx, symmetric=True)
            .Assemble()
            .mat
        )
        mass = ng.BilinearForm(trial * test * ng.dx, symmetric=True).Assemble().mat
        inverse = stiffness.Inverse(space.FreeDofs(), inverse="sparsecholesky")
        given, result = mass.CreateColVector(), mass.CreateColVector()

        def operator(matrix: Any) -> Any:
            def apply(vector: Any) -> Any:
                given.FV().NumPy()[:] = vector
                result.data = matrix * given
                return result.FV().NumPy().copy()

            return linalg.LinearOperator((space.ndof, space.ndof), apply, dtype=float)

        # An eigenvalue's error is about the square of the residual that tol bounds.
        values, _ = linalg.eigsh(
            operator(stiffness),
            COUNT,
            operator(mass),
            sigma=0,
            OPinv=operator(inverse),
            tol=1e-6,
        )
        end = time.perf_counter()
    return Spectrum(sorted(map(float, values)), space.ndof, end - start)


def hps(order: int, leaves: int, levels: int, tolerance: float | None) -> Spectrum:
    """On a given mesh and without an estimate, as NGSolve; or with both found from a tolerance."""
    package: Any = importlib.import_module("hps")
    graded = {"leaves": leaves, "refine": [{"at": [0, 0], "levels": levels}]}
    problem = package.Problem(
        domain={"x": [-1, 1], "y": [-1, 1], "remove": [{"x": [0, 1], "y": [0, 1]}]},
        mesh={"order": order} | ({"tolerance": tolerance} if tolerance else graded),
        equation={"c11": 1, "c22": 1},
        boundary={"all": {"dirichlet": 0}},
        solver={"estimate": False},
        eigen={"count": COUNT},
    )
    start = time.perf_counter()
    with package.eigen(problem) as found:
        seconds = time.perf_counter() - start
        return Spectrum(found.values.tolist(), found.solver.unknowns, seconds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("solver", choices=["hps", "ngsolve"])
    parser.add_argument("--order", type=int, default=12)
    parser.add_argument("--levels", type=int, help="toward the corner")
    parser.add_argument("--leaves", type=int, default=8, help="hps's, along each axis")
    parser.add_argument("--tolerance", type=float, help="for hps to find its mesh")
    parser.add_argument(
        "--maxh", type=float, default=0.27, help="NGSolve's element size"
    )
    parser.add_argument(
        "--grading", type=float, default=0.25, help="of NGSolve's layers"
    )
    parser.add_argument("--runs", type=int, default=2, help="in one process")
    parser.add_argument("--save", help="a file for the eigenvalues")
    parser.add_argument("--against", help="a file that --save wrote")
    given = parser.parse_args()
    for _ in range(given.runs):
        if given.solver == "hps":
            run = hps(given.order, given.leaves, given.levels or 15, given.tolerance)
        else:
            run = ngsolve(given.order, given.maxh, given.levels or 8, given.grading)
        error = known_error(run.values)
        if given.against:
            with open(given.against, encoding="ascii") as file:
                error = max(error, relative_error(run.values, json.load(file)))
        figures = {"unknowns": run.unknowns, "seconds": run.seconds, "error": error}
        print(json.dumps({"solver": given.solver} | figures), flush=True)
        if given.save:
            with open(given.save, "w", encoding="ascii") as file:
                json.dump(run.values, file)


if __name__ == "__main__":
    main()
