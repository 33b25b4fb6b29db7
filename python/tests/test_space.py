"""Problems in three dimensions."""

import math
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from numpy.testing import assert_allclose
from support import POISSON

import hps

BOX = hps.Problem(
    domain={"x": [0, 2], "y": [-1, 0], "z": [1, 4]},
    mesh={"leaves": [2, 1, 2], "order": 7},
    equation={"diffusion": 1},
    boundary={"all": {"dirichlet": "f"}},
    define={"f": 0},
)
FILE = """
domain: {x: [0, 2], y: [-1, 0], z: [1, 4]}
mesh: {leaves: [2, 1, 2], order: 7}
equation: {diffusion: 1}
boundary: {all: {dirichlet: f}}
define: {f: 0}
"""
POINTS = np.array([[0.3, -0.4, 1.5], [1.7, -0.1, 3.2], [1.1, -0.8, 2.1]])
X, Y, Z = POINTS.T
TABLE = pd.DataFrame({"depth": Z, "name": list("abc"), "y": Y, "x": X})
LINES = {"x": np.linspace(0, 2, 3), "y": np.linspace(-1, 0, 4), "z": np.linspace(1, 4, 5)}
GX, GY, GZ = np.meshgrid(*LINES.values(), indexing="ij")


def harmonic(x: Any, y: Any, z: Any) -> Any:
    return x * y * z + x + 10 * y + 100 * z


CUBE = xr.DataArray(harmonic(GX, GY, GZ), LINES)


@pytest.fixture(scope="module")
def box() -> Iterator[hps.Solver]:
    with hps.build(BOX) as built:
        yield built


@pytest.mark.parametrize(
    "field",
    [
        harmonic,
        lambda z, x, y: harmonic(x, y, z),
        lambda a, b, c: harmonic(a, b, c),
        CUBE.values,
        CUBE.rename(z="depth").T.isel(y=slice(None, None, -1)),
        hps.Grid(CUBE.values, spacing=(1, 1 / 3, 0.75), origin=(0, -1, 1)),
    ],
)
def test_functions_and_cubes_are_fields(box: hps.Solver, field: Any) -> None:
    assert_allclose(box.field(field).at(POINTS), [harmonic(X, Y, Z)], atol=1e-9)
    assert_allclose(box.solve(define={"f": field}).at(TABLE), [harmonic(X, Y, Z)], atol=1e-8)


def test_fields_with_fewer_axes_are_constant_along_the_others(box: hps.Solver) -> None:
    section = xr.DataArray(GX + 10 * GZ, LINES).isel(y=0, drop=True)
    for field in section, section.values[:, None, :], lambda x, z, k=10: x + k * z:
        assert_allclose(box.field(field).at(POINTS), [X + 10 * Z], atol=1e-10)


def test_array_on_a_side_has_two_axes(box: hps.Solver) -> None:
    cube = (1 + 2j) * CUBE.values
    sides = {"zmin": cube[:, :, 0], "ymax": cube[:, -1], "xmin": cube[0], "all": cube}
    u = box.solve(boundary={side: {"dirichlet": values} for side, values in sides.items()})
    assert_allclose(u.at(POINTS), [(1 + 2j) * harmonic(X, Y, Z)], atol=1e-8)


def test_other_function_is_sampled_in_the_box(box: hps.Solver) -> None:
    with pytest.warns(hps.HpsWarning, match=r"sampled at 8\d x 4\d x 1\d\d"):
        field = box.field(lambda x, y, z: np.interp(z, [0, 5], [0, 5]) + x * y)
    assert_allclose(field.at(POINTS), [Z + X * Y], atol=1e-10)


def test_mesh_follows_a_jump_along_z() -> None:
    def exact(x: Any, y: Any, z: Any) -> Any:
        return np.minimum(z, 2.2) + np.maximum(z - 2.2, 0) / 50

    layers = {"diffusion": lambda x, y, z: 1 if z < 2.2 else 50}
    with hps.build(hps.Problem(BOX, equation=layers, define={"f": exact})) as solver:
        assert_allclose(solver.solve().at(POINTS), [exact(X, Y, Z)], atol=1e-9)
        assert_allclose(solver.medium().at(POINTS), [[1, 50, 1]])


