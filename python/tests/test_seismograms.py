"""Traces in time."""

from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from numpy.typing import NDArray

import hps

# A pulse enters a duct at one end, and returns inverted from the other.
DUCT = hps.Problem(
    domain={"x": [0, 1], "y": [0, 0.2]},
    mesh={"leaves": 1, "order": 16},
    equation={"helmholtz": {"frequency": 1, "velocity": 1}},
    boundary={"all": {"neumann": 0}, "xmin": {"dirichlet": 1}, "xmax": {"dirichlet": 0}},
    seismograms={"wavelet": {"ricker": 0.8, "delay": 1}, "length": 2, "dt": 0.02},
    output={"points": [[0.25, 0.1], [0.75, 0.1]]},
)


def ricker(time: NDArray[np.float64]) -> NDArray[np.float64]:
    square = (np.pi * 0.8 * (time - 1)) ** 2
    return np.asarray((1 - 2 * square) * np.exp(-square))


def test_a_pulse_in_a_duct_is_the_sum_of_its_reflections(tmp_path: Path) -> None:
    made = hps.seismograms(DUCT)
    assert made.traces.shape == (1, 2, 101)
    assert_allclose(made.receivers, [[0.25, 0.1], [0.75, 0.1]])
    x, t = made.receivers[:, :1], made.times
    exact = sum(ricker(t - 2 * k - x) - ricker(t - 2 * k - 2 + x) for k in range(3))
    assert_allclose(made.traces[0], exact, atol=5e-3)
    assert made.error_estimate is not None and made.error_estimate < 5e-3

    made.write_segy(tmp_path / "duct.sgy")
    words = np.fromfile(tmp_path / "duct.sgy", ">f4", offset=3600).reshape(2, -1)
    assert_allclose(words[:, 60:], made.traces[0], atol=1e-6)
    with pytest.raises(hps.BadInputError, match="cannot write"):
        made.write_segy(tmp_path / "absent" / "duct.sgy")
    assert made.plot().get_ylim() == pytest.approx((2.01, -0.01))


def test_a_record_needs_a_length() -> None:
    with pytest.raises(hps.BadInputError, match=r"seismograms\.length: missing"):
        hps.seismograms(hps.Problem(DUCT, seismograms={"length": None}))
