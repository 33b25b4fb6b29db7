"""Problems from keywords, mappings and files, with numbers, formulas and arrays."""

from pathlib import Path
from typing import Any

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import POINTS, POISSON, X, Y

import hps

LATTICE_X, LATTICE_Y = np.meshgrid(np.linspace(0, 2, 5), np.linspace(-1, 0, 3), indexing="ij")


def test_bare_array_covers_the_box_of_a_domain_given_by_formulas() -> None:
    # With a = 2 + x + y/2 and u = x + 3y, -div(a grad u) is -2.5.
    a = np.asfortranarray(2 + LATTICE_X + LATTICE_Y / 2, dtype=np.float32)
    problem = hps.Problem(
        POISSON,
        define={"width": np.int64(2), "f": "x + 3*y"},
        domain={"x": [0, "width"]},
        equation={"c11": None, "c22": None, "c1": 0, "diffusion": "a"},
        grids={"a": a},
        load=-2.5,
    )
    a[:] = np.nan
    with hps.build(problem) as solver:
        assert_allclose(solver.solve().at(POINTS), [X + 3 * Y], atol=1e-8)


def test_complex_array_is_a_load(solver: hps.Solver) -> None:
    load = -6 * LATTICE_X * LATTICE_Y - 6j * LATTICE_Y
    u = solver.solve(load=load, define={"f": "x^3*y + i*y^3"})
    assert_allclose(u.at(POINTS), [X**3 * Y + 1j * Y**3], atol=1e-10)


def test_grid_lies_where_its_origin_and_spacing_say(solver: hps.Solver) -> None:
    x, y = np.meshgrid(-1 + 0.5 * np.arange(9), -3 + 2.0 * np.arange(4), indexing="ij")
    data = hps.Grid(x * y, spacing=(0.5, 2), origin=(-1, -3))
    assert_allclose(solver.solve(define={"f": data}).at(POINTS), [X * Y], atol=1e-10)


def test_vector_runs_along_its_side(solver: hps.Solver) -> None:
    sides = {
        "xmax": {"dirichlet": 2 * (1 + np.linspace(-1, 0, 7))},
        "ymax": {"dirichlet": np.linspace(0, 2, 4)},
    }
    assert_allclose(solver.solve(boundary=sides).at(POINTS), [X * (1 + Y)], atol=1e-10)


def test_keywords_complete_a_file_whose_paths_stay_relative_to_it(
    tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    np.save(tmp_path / "f.npy", LATTICE_X * LATTICE_Y)
    (tmp_path / "p.yaml").write_text(
        "grids: {f: {file: f.npy, spacing: 0.5, origin: [0, -1]}}\n"
        "domain: {x: [0, 2], y: [-1, 0]}\n"
        "mesh: {leaves: 2}\n"
        "equation: {diffusion: 1}\n"
        "boundary: {all: {dirichlet: scale*f}}\n"
        "sweep: {scale: [1, 2]}\n"
    )
    monkeypatch.chdir(tmp_path)
    with hps.build(hps.Problem("p.yaml", mesh={"order": 8}, define={"scale": 2j})) as solver:
        assert solver.unknowns == 4 * 8**2
        assert_allclose(solver.solve().at(POINTS), [2j * X * Y], atol=1e-10)


def test_a_replaced_sweep_keeps_its_place_in_the_order_of_cases() -> None:
    swept = hps.Problem(POISSON, define={"f": "a + b"}, sweep={"a": [0], "b": np.array([1, 2])})
    with hps.build(hps.Problem(swept, sweep={"a": [10, 20]})) as solver:
        assert_allclose(solver.solve().at((1, -0.5)), [11, 12, 21, 22])


@pytest.mark.parametrize(
    ("sections", "message"),
    [
        ({"mesh": {"leafs": 2}}, "mesh.leafs: unknown key"),
        ({"lod": 1}, "lod: unknown key"),
        ({"load": "sin(x"}, "load"),
        ({"mesh": {"order": lambda x, y: 8}}, "mesh.order: a Python function can only be a field"),
        ({"load": np.ones((2, 2, 2))}, r"only solve\(load=...\) takes a stack"),
        ({"load": np.ones(5)}, r"load: the array has the shape \(5,\)"),
        ({"load": np.array([["a"]])}, "load: expected an array of numbers"),
        ({"load": float("nan")}, "load: nan is not finite"),
        ({"load": np.ma.masked_equal(np.eye(2), 1)}, "load.*(not finite|NaN)"),
        ({"sources": np.zeros((2, 3))}, "column_stack"),
        ({"sources": np.array([[9.0, 0]])}, "outside the domain"),
        ({"grids": {"g": np.ones((2, 2)) * 1j}}, "under define"),
    ],
)
def test_bad_input_names_its_key(sections: dict[str, Any], message: str) -> None:
    with pytest.raises(hps.BadInputError, match=message) as caught:
        hps.build(hps.Problem(POISSON, **sections)).solve()
    assert "\tat " not in str(caught.value)
    assert caught.value.__context__ is None


def test_misspelt_name_is_not_ignored(solver: hps.Solver) -> None:
    with pytest.raises(hps.BadInputError, match=r"define\.F: no formula uses"):
        solver.solve(define={"F": 1})
    with pytest.warns(hps.HpsWarning, match=r"define\.F: no formula uses"):
        hps.build(hps.Problem(POISSON, define={"F": 1})).close()
    u = solver.solve(define={"f": "2*new"}, grids={"new": LATTICE_X})
    assert_allclose(u.at(POINTS), [2 * X])


def test_missing_file_is_bad_input(tmp_path: Path) -> None:
    with pytest.raises(hps.BadInputError, match=r"absent\.yaml"):
        hps.build(tmp_path / "absent.yaml")


def test_singular_problem_has_no_solution() -> None:
    with pytest.raises(hps.NoSolutionError, match="singular"):
        hps.build(hps.Problem(POISSON, boundary={"all": {"neumann": "f"}}, load=1)).solve()


def test_doubt_is_a_warning_at_the_callers_line(solver: hps.Solver) -> None:
    with pytest.warns(hps.HpsWarning, match="spans only") as caught:
        u = solver.solve(define={"f": hps.Grid(np.ones((2, 2)), spacing=0.01)})
    assert caught[0].filename == __file__
    assert u.warnings == [str(each.message) for each in caught]


def test_a_copy_lets_go_of_the_arrays_that_it_replaces() -> None:
    problem = hps.Problem(POISSON)
    for size in range(2, 6):
        problem = hps.Problem(problem, grids={"v": np.ones((size, size))})
    assert repr(problem).count("array>") == 1