def test_grids_tables_and_gradients_have_z(box: hps.Solver) -> None:
    u = box.solve(define={"f": harmonic})
    exact = CUBE.values, GY * GZ + 1, GX * GZ + 10, GX * GY + 100
    assert_allclose(np.squeeze(u.grid(3, 4, 5, gradient=True)), exact, atol=1e-7)
    xr.testing.assert_allclose(u.to_xarray(grid=(3, 4, 5))[0], CUBE)
    traces = u.to_xarray(POINTS, gradient=True)
    assert_allclose(traces.uz, [X * Y + 100])
    assert_allclose(traces.z, Z)
    for rows in u.to_dataframe(grid=(3, 4, 5), gradient=True), u.to_dataframe(TABLE, gradient=True):
        for row in rows.collect():
            assert_allclose(
                [row.re, row.dz_re], [harmonic(row.x, row.y, row.z), row.x * row.y + 100]
            )
    assert "[0, 2] x [-1, 0] x [1, 4]" in repr(u)


def test_fields_take_arithmetic_and_are_loads(box: hps.Solver) -> None:
    z = box.field("z")
    assert_allclose((z**2 / (lambda x, y, z: z)).integral(), [15])
    assert_allclose(z.integral("uz*nz*z", along="zmax"), [8])
    u = box.solve(load=-6 * z + CUBE * 0, define={"f": "z^3"})
    assert_allclose(u.at(POINTS), [Z**3], atol=1e-8)


# The loads do not vanish on the edges, which the estimate notices.
@pytest.mark.filterwarnings("ignore:.*estimated error")
def test_stack_of_cubes_and_the_linear_operator_solve_each_load(box: hps.Solver) -> None:
    expected = box.solve(load=["z", "x"]).grid(3, 4, 5)
    assert expected.max() > 0.1
    assert_allclose(box.solve(load=np.array([GZ, GX])).grid(3, 4, 5), expected, atol=1e-10)
    assert_allclose(box.as_linear_operator(3, 4, 5) @ GZ.ravel(), expected[0].ravel(), atol=1e-10)


def test_sources_give_spherical_waves_at_each_wavenumber() -> None:
    wave = "exp(i*k*r)/(4*pi*r)"
    problem = hps.Problem(
        BOX,
        equation={"diffusion": None, "helmholtz": {"wavenumber": "k"}},
        define={"r": "sqrt((x - 0.5)^2 + (y + 0.5)^2 + (z - 1.7)^2)", "f": wave},
        mesh={"leaves": [2, 1, 3], "order": 12},
        sources=np.array([[0.5, -0.5, 1.7]]),
        sweep={"k": [1, 2]},
    )
    r = np.linalg.norm(POINTS - [0.5, -0.5, 1.7], axis=1)
    traces = xr.concat([u.to_xarray(POINTS) for u in hps.solve_each(problem)], "case")
    assert_allclose(traces, np.exp(1j * np.outer([1, 2], r)) / (4 * math.pi * r), atol=1e-4)
    assert_allclose(traces.source_z, [1.7, 1.7])


def test_file_settles_how_arrays_and_tables_are_read(tmp_path: Path) -> None:
    file = tmp_path / "box.yaml"
    file.write_text(FILE)
    section = xr.DataArray(GX + 10 * GZ, LINES).isel(y=0, drop=True)
    for field, exact in (CUBE.values, harmonic(X, Y, Z)), (section, X + 10 * Z):
        with hps.build(hps.Problem(file, define={"f": field}, output={"points": TABLE})) as solver:
            assert_allclose(solver.solve().at(POINTS), [exact], atol=1e-8)
    with pytest.raises(hps.BadInputError, match="2 axes, but the problem has 3 dimensions"):
        hps.build(hps.Problem(file, load=np.ones((3, 3))))
    file.write_text(FILE.replace(", z: [1, 4]", "").replace("2, 1, 2", "2, 1"))
    flat = hps.Problem(file, define={"f": lambda x, y: x * y}, output={"points": TABLE})
    assert_allclose(hps.build(flat).solve().at(TABLE), [X * Y], atol=1e-10)


