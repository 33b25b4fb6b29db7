"""Times the scattering of exp(ikx) by a penetrable unit disc, and prints JSON.

The density is constant. The error is that of the total field at fixed points, against the Mie
series, over the field's largest value there.
"""

import argparse
import importlib
import json
import math
import os
import time
from typing import Any, NamedTuple
from unittest import mock

numpy: Any = importlib.import_module("numpy")
special: Any = importlib.import_module("scipy.special")

INDEX = 1.5
# All the points lie within this radius, so an absorbing layer may start there.
REACH = 1.1
# The PML's thickness in elements, and the exponent by which it damps a radial wave each way. At
# 50 wavelengths, the series for the truncated layer differs from the Mie series by 1e-9.
PML_ELEMENTS = 4
PML_DAMPING = 18


class Run(NamedTuple):
    """One solution. The seconds run from the geometry to the values, and include the meshing."""

    values: Any
    unknowns: int
    seconds: float


def points(count: int = 200) -> tuple[Any, Any]:
    """A sunflower spiral, which covers the radius REACH evenly and favours no mesh."""
    j = numpy.arange(count)
    radius = REACH * numpy.sqrt((j + 0.5) / count)
    angle = j * math.pi * (3 - math.sqrt(5))
    return radius * numpy.cos(angle), radius * numpy.sin(angle)


def mie(k: float, x: Any, y: Any) -> Any:
    """The total field, with the time factor exp(-iwt)."""
    # Orders beyond k hardly reach the disc: they decay over a few times the cube root of k.
    m = numpy.arange(int(k + 12 * k ** (1 / 3) + 10))[:, None]
    inner, inner_slope = special.jv(m, INDEX * k), INDEX * special.jvp(m, INDEX * k)
    determinant = inner * special.h1vp(m, k) - inner_slope * special.hankel1(m, k)
    transmitted = 2j / (math.pi * k) / determinant
    scattered = (
        inner_slope * special.jv(m, k) - inner * special.jvp(m, k)
    ) / determinant
    r = numpy.hypot(x, y)
    angular = (
        numpy.where(m == 0, 1, 2) * 1j ** (m % 4) * numpy.cos(m * numpy.arctan2(y, x))
    )
    inside = transmitted * special.jv(m, INDEX * k * r)
    outside = scattered * special.hankel1(m, k * numpy.maximum(r, 1))
    return numpy.where(
        r < 1,
        (angular * inside).sum(axis=0),
        (angular * outside).sum(axis=0) + numpy.exp(1j * k * x),
    )


def error(k: float, values: Any) -> float:
    """The relative error of the total field at points()."""
    exact = mie(k, *points())
    return float(abs(values - exact).max() / abs(exact).max())


def import_ngsolve() -> Any:
    """Its own threads fill the cores. With OpenBLAS's as well, order 14 assembles far slower."""
    with mock.patch.dict(os.environ, OPENBLAS_NUM_THREADS="1"):
        return importlib.import_module("ngsolve")


def ngsolve_mesh(order: int, maxh: float) -> Any:
    """Curved triangles in the disc, where they are smaller by its index, the air and the PML."""
    ng = import_ngsolve()
    occ: Any = importlib.import_module("netgen.occ")
    radii = (1, REACH, REACH + PML_ELEMENTS * maxh)
    disc, near, whole = (occ.Circle((0, 0), radius).Face() for radius in radii)
    whole.edges.name = "outer"
    air, pml = near - disc, whole - near
    disc.name, air.name, pml.name = "disc", "air", "pml"
    disc.maxh = maxh / INDEX
    geometry = occ.OCCGeometry(occ.Glue([disc, air, pml]), dim=2)
    return ng.Mesh(geometry.GenerateMesh(maxh=maxh)).Curve(order)


