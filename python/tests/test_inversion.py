"""Misfits, Jacobians and searches."""

from pathlib import Path
from typing import Any

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.optimize import minimize
from scipy.sparse.linalg import lsqr
from support import LOADED, cached_rdds, python

import hps

ONES = np.ones((3, 2))


def uniform(g: float, a: float) -> Any:
    """The data of a constant load, whose solution is constant."""
    return np.full((1, 6), g / (a + 8j))


@pytest.fixture(scope="module")
def inversion() -> hps.Inversion:
    return hps.inversion(LOADED)


def test_a_model_is_a_vector_of_named_parts() -> None:
    section = {"unknown": ["a", "g"], "fixed": {"g": "x > 1.5"}}
    own = hps.inversion(hps.Problem(LOADED, inversion=section))
    assert list(own.unknowns.items()) == [("a", ()), ("g", (3, 2))]
    assert_array_equal(own.start, [1.5, 1, 2, 0.5, 1.5, 2, 3])
    assert_array_equal(own.bounds.ub, [4, *[np.inf] * 4, 2, 3])
    assert_array_equal(own.pack({"g": ONES}), [1.5, *[1] * 6])
    assert_array_equal(own.unpack(np.arange(7))["g"], [[1, 2], [3, 4], [5, 6]])
    assert_array_equal(own.receivers[1], [0.3, 0.9])


def test_data_and_derivatives_are_those_of_the_closed_form(inversion: hps.Inversion) -> None:
    observed, weights = uniform(1, 1), np.arange(1, 7)
    observed[0, 5] = np.nan
    u, by_a = 2 / (3 + 8j), -2 / (3 + 8j) ** 2
    residual = u - observed[0, 0]
    with inversion.with_data(observed, weights).at({"g": 2 * ONES, "a": 3}) as at:
        assert_allclose(at.data(), uniform(2, 3))
        assert_allclose(at.jacobian_times({"a": 1}), np.full((1, 6), by_a), rtol=1e-5)
        misfit, gradient = at.misfit_and_gradient()
        assert at.error_estimate is not None and at.error_estimate < 1e-8
    assert_allclose(misfit, 15 * abs(residual) ** 2 / 2)
    assert_allclose(gradient[-1], 15 * (by_a.conjugate() * residual).real, rtol=1e-5)
    with pytest.raises(hps.HpsError, match="closed"):
        at.data()


def test_lsqr_finds_a_real_grid_from_complex_data() -> None:
    linear = hps.inversion(hps.Problem(LOADED, inversion={"unknown": "g", "bounds": None}))
    with hps.build(LOADED) as solver:
        observed = solver.solve().at(linear.receivers)
    step = lsqr(linear.jacobian(ONES), (observed - uniform(1, 1.5)).ravel().view(float))[0]
    assert_allclose(1 + step, linear.start, atol=1e-3)


def test_minimize_finds_a_number_and_leaves_no_build() -> None:
    problem = hps.Problem(LOADED, grids={"g": ONES}, inversion={"unknown": "a"})
    own = hps.inversion(problem, data=uniform(1, 2.5), weights=1e4)
    before = cached_rdds()
    found = minimize(own.misfit_and_gradient, own.start, jac=True, bounds=own.bounds)
    assert_allclose(found.x, 2.5, rtol=1e-3)
    own.jacobian(found.x).matvec([1])
    own.meshed_for(found.x)
    assert cached_rdds() <= before


def test_fit_reports_each_iterate() -> None:
    section = {"unknown": "a", "iterations": 4}
    problem = hps.Problem(LOADED, grids={"g": ONES}, inversion=section)
    lines: list[str] = []
    fitted = hps.inversion(problem, data=uniform(1, 2.5)).fit(lines.append)
    assert_allclose(fitted.values["a"], 2.5, rtol=1e-2)
    (misfits,) = fitted.misfits
    assert_allclose(misfits[0], np.sum(abs(uniform(1, 1.5) - uniform(1, 2.5)) ** 2) / 2)
    assert len(lines) == len(misfits)
    assert fitted.error_estimate is not None and fitted.error_estimate < 1e-8


def test_only_the_first_model_is_warned_of() -> None:
    coarse = hps.inversion(hps.Problem(LOADED, load="g*sin(40*x)", mesh={"order": 6}))
    with pytest.warns(hps.HpsWarning):
        coarse.data(coarse.start)
    with coarse.at({"a": 2}) as at:
        at.data()
        assert at.warnings


@pytest.mark.parametrize(
    ("model", "words"),
    [
        (np.ones(6), "a vector of 7 values"),
        ({"g": ONES.T}, r"model.g has the shape \(2, 3\)"),
        ({"b": 1}, "'b' is not an unknown"),
        ({"a": 1j}, "complex"),
        ({"a": np.nan}, "finite"),
    ],
)
def test_a_faulty_model_is_refused(inversion: hps.Inversion, model: Any, words: str) -> None:
    with pytest.raises(hps.BadInputError, match=words):
        inversion.data(model)


def test_faulty_data_are_refused(inversion: hps.Inversion) -> None:
    with pytest.raises(hps.BadInputError, match=r"inversion\.data"):
        inversion.misfit_and_gradient(inversion.start)
    with pytest.raises(hps.BadInputError, match=r"give \(1, 6\)"):
        inversion.with_data(np.ones((6, 1)))
    with pytest.raises(hps.BadInputError, match="weights have the shape"):
        inversion.with_data(uniform(1, 1), [1, 2])
    with pytest.raises(hps.BadInputError, match="data="):
        hps.Problem(LOADED, inversion={"data": uniform(1, 1)})


def test_the_package_does_not_import_torch(tmp_path: Path) -> None:
    done = python(tmp_path, "-c", "import sys; sys.modules['torch'] = None; import hps")
    assert done.returncode == 0, done.stderr
