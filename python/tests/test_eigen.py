"""Eigenvalues and modes."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import hps

SQUARE = hps.Problem(
    domain={"x": [0, np.pi], "y": [0, np.pi]},
    mesh={"leaves": 1, "order": 18},
    equation={"diffusion": 1},
    boundary={"all": {"dirichlet": 0}},
    eigen={"count": 3},
)


def test_modes_are_fields() -> None:
    with hps.eigen(SQUARE) as found:
        assert found.values.dtype == np.float64
        assert_allclose(found.values, [2, 5, 5], rtol=1e-10)
        assert found.error_estimates.max() < 1e-10
        assert_allclose(found.modes.inner("sin(x)*sin(y)"), [np.pi / 2, 0, 0], atol=1e-9)
        with pytest.raises(hps.BadInputError, match="shifted"):
            found.solver.solve()


def test_a_sweep_gives_a_row_for_each_value() -> None:
    swept = hps.Problem(
        SQUARE,
        sweep={"d": [0, 1]},
        equation={"c": "i*d"},
        eigen={"weight": lambda x, _: 2 + 0 * x},
    )
    expected = (np.array([2, 5, 5]) + np.array([[0], [1j]])) / 2
    assert_allclose(hps.eigenvalues(swept).values, expected, rtol=1e-10)
    with pytest.raises(hps.BadInputError, match="sweep"):
        hps.eigen(swept)
