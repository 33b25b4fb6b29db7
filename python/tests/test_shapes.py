from collections.abc import Iterator
from typing import Any

import numpy as np
import pytest
from matplotlib.figure import Figure

import hps


@pytest.fixture(scope="module")
def rod() -> Iterator[hps.Solver]:
    """A disc of conductivity 10 in a uniform field, within a hexagon."""
    angles = np.pi / 3 * np.arange(6)
    problem = hps.Problem(
        shapes={
            "rod": {"circle": {"centers": np.zeros((1, 2)), "radius": 0.5}},
            "cell": {"polygon": np.column_stack([np.cos(angles), np.sin(angles)])},
        },
        domain={"shape": "cell"},
        mesh={"leaves": 2, "order": 12},
        define={"u": "if(rod, 2*x/11, x - 9/44*x/(x^2 + y^2))"},
        equation={"diffusion": "if(rod, 10, 1)"},
        boundary={"cell": {"dirichlet": "u"}},
        output={"points": [[0.2, 0.1]]},
    )
    with hps.build(problem) as solver:
        yield solver


def test_arrays_give_shapes(rod: hps.Solver) -> None:
    u = rod.solve()
    assert u.at([0.2, 0.1])[0] == pytest.approx(0.4 / 11, abs=1e-7)
    assert 0 < (u.points_error_estimate or 0) < 1e-5
    assert rod.field("rod").integral()[0] == pytest.approx(np.pi / 4, abs=1e-9)


def test_the_medium_and_the_leaves_share_axes(rod: hps.Solver) -> None:
    ax = Figure().subplots()
    assert rod.plot_mesh(rod.plot_medium(ax=ax, grid=(21, 21)), color="white") is ax
    shown: Any = np.ma.filled(np.ma.asarray(ax.images[0].get_array()), np.nan)
    assert (shown[10, 10], shown[10, 1], np.isnan(shown[0, 0])) == (10, 1, True)
    x, y = np.asarray(ax.lines[0].get_data())
    assert np.isnan(x).sum() == rod.leaves
    assert np.isclose(np.hypot(x, y), 0.5).any()
