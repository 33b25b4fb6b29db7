"""Solving again, and reading the results."""

from concurrent.futures import ThreadPoolExecutor
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import POINTS, POISSON, X, Y

import hps

HARMONIC = {"f": "exp(x)*sin(y)"}


def test_values_and_gradients_keep_the_shape_of_the_points(solver: hps.Solver) -> None:
    points = np.random.default_rng(1).random((300, 250, 2)) * [2, -1]
    x, y = points[..., 0], points[..., 1]
    solution = solver.solve(define=HARMONIC, exact="f")
    u, ux, uy = solution.at(points, gradient=True)
    assert u.dtype == np.float64
    assert_allclose(u + ux, [2 * np.exp(x) * np.sin(y)], atol=1e-8)
    assert_allclose(uy, [np.exp(x) * np.cos(y)], atol=1e-8)
    assert solution.at(np.empty((0, 2))).shape == (1, 0)
    assert solution.error is not None and solution.error < 1e-11
    assert solution.error_estimate is not None and solution.error_estimate < 1e-9


def test_grid_is_by_case_then_x_then_y(solver: hps.Solver) -> None:
    u = solver.solve(define={"f": "a*x + i*y"}, sweep={"a": [1, 2]})
    x, y = np.meshgrid(np.linspace(0, 2, 4), np.linspace(-1, 0, 3), indexing="ij")
    assert u.extent == (0, 2, -1, 0)
    assert_allclose(u.grid(4, 3), [x + 1j * y, 2 * x + 1j * y], atol=1e-10)


def test_sources_give_the_greens_function_of_the_rectangle(solver: hps.Solver) -> None:
    sources = np.array([[0.7, -0.55], [1.4, -0.3]])
    k = np.pi * np.arange(1, 101)[:, None, None]
    xs, ys = sources.T[:, :, None]
    across = np.sinh(k * np.minimum(X, xs)) * np.sinh(k * (2 - np.maximum(X, xs))) / np.sinh(2 * k)
    green = (2 / k * across * np.sin(k * Y) * np.sin(k * ys)).sum(axis=0)
    with hps.build(hps.Problem(POISSON, mesh={"leaves": [8, 4]})) as fine:
        assert_allclose(fine.solve(sources=sources).at(POINTS), green, atol=1e-7)
        assert_allclose(fine.solve(sources=(0.7, -0.55)).at(POINTS), green[:1], atol=1e-7)


def test_solution_is_the_next_load(solver: hps.Solver) -> None:
    # The mode's eigenvalue is 2 pi^2.
    mode = "sin(pi*x)*sin(pi*y)"
    u = solver.solve(load=f"2*pi^2*{mode}")
    v = solver.solve(load=np.float64(6 * np.pi**2) * u + f"2*pi^2*{mode}")
    u.close()
    assert_allclose(v.at(POINTS), [4 * np.sin(np.pi * X) * np.sin(np.pi * Y)], atol=1e-8)


def test_a_loads_formula_is_read_with_the_names_of_its_solve(solver: hps.Solver) -> None:
    mode = solver.field("sin(pi*x)*sin(pi*y)")
    u = solver.solve(load=mode + "b*sin(pi*x)*sin(pi*y)", define={"b": "2*pi^2 - 1"})
    assert_allclose(u.at(POINTS), mode.at(POINTS), atol=1e-8)


def test_fields_have_sums_products_and_integrals(solver: hps.Solver) -> None:
    u = solver.solve(define={"f": "x"})
    v = solver.solve(define={"f": "a*y"}, sweep={"a": [1, 2]}, keep=False)
    w = (1j * u * v - "y" + np.full((2, 2), 3.0)) / 2
    u.close()
    assert_allclose(w.at(POINTS), (1j * X * Y * [[1], [2]] - Y + 3) / 2, atol=1e-10)
    assert_allclose(v.integral(), [-1, -2])
    assert_allclose(v.norm() ** 2, [2 / 3, 8 / 3])
    assert_allclose((1j * v).inner("x"), [1j, 2j])
    assert_allclose((1 - v).at(POINTS)[0], 1 - Y)
    with pytest.raises(hps.HpsError, match="closed"):
        _ = u + v


def test_fields_take_numpys_spelling_of_powers_parts_and_quotients(solver: hps.Solver) -> None:
    u: Any = solver.solve(define={"f": "x + i*y"})
    z = X + 1j * Y
    assert_allclose((np.conj(u) ** 3 / "1 + x").at(POINTS), [z.conj() ** 3 / (1 + X)], atol=1e-10)
    parts = (np.real(u) - 2 * u.imag + 1).at(POINTS)
    assert parts.dtype == float
    assert_allclose(parts, [X - 2 * Y + 1], atol=1e-10)
    energy = (np.abs(u) ** 2 / (lambda x, y: 2)).integral()
    assert_allclose(energy, [5 / 3])
    assert_allclose((1j * u.real).integral(), [2j])
    assert_allclose((np.exp(u.real) / np.exp(u.real / 2) ** 2).integral(), [2])


