"""Python functions as fields."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import special
from support import POINTS, POISSON, X, Y

import hps
from hps._tracing import UFUNCS

SCATTERED = np.random.default_rng(2).random((60, 2)) * [2, -1]


def masked(x: Any, y: Any) -> Any:
    speed = np.full_like(x, 1500)
    speed[y < -0.5] = 2000
    speed += x
    return speed


def every_ufunc(x: Any, y: Any) -> Any:
    total = 0
    for k, name in enumerate(UFUNCS):
        ufunc = getattr(np, name, None) or getattr(special, name)
        operands = [0.1 + x / 3, y - 0.2][: ufunc.nin]
        if name in ("jv", "yv", "hankel1"):
            operands = [2, x + 1]
        elif name.startswith(("logical", "bitwise", "invert")):
            operands = [x > 1, y > -0.5][: ufunc.nin]
        total = total + (1 + k / 7) * ufunc(*operands)
    return total


@pytest.mark.parametrize(
    "function",
    [
        every_ufunc,
        masked,
        lambda x, y: -(x**2) - (y - x) / (2 * x + 1) / 3 + (-2.0) ** 2 * 2**-x - -y,
        lambda x, y: np.where(
            (x > 1) & ~(y > -0.5) | (abs(x - 0.3) < 0.1), 2j, np.clip(y, -0.7, x)
        ),
        lambda x, y: 1.0 * ((x > 1) + (y > -0.5)) + (x > 1).astype(int) + (y > -0.5),
        lambda x, y: np.exp(3j * x).conj() * (x + 1j * y).imag + np.angle(x - 1j * y),
        lambda x, y: np.select([x < 0.5, x < 1], [y, 2], 7) + np.sinc(x) * np.ones(x.shape),
        lambda x, y: np.piecewise(x, [x < 1, x < 0.5], [1, lambda s: s**2, 5]),
        lambda x, y: max(x, -y, 0.4) if 0.5 < x < 1.5 or y < -0.8 else min(y, -0.3),
        lambda x, y: sum(np.exp(-((x - k / 150) ** 2) - y**2) for k in range(300)),
    ],
)
def test_traced_function_is_exact(solver: hps.Solver, function: Callable[..., Any]) -> None:
    expected = np.hstack([function(*point) for point in SCATTERED[:, :, None]])
    assert_allclose(solver.field(function).at(SCATTERED)[0], expected, rtol=1e-10, atol=1e-11)


def test_mesh_follows_the_jump_in_a_function() -> None:
    # The flux is 1 on both sides of the jump.
    def exact(x: Any, y: Any) -> Any:
        return np.minimum(x, 0.7) + np.maximum(x - 0.7, 0) / 50

    layers = {"c11": None, "c22": None, "diffusion": lambda x, y: 1 if x < 0.7 else 50}
    with hps.build(hps.Problem(POISSON, equation=layers, define={"f": exact})) as solver:
        assert_allclose(solver.solve().at(POINTS), [exact(X, Y)], atol=1e-9)


def test_function_keeps_the_values_and_names_of_its_variables() -> None:
    slope = 3
    problem = hps.Problem(POISSON, define={"f": lambda y, x: slope * x + y})
    slope = 4
    with hps.build(problem) as solver:
        assert_allclose(solver.solve().at(POINTS), [3 * X + Y], atol=1e-10)


@pytest.mark.parametrize(
    ("function", "obstacle"),
    [
        (lambda x, y: math.hypot(x, 0) + y, "as numbers"),
        (lambda x, y: x + y if isinstance(x, np.ndarray) else x, "other values"),
    ],
)
def test_other_function_is_sampled_with_a_warning(
    solver: hps.Solver, function: Callable[..., Any], obstacle: str
) -> None:
    with pytest.warns(hps.HpsWarning, match=f"field: .*{obstacle}.*sampled"):
        assert_allclose(solver.field(function).at(POINTS), [X + Y], atol=1e-10)


def test_faulty_function_is_refused_with_its_fault(solver: hps.Solver) -> None:
    with pytest.raises(hps.BadInputError, match=r"load: the function takes \(x\)"):
        solver.solve(load=lambda x: x)
    with pytest.raises(hps.BadInputError, match="load: the function fails at .* KeyError"):
        solver.solve(load=lambda x, y: {0: 1}[2])


def test_sampled_function_covers_a_domain_given_by_formulas() -> None:
    def data(x: Any, y: Any) -> Any:
        return np.interp(x, [0, 4], [0, 4]) + 1j * y

    problem = hps.Problem(POISSON, domain={"x": [0, "3"]}, define={"f": data})
    with pytest.warns(hps.HpsWarning, match="define.f: .*lack interp"):
        u = hps.build(problem).solve()
    assert_allclose(u.at([2.9, -0.5]), [2.9 - 0.5j], atol=1e-9)
    assert "sampled" in u.warnings[0]
