"""Times one peer's build and solve on the variable medium, after a warm-up, and prints JSON."""

import importlib
import json
import sys
import time
from collections.abc import Callable
from typing import Any

Result = tuple[int, float, float]

JAXHPS_BATCH = 256


def medium(x: Any, y: Any, k: float, library: Any) -> tuple[Any, Any]:
    """The squared wavenumber and the solution, in the functions of an array or form library."""
    sin, cos = library.sin, library.cos
    sinh, cosh = library.sinh(3 * y), library.cosh(3 * y)
    a, b = x + sin(3 * x) * cosh / 100, y + cos(3 * x) * sinh / 100
    along, across = 1 + 0.03 * cos(3 * x) * cosh, 0.03 * sin(3 * x) * sinh
    solution = sin(k * (5 * a - 12 * b) / 13) + cos(k * (3 * a + 4 * b) / 5)
    return k * k * (along * along + across * across), solution


def jaxhps(leaves: int, order: int, k: float) -> Result:
    """A smaller run first compiles the kernels for the leaves and the lower merges."""
    peer: Any = importlib.import_module("jaxhps")
    jnp: Any = importlib.import_module("jax.numpy")
    # Its batch of leaves is fixed for an 80 GB GPU, and fills 24 GiB from 64 x 64 leaves on.
    builder: Any = importlib.import_module("jaxhps._build_solver")
    builder.local_solve_chunksize_2D = lambda *_: JAXHPS_BATCH
    for count in (min(leaves, 32), leaves):
        root = peer.DiscretizationNode2D(xmin=-0.5, xmax=0.5, ymin=-0.5, ymax=0.5)
        domain = peer.Domain(p=order + 2, q=order, root=root, L=count.bit_length() - 1)
        inside, edge = domain.interior_points, domain.boundary_points
        start = time.perf_counter()
        squared, exact = medium(inside[..., 0], inside[..., 1], k, jnp)
        ones = jnp.ones_like(squared)
        problem = peer.PDEProblem(
            domain,
            source=0 * ones,
            D_xx_coefficients=ones,
            D_yy_coefficients=ones,
            I_coefficients=squared,
        )
        peer.build_solver(problem)
        u = peer.solve(
            problem, medium(edge[..., 0], edge[..., 1], k, jnp)[1]
        ).block_until_ready()
        seconds = time.perf_counter() - start
        error = float(jnp.abs(u - exact).max() / jnp.abs(exact).max())
        del problem, u
    return (leaves * order) ** 2, seconds, error


def ngsolve(leaves: int, order: int, k: float) -> Result:
    """Quadrilaterals of one order, statically condensed, with the built-in sparse LDL'."""
    ng: Any = importlib.import_module("ngsolve")
    meshes: Any = importlib.import_module("ngsolve.meshes")
    numpy: Any = importlib.import_module("numpy")
    for count in (4, leaves):
        mesh = meshes.MakeStructured2DMesh(
            quads=True, nx=count, ny=count, mapping=lambda x, y: (x - 0.5, y - 0.5)
        )
        with ng.TaskManager():
            start = time.perf_counter()
            squared, exact = medium(ng.x, ng.y, k, ng)
            space = ng.H1(mesh, order=order, dirichlet=".*")
            trial, test = space.TnT()
            form = ng.BilinearForm(space, symmetric=True, condense=True)
            form += (
                ng.grad(trial) * ng.grad(test) - squared.Compile() * trial * test
            ) * ng.dx
            form.Assemble()
            u = ng.GridFunction(space)
            u.Set(exact, ng.BND, bonus_intorder=4)
            inverse = form.mat.Inverse(space.FreeDofs(True), inverse="sparsecholesky")
            residual = (-form.mat * u.vec).Evaluate()
            u.vec.data += inverse * residual
            u.vec.data += (form.harmonic_extension * u.vec).Evaluate()
            seconds = time.perf_counter() - start
    x, y = numpy.random.default_rng(1).uniform(-0.5, 0.5, (2, 20000))
    truth = medium(x, y, k, numpy)[1]
    return (
        space.ndof,
        seconds,
        float(abs(u(mesh(x, y))[:, 0] - truth).max() / abs(truth).max()),
    )


PEERS: dict[str, Callable[[int, int, float], Result]] = {
    "jaxhps": jaxhps,
    "ngsolve": ngsolve,
}

if __name__ == "__main__":
    result = PEERS[sys.argv[1]](int(sys.argv[2]), int(sys.argv[3]), float(sys.argv[4]))
    print(json.dumps(dict(zip(("unknowns", "seconds", "error"), result))))