def test_plan_and_verify_tell_the_cost_and_the_error() -> None:
    coarse = hps.Problem(POISSON, mesh={"order": 6}, define=HARMONIC, exact="f")
    plan = hps.plan(coarse)
    with hps.build(coarse) as built:
        u = built.solve()
        assert plan["unknowns"] == built.unknowns
        assert u.verify() == pytest.approx(u.error, rel=0.3)
    cluster = {"spark.master": "yarn", "spark.executor.instances": 5}
    assert "5, each" in repr(hps.plan(coarse, conf=cluster))


def test_another_operator_is_refused_and_the_solver_stays_usable(solver: hps.Solver) -> None:
    with pytest.raises(hps.BadInputError, match=r"boundary\.xmin"):
        solver.solve(boundary={"xmin": {"neumann": 0}})
    u = solver.solve(define={"f": 3})
    with pytest.raises(hps.BadInputError, match="outside"):
        u.at([[5, 5]])
    with pytest.raises(hps.BadInputError, match="whole counts"):
        u.grid(1, 5)
    assert_allclose(u.at(POINTS), 3)


def test_threads_get_their_own_answers(solver: hps.Solver) -> None:
    with ThreadPoolExecutor(4) as pool:
        values = pool.map(lambda k: solver.solve(define={"f": k}).at((1, -0.5))[0], range(1, 5))
    assert_allclose(list(values), [1, 2, 3, 4])


def test_dataframe_outlives_the_name_of_its_solution(solver: hps.Solver) -> None:
    frame = solver.solve(define=HARMONIC).to_dataframe(POINTS, gradient=True).orderBy("point")
    lattice = solver.solve(define={"f": "x"}).to_dataframe(grid=(5, 4))
    assert_allclose([row.dy_re for row in frame.collect()], np.exp(X) * np.cos(Y), atol=1e-9)
    rows = lattice.collect()
    assert len(rows) == 20
    assert_allclose([row.re for row in rows], [row.x for row in rows], atol=1e-11)


def test_boundary_maps_take_a_harmonic_functions_data_to_each_other(solver: hps.Solver) -> None:
    def traces(nodes: hps.BoundaryMap) -> tuple[np.typing.NDArray[np.float64], ...]:
        x, y = nodes.points.T
        return x * y, y * nodes.normals[:, 0] + x * nodes.normals[:, 1]

    dtn = solver.dirichlet_to_neumann()
    u, flux = traces(dtn)
    assert_allclose(dtn.matrix @ u, flux, atol=1e-9)
    assert dtn.weights.sum() == pytest.approx(6)
    iti = solver.impedance_map(3)
    u, flux = traces(iti)
    assert_allclose(iti.matrix @ (flux + 3j * u), flux - 3j * u, atol=1e-9)


def test_picture_has_x_across_and_y_up(solver: hps.Solver) -> None:
    axes = solver.solve(define={"f": "x + 10*y"}).plot(grid=(3, 2))
    image = axes.images[0]
    assert image.origin == "lower"
    assert_allclose(np.asarray(image.get_array()), [[-10, -9, -8], [0, 1, 2]], atol=1e-10)
    assert (axes.get_xlim(), axes.get_ylim()) == ((0, 2), (-1, 0))
    plt.close("all")


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize("layout", ["none", "constrained", "tightened afterwards"])
def test_colour_bars_keep_clear_of_other_subplots(solver: hps.Solver, layout: str) -> None:
    figure, (left, right) = plt.subplots(1, 2, layout=layout if layout == "constrained" else None)
    field = solver.field("x - 1")
    for axes in left, left, right:
        assert field.plot(grid=(3, 2), ax=axes) is axes
    if layout == "tightened afterwards":
        figure.tight_layout()
    figure.draw_without_rendering()
    assert len(left.child_axes) == 1
    assert left.get_tightbbox().x1 < right.get_tightbbox().x0
    assert right.get_tightbbox().x1 < figure.bbox.x1
    assert not field.plot(grid=(3, 2), colorbar=False).child_axes
    plt.close("all")


def test_solver_and_solution_display_their_facts(solver: hps.Solver) -> None:
    assert "unknowns: 784" in repr(solver)
    assert "784" in solver._repr_html_()
    assert "estimated error" in solver.solve(define=HARMONIC)._repr_html_()