def ngsolve_form(space: Any, k: float, thickness: float) -> Any:
    """The Helmholtz form. The PML is written out, so that the other elements' matrices are real."""
    ng = import_ngsolve()
    position = ng.CF((ng.x, ng.y))
    r = ng.Norm(position)
    radial = 1 + 1j * PML_DAMPING / (k * thickness)
    angular = (REACH + radial * (r - REACH)) / r
    outward = ng.OuterProduct(position, position) / (r * r)
    tensor = angular / radial * outward + radial / angular * (ng.Id(2) - outward)

    trial, test = space.TnT()
    stiffness, mass = ng.grad(trial) * ng.grad(test), k * k * trial * test
    stretched = tensor * ng.grad(trial) * ng.grad(test) - radial * angular * mass
    form = ng.BilinearForm(space, symmetric=True, condense=True)
    form += (stiffness - INDEX**2 * mass) * ng.dx("disc")
    form += (stiffness - mass) * ng.dx("air")
    form += stretched * ng.dx("pml")
    return form


def ngsolve(k: float, order: int, maxh: float) -> Run:
    """Solves for the scattered field, statically condensed, with the built-in sparse LDL'."""
    ng = import_ngsolve()
    ng.SetHeapSize(200_000_000)
    with ng.TaskManager():
        start = time.perf_counter()
        mesh = ngsolve_mesh(order, maxh)

        space = ng.H1(mesh, order=order, complex=True, dirichlet="outer")
        form = ngsolve_form(space, k, PML_ELEMENTS * maxh).Assemble()
        incident = ng.exp(1j * k * ng.x)
        source = k * k * (INDEX**2 - 1) * incident * space.TestFunction()
        load = ng.LinearForm(source * ng.dx("disc")).Assemble().vec
        inverse = form.mat.Inverse(space.FreeDofs(True), inverse="sparsecholesky")

        u = ng.GridFunction(space)
        load.data += (form.harmonic_extension_trans * load).Evaluate()
        u.vec.data = inverse * load
        u.vec.data += (form.harmonic_extension * u.vec).Evaluate()
        u.vec.data += form.inner_solve * load
        values = (u + incident)(mesh(*points()))[:, 0]
        end = time.perf_counter()
    return Run(values, space.ndof, end - start)


def hps(k: float, order: int, points_per_wavelength: float) -> Run:
    """With default settings, so the time includes the error estimate."""
    package: Any = importlib.import_module("hps")
    problem = package.Problem(
        shapes={"disc": {"circle": {"center": [0, 0], "radius": 1}}},
        domain={"x": [-REACH, REACH], "y": [-REACH, REACH]},
        mesh={"order": order, "points_per_wavelength": points_per_wavelength},
        define={"k": k},
        equation={
            "helmholtz": {
                "wavenumber": f"k*if(disc, {INDEX}, 1)",
                "background": "k",
                "incident": "exp(i*k*x)",
            }
        },
        boundary={"all": "absorbing"},
    )
    start = time.perf_counter()
    with package.build(problem) as solver:
        values = solver.solve().at(numpy.column_stack(points()))[0]
        return Run(values, solver.unknowns, time.perf_counter() - start)


def report(solver: str, k: float, run: Run) -> None:
    figures = {
        "solver": solver,
        "unknowns": run.unknowns,
        "seconds": run.seconds,
        "error": error(k, run.values),
    }
    print(json.dumps(figures), flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("solver", choices=["hps", "ngsolve"])
    parser.add_argument(
        "--k", type=float, default=50 * math.pi, help="pi times the wavelengths across"
    )
    parser.add_argument("--order", type=int, help="24 for hps and 12 for NGSolve")
    parser.add_argument(
        "--points", type=float, default=7.2, help="hps's points per wavelength"
    )
    parser.add_argument(
        "--maxh",
        type=float,
        default=0.75,
        help="the size of NGSolve's elements, in wavelengths",
    )
    parser.add_argument("--runs", type=int, default=4, help="in one process")
    options = parser.parse_args()
    k = options.k
    for _ in range(options.runs):
        if options.solver == "hps":
            run = hps(k, options.order or 24, options.points)
        else:
            run = ngsolve(k, options.order or 12, options.maxh * 2 * math.pi / k)
        report(options.solver, k, run)


if __name__ == "__main__":
    main()
