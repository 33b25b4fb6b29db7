"""What the tests share."""

import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from pyspark import SparkContext

import hps

POISSON = hps.Problem(
    domain={"x": [0, 2], "y": [-1, 0]},
    mesh={"leaves": [2, 2], "order": 14},
    equation={"c11": 1, "c22": 1},
    boundary={"all": {"dirichlet": "f"}},
    define={"f": 0},
)
POINTS = np.array([[0.3, -0.4], [1.7, -0.1], [1.1, -0.8]])
X, Y = POINTS.T


def context() -> Any:
    return SparkContext.getOrCreate()


def cached_rdds() -> set[int]:
    return set(context()._jsc.getPersistentRDDs())


def eventually(holds: Callable[[], object], seconds: float = 60) -> bool:
    deadline = time.monotonic() + seconds
    while not holds() and time.monotonic() < deadline:
        time.sleep(0.02)
    return bool(holds())


def python(folder: Path, *arguments: str) -> subprocess.CompletedProcess[str]:
    command = [sys.executable, *arguments]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)


# Its data are linear in the samples of g, and complex.
LOADED = hps.Problem(
    grids={"g": np.array([[1.0, 2.0], [0.5, 1.5], [2.0, 3.0]])},
    define={"a": 1.5},
    domain={"x": [0, 2], "y": [0, 1]},
    mesh={"leaves": [2, 1], "order": 12},
    equation={"c11": 1, "c22": 1, "c": "a + 8*i"},
    load="g",
    boundary={"all": {"neumann": 0}},
    output={"points": [[0.2, 0.1], [0.3, 0.9], [1.1, 0.2], [0.9, 0.8], [1.8, 0.1], [1.7, 0.8]]},
    inversion={"unknown": ["g", "a"], "bounds": {"a": [0.5, 4]}},
)
