"""Many loads and frequencies at once, and the solver as a linear operator."""

from typing import Any

import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_allclose
from scipy.sparse.linalg import LinearOperator
from support import POINTS, POISSON, X, Y

import hps

MODE = "sin(pi*x)*sin(pi*y)"


def mode(x: Any, y: Any) -> Any:
    return np.sin(np.pi * x) * np.sin(np.pi * y)


def test_list_of_loads_is_outermost_among_the_cases(solver: hps.Solver) -> None:
    u = solver.solve(load=[MODE, lambda x, y: 2j * mode(x, y), 0], sweep={"f": [0, 1]})
    traces = u.to_xarray(POINTS)
    response = np.outer(np.array([1, 2j, 0])[traces["load"]], mode(X, Y)) / (2 * np.pi**2)
    assert list(traces.f) == [0, 1] * 3
    assert_allclose(traces - traces.f, response, atol=1e-9)


def test_array_of_loads_gives_a_case_for_each(solver: hps.Solver) -> None:
    # With u = a x^3, the load is -6 a x.
    x = np.linspace(0, 2, 5)[:, None] * np.ones(3)
    loads = np.array([-6 * x, -12 * x])
    for stack in loads, xr.DataArray(loads, dims=["shot", "x", "y"]).T:
        u = solver.solve(load=stack, define={"f": "a*x^3"}, sweep={"a": [1, 2]})
        assert_allclose(u.at(POINTS)[[0, 3]], [X**3, 2 * X**3], atol=1e-9)


def test_array_of_frequencies_is_solved_with_a_build_for_each() -> None:
    waves = {"helmholtz": {"frequency": np.array([0.2, 0.4]), "velocity": 2 * np.pi}}
    problem = hps.Problem(
        POISSON, equation={"c11": None, "c22": None} | waves, define={"f": "sin(frequency*x)"}
    )
    traces = xr.concat([u.to_xarray(POINTS) for u in hps.solve_each(problem)], "case")
    assert_allclose(traces.frequency, [0.2, 0.4])
    assert_allclose(traces, np.sin(np.outer([0.2, 0.4], X)), atol=1e-9)
    with pytest.raises(hps.BadInputError, match="solve_each"):
        hps.build(problem)
    with pytest.raises(hps.BadInputError, match="sweep={'k'"):
        hps.solve_each(problem, "k")


def test_sweep_places_an_array_over_each_domain_and_fails_in_turn() -> None:
    # The array is x / width.
    ramp = np.linspace(0, 1, 5)[:, None] * np.ones(5)
    problem = hps.Problem(
        POISSON, domain={"x": [0, "width"]}, define={"f": ramp}, sweep={"width": [2, 4, 2, 3]}
    )
    values = [u.at(POINTS)[0] for u in hps.solve_each(problem)]
    assert_allclose(values, [X / 2, X / 4, X / 2, X / 3], atol=1e-9)

    solutions = hps.solve_each(
        hps.Problem(POISSON, equation={"c11": "a"}, define={"f": "x"}, sweep={"a": [1, -1, 2]})
    )
    assert_allclose(next(solutions).at(POINTS), [X])
    with pytest.raises(hps.BadInputError, match="elliptic"):
        next(solutions)


def test_linear_operator_inverts_the_equation_whatever_the_boundary_values() -> None:
    x, y = np.meshgrid(np.linspace(0, 2, 81), np.linspace(-1, 0, 41), indexing="ij")
    load = mode(x, y).ravel()
    with hps.build(hps.Problem(POISSON, define={"f": "1e9*(1 + x)"})) as solver:
        inverse = solver.as_linear_operator(81, 41)
        assert isinstance(inverse, LinearOperator) and inverse.dtype == float
        response = inverse @ load
        # Joining the samples bilinearly weakens this load by 0.1%.
        assert_allclose(2 * np.pi**2 * response, load, atol=2e-3)
        factors = np.array([1e-12, 0, 3j])
        several = inverse @ np.outer(load, factors)
    assert_allclose(several / [1e-12, 1, 1], np.outer(response, [1, 0, 3j]), atol=1e-9)
