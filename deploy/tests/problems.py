"""The problems that the clusters solve, and the comparison with the embedded answer."""

import csv
import math
import struct
from dataclasses import dataclass
from pathlib import Path

import pytest

from .programs import hps

# The task memory is so small that the merges run on tiles.
WITH_GRID = """
grids:
  speed: {file: speed.f64, shape: [9, 7], spacing: [0.125, 0.125]}
domain: {x: [0, 1], y: [0, 0.75]}
mesh: {leaves: [2, 2], order: 12}
equation: {helmholtz: {wavenumber: 4 / speed}}
load: exp(x - y)
boundary: {all: {dirichlet: 0}}
solver: {task_memory: 1k, estimate: false}
output: {points: [[0.1, 0.2], [0.3, 0.6], [0.8, 0.1], [0.9, 0.7]]}
"""

# Equal leaves are built once, so large maps come cheaply.
UNIFORM = """
domain: {x: [0, 1], y: [0, 1]}
mesh: {leaves: [%(leaves)d, %(leaves)d], order: 12}
equation: {helmholtz: {wavenumber: 3}}
load: exp(x - y)
boundary: {all: {dirichlet: 0}}
solver: {maps: iti}
output: {points: [[0.1, 0.2], [0.3, 0.6], [0.8, 0.1], [0.9, 0.7]]}
"""


@dataclass(frozen=True)
class SolvedProblem:
    """A problem file, the files that it names, and its points.csv from the embedded Spark."""

    file: Path
    data: list[Path]
    points: str

    def assert_same_answer(self, points: str) -> None:
        expected = _numbers(self.points)
        assert len(expected) >= 4
        assert _numbers(points) == pytest.approx(expected, rel=1e-9, abs=0)


def _numbers(points: str) -> list[complex]:
    rows = csv.DictReader(points.splitlines())
    return [complex(float(row["re"]), float(row["im"])) for row in rows]


def with_grid(folder: Path) -> SolvedProblem:
    speeds = [1.5 + 0.3 * math.sin(i + 2 * j) for i in range(9) for j in range(7)]
    grid = folder / "speed.f64"
    grid.write_bytes(struct.pack(f"<{len(speeds)}d", *speeds))
    return _solved(folder, WITH_GRID, [grid])


def uniform_text(leaves: int) -> str:
    return UNIFORM % {"leaves": leaves}


def uniform(folder: Path, leaves: int) -> SolvedProblem:
    return _solved(folder, uniform_text(leaves), [])


def _solved(folder: Path, text: str, data: list[Path]) -> SolvedProblem:
    file = folder / "problem.yaml"
    file.write_text(text)
    hps("solve", file, "--out", folder / "embedded")
    return SolvedProblem(file, data, (folder / "embedded/points.csv").read_text())
