"""Times one peer's build and solve on the variable medium in a cube, and prints JSON.

python space_peers.py {jaxhps | ngsolve | stencil} CELLS ORDER WAVELENGTHS
"""

import importlib
import json
import math
import sys
import time
from collections.abc import Callable
from typing import Any

Result = tuple[int, float, float]


def medium(x: Any, y: Any, z: Any, k: float, library: Any) -> tuple[Any, Any, Any]:
    """The squared wavenumber, the solution and its load, as in space.py."""
    sin, cos = library.sin, library.cos
    squared = k * k * (1 + sin(3 * x + y) * cos(y - 2 * z) / 10)
    u = sin(k * (2 * x + 3 * y + 6 * z) / 7) + cos(k * (6 * x - 2 * y + 3 * z) / 7)
    return squared, u, (k * k - squared) * u


def jaxhps(leaves: int, order: int, k: float) -> Result:
    """A smaller run first compiles the kernels for the leaves and the lower merges."""
    peer: Any = importlib.import_module("jaxhps")
    jnp: Any = importlib.import_module("jax.numpy")
    for count in (2, leaves):
        root = peer.DiscretizationNode3D(xmin=0, xmax=1, ymin=0, ymax=1, zmin=0, zmax=1)
        domain = peer.Domain(p=order + 2, q=order, root=root, L=count.bit_length() - 1)
        start = time.perf_counter()
        x, y, z = jnp.moveaxis(domain.interior_points, -1, 0)
        squared, exact, load = medium(x, y, z, k, jnp)
        ones = jnp.ones_like(squared)
        problem = peer.PDEProblem(
            domain,
            source=-load,
            D_xx_coefficients=ones,
            D_yy_coefficients=ones,
            D_zz_coefficients=ones,
            I_coefficients=squared,
        )
        peer.build_solver(problem)
        x, y, z = jnp.moveaxis(domain.boundary_points, -1, 0)
        u = peer.solve(problem, medium(x, y, z, k, jnp)[1]).block_until_ready()
        seconds = time.perf_counter() - start
        error = float(jnp.abs(u - exact).max() / jnp.abs(exact).max())
        del problem, u
    return (leaves * order) ** 3, seconds, error


def ngsolve(cells: int, order: int, k: float) -> Result:
    """Hexahedra of one order, statically condensed, with the built-in sparse LDL'."""
    ng: Any = importlib.import_module("ngsolve")
    meshes: Any = importlib.import_module("ngsolve.meshes")
    np: Any = importlib.import_module("numpy")
    ng.SetHeapSize(2 * 10**8)
    mesh = meshes.MakeStructured3DMesh(hexes=True, nx=cells, ny=cells, nz=cells)
    with ng.TaskManager():
        start = time.perf_counter()
        squared, exact, load = medium(ng.x, ng.y, ng.z, k, ng)
        space = ng.H1(mesh, order=order, dirichlet=".*")
        trial, test = space.TnT()
        form = ng.BilinearForm(space, symmetric=True, condense=True)
        form += (
            ng.grad(trial) * ng.grad(test) - squared.Compile() * trial * test
        ) * ng.dx
        form.Assemble()
        right = ng.LinearForm(load.Compile() * test * ng.dx(bonus_intorder=2))
        right = right.Assemble().vec
        u = ng.GridFunction(space)
        u.Set(exact, ng.BND, bonus_intorder=4)
        inverse = form.mat.Inverse(space.FreeDofs(True), inverse="sparsecholesky")
        right.data += (form.harmonic_extension_trans * right).Evaluate()
        u.vec.data += inverse * (right - form.mat * u.vec).Evaluate()
        u.vec.data += (form.harmonic_extension * u.vec).Evaluate()
        u.vec.data += form.inner_solve * right
        seconds = time.perf_counter() - start
    x, y, z = np.random.default_rng(1).uniform(0, 1, (3, 20000))
    truth = medium(x, y, z, k, np)[1]
    error = abs(u(mesh(x, y, z))[:, 0] - truth).max() / abs(truth).max()
    return space.ndof, seconds, float(error)


def stencil(cells: int, _: int, k: float) -> Result:
    """The compact 27 points of fourth order, from the mass (1, 10, 1)/12, with MUMPS's LDL'."""
    np: Any = importlib.import_module("numpy")
    sparse: Any = importlib.import_module("scipy.sparse")
    mumps: Any = importlib.import_module("mumps")
    start = time.perf_counter()
    line = np.linspace(0, 1, cells + 1)
    x, y, z = (own.ravel() for own in np.meshgrid(line, line, line, indexing="ij"))
    squared, exact, load = medium(x, y, z, k, np)
    second = sparse.diags_array(
        [-1.0, 2.0, -1.0], offsets=[-1, 0, 1], shape=(cells + 1,) * 2
    )
    mass = sparse.eye_array(cells + 1) - second / 12

    def product(a: Any, b: Any, c: Any) -> Any:
        return sparse.kron(sparse.kron(a, b), c, "csr")

    whole_mass = product(mass, mass, mass)
    laplacian = cells**2 * (
        product(second, mass, mass)
        + product(mass, second, mass)
        + product(mass, mass, second)
    )
    matrix = laplacian - whole_mass @ sparse.diags_array(squared)
    inside = np.minimum.reduce([x, y, z, 1 - x, 1 - y, 1 - z]) > 0
    u = np.where(inside, 0, exact)
    right = (whole_mass @ load - matrix @ u)[inside]
    matrix = matrix[inside][:, inside]
    # Its symmetric part takes half the work, and is of second order only. Refinement gives the rest.
    solver = mumps.Context()
    solver.set_matrix((matrix + matrix.T) / 2, symmetric=True)
    solver.factor(ordering="auto")
    for _ in range(3):
        u[inside] += solver.solve(right - matrix @ u[inside])
    seconds = time.perf_counter() - start
    return (cells - 1) ** 3, seconds, float(abs(u - exact).max() / abs(exact).max())


PEERS: dict[str, Callable[[int, int, float], Result]] = {
    "jaxhps": jaxhps,
    "ngsolve": ngsolve,
    "stencil": stencil,
}

if __name__ == "__main__":
    wavenumber = 2 * math.pi * float(sys.argv[4])
    result = PEERS[sys.argv[1]](int(sys.argv[2]), int(sys.argv[3]), wavenumber)
    print(json.dumps(dict(zip(("unknowns", "seconds", "error"), result))))
