"""Reads the arrays that SolveTest.java got from the service. Usage: read_answers.py FOLDER"""

import sys
from pathlib import Path

import numpy as np
from numpy.testing import assert_allclose

FOLDER = Path(sys.argv[1])

assert_allclose(
    np.load(FOLDER / "points.npy"), np.array([[0.125]]), atol=1e-11, strict=True
)

x, y = np.meshgrid(np.linspace(0, 1, 41), np.linspace(0, 1, 61), indexing="ij")
factors = np.array([1, 2j])[:, None, None]
expected = np.array([factors * x * y, factors * y, factors * x])
expected[:, :, 21:, 31:] = np.nan
found = np.load(FOLDER / "grid.npy")
assert_allclose(found, expected, atol=1e-9, strict=True)
