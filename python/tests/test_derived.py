"""Functions of fields, their integrals and far fields."""

from typing import Any

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import POINTS, X, Y

import hps


def test_fields_take_elementary_functions_and_divide(solver: hps.Solver) -> None:
    u: Any = solver.solve(define={"f": "1 + x + i*y"})
    z = 1 + X + 1j * Y
    assert_allclose((np.exp(u) / u + 2 / u**0.5).at(POINTS), [np.exp(z) / z + 2 / z**0.5])
    magnitude = np.maximum(abs(u), 2).at(POINTS)
    assert magnitude.dtype == float
    assert_allclose(magnitude, [np.maximum(abs(z), 2)])
    with pytest.raises(TypeError, match=r"at\(\) or grid\(\)"):
        np.isnan(u)


def test_integrals_of_formulas_have_their_closed_forms(solver: hps.Solver) -> None:
    u = solver.solve(define={"f": "x + i*y"})
    assert_allclose(u.integral("abs(ux)^2 + abs(uy)^2"), [4])
    assert_allclose(u.integral(along="xmax"), [2 - 0.5j])
    with pytest.raises(hps.BadInputError, match="no shape is named 'rod'"):
        u.integral(over="rod")


def test_a_point_source_has_the_far_field_of_the_hankel_function() -> None:
    problem = hps.Problem(
        domain={"x": [-1, 1], "y": [-1, 1]},
        mesh={"leaves": [2, 2], "order": 14},
        equation={"helmholtz": {"wavenumber": 2}},
        boundary={"all": "absorbing"},
        sources=[[0.5, 0]],
    )
    angles = np.array([0, 1, 4])
    with hps.build(problem) as built:
        found = built.solve().far_field(angles)
    exact = np.exp(1j * (np.pi / 4 - np.cos(angles))) / np.sqrt(16 * np.pi)
    assert_allclose(found, [exact], atol=1e-7)