def test_planned_solver_opens_from_its_store(box: hps.Solver, tmp_path: Path) -> None:
    assert hps.plan(BOX)["unknowns"] == box.unknowns == 4 * 7**3
    box.save(tmp_path / "store")
    with hps.build(BOX, store=tmp_path / "store") as solver:
        assert_allclose(solver.solve(define={"f": harmonic}).at(POINTS), [harmonic(X, Y, Z)])


def test_modes_of_a_box_are_products_of_sines() -> None:
    with hps.eigen(hps.Problem(BOX, mesh={"order": 10}, eigen={"count": 1})) as found:
        assert_allclose(found.values, [np.pi**2 * (1 / 4 + 1 + 1 / 9)], rtol=1e-6)
        sines = np.sin(np.pi * GX / 2) * np.sin(-np.pi * GY) * np.sin(np.pi * (GZ - 1) / 3)
        assert_allclose(abs(found.modes.grid(3, 4, 5)), [math.sqrt(8 / 6) * sines], atol=1e-5)


def test_gradient_by_a_cube_matches_differences() -> None:
    start = 1 + CUBE.values / 400
    problem = hps.Problem(
        BOX,
        grids={"g": start},
        equation={"c": "g"},
        define={"f": 1},
        solver={"estimate": False},
        output={"points": POINTS},
        inversion={"unknown": "g"},
    )
    inversion = hps.inversion(problem, data=np.zeros((1, 3)))
    assert_allclose(inversion.receivers, POINTS)
    gradient = inversion.unpack(inversion.misfit_and_gradient(start)[1])["g"]
    step = 1e-4 * np.random.default_rng(0).random(start.shape)
    above = inversion.data(xr.DataArray(start + step, LINES).T)
    change = np.sum(abs(above) ** 2 - abs(inversion.data(start - step)) ** 2) / 4
    assert_allclose(np.sum(gradient * step), change, rtol=1e-5)


def test_slices_show_their_planes_in_one_scale(box: hps.Solver) -> None:
    field = box.field(harmonic)
    axes = field.plot(grid=(3, 4, 5), depth=True)
    assert [ax.get_title() for ax in axes] == ["z = 2.5", "y = -0.5", "x = 1"]
    assert [ax.yaxis_inverted() for ax in axes] == [False, True, True]
    assert len({ax.images[0].get_clim() for ax in axes}) == 1
    assert_allclose(axes[2].images[0].get_array().T, CUBE[1])
    one = field.plot(y=0, grid=(3, 4, 5))
    assert (one.get_xlabel(), one.get_ylabel()) == ("x", "z")
    assert_allclose(one.images[0].get_array().T, CUBE[:, -1])
    plt.close("all")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda s: s.field(1).at([[1, -0.5]]), r"shape \(n, 3\)"),
        (lambda s: s.field(1).at(TABLE.drop(columns="depth")), "name three of them x, y and z"),
        (lambda s: s.field(1).grid(4, 4), r"\(nx, ny, nz\)"),
        (lambda s: s.field(1).plot(z=0), "z is 0; give a number from 1 to 4"),
        (lambda s: s.field(lambda a, b: a), "three arguments"),
        (lambda s: s.solve(load=np.ones((3, 3))), r"give the shape \(nx, ny, nz\)"),
        (lambda s: s.solve(load=hps.Grid(np.ones((3, 3)), 1)), r"\(nx, ny, nz\)"),
        (lambda s: s.solve().far_field([0]), "two dimensions has far fields"),
        (lambda s: s.dirichlet_to_neumann(), "two dimensions has the domain's map"),
        (lambda s: s.plot_mesh(), "two dimensions has outlines"),
    ],
)
def test_what_suits_only_the_plane_is_refused(
    box: hps.Solver, call: Callable[[hps.Solver], Any], message: str
) -> None:
    with pytest.raises(hps.BadInputError, match=message):
        call(box)


def test_array_of_the_plane_is_not_carried_into_space() -> None:
    flat = hps.Problem(POISSON, load=np.ones((3, 3)))
    with pytest.raises(hps.BadInputError, match="load: .* give it again for x, y and z"):
        hps.build(hps.Problem(flat, domain={"z": [0, 1]}))
