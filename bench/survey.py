"""Times a gradient against a solve, for 100 shots on Marmousi2 at 10 Hz.

From the project's root: python3 bench/survey.py MODEL START

MODEL and START are the model and a starting model, as 500 x 174 float32 samples at 20 m.
"""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

RUNS = 3
PROBLEM = """
grids:
  vp: {file: "%s", format: float32, shape: [500, 174], spacing: [20, 20]}
domain: {x: [0, 9980], y: [0, 3460]}
mesh: {points_per_wavelength: 8}
equation:
  helmholtz: {frequency: 10, velocity: vp}
sources: {from: [810, 40], to: [8730, 40], count: 100}
boundary: {ymin: {dirichlet: 0}, all: absorbing}
output:
  points: {from: [200, 440], to: [9800, 440], count: 241}
inversion: {unknown: vp, data: observed/points.csv}
"""


def run(command: str, problem: Path, out: Path) -> tuple[float, float]:
    """The seconds of the whole process, and of its builds and solves alone."""
    began = time.perf_counter()
    subprocess.run(
        ["./hps", command, problem, "--out", out], check=True, capture_output=True
    )
    whole = time.perf_counter() - began
    seconds = json.loads((out / "report.json").read_text())["seconds"]
    return whole, seconds["build"] + seconds["solve"]


def main(model: str, start: str) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        problem = folder / "survey.yaml"
        problem.write_text(PROBLEM % Path(start).resolve())
        run("solve", problem, folder / "observed")
        problem.write_text(PROBLEM % Path(model).resolve())
        rounds = [
            run("solve", problem, folder / "solve")
            + run("gradient", problem, folder / "gradient")
            for _ in range(RUNS)
        ]
    medians = [statistics.median(column) for column in zip(*rounds, strict=True)]
    for k, name in enumerate(("whole process", "builds and solves")):
        solve, gradient = medians[k], medians[k + 2]
        print(
            f"{name}: solve {solve:.1f} s, gradient {gradient:.1f} s, {gradient / solve:.2f} times"
        )


if __name__ == "__main__":
    main(*sys.argv[1:])
