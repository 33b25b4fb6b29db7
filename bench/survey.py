"""Times a survey on Marmousi2 at 10 Hz: against MUMPS, or a gradient against a solve.

From the project's root: python bench/survey.py {peers MODEL | gradient MODEL START}

MODEL and START are the model and a starting model, as 500 x 174 float32 samples at 20 m.
"""

import importlib
import statistics
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

np: Any = importlib.import_module("numpy")
hps: Any = importlib.import_module("hps")

RUNS = 3
PEER = Path(__file__).with_name("mumps_peer.py")
PEERS = (("elements", 2), ("stencil", 4), ("elements", 3))
# Points per wavelength: those to choose from, and those of the reference.
MESHES, FINE = range(6, 13), 26
RECEIVERS = np.linspace([200, 440], [9800, 440], 241)
PROBLEM = """
grids:
  vp: {file: "%s", format: float32, shape: [500, 174], spacing: [20, 20]}
domain: {x: [0, 9980], y: [0, 3460]}
mesh: {points_per_wavelength: %s}
equation:
  helmholtz: {frequency: 10, velocity: vp}
sources: {from: [810, 40], to: [8730, 40], count: %s}
boundary: {ymin: {dirichlet: 0}, all: absorbing}
output:
  points: {from: [200, 440], to: [9800, 440], count: 241}
inversion: {unknown: vp, data: observed.npy}
"""


def problem(folder: Path, model: str, mesh: int, shots: int = 100) -> Path:
    file = folder / "survey.yaml"
    file.write_text(PROBLEM % (Path(model).resolve(), mesh, shots))
    return file


def seconds(work: Callable[[], object], runs: int = 1) -> float:
    times = []
    for _ in range(runs):
        began = time.perf_counter()
        work()
        times.append(time.perf_counter() - began)
    return statistics.median(times)


def process(*command: object) -> Callable[[], object]:
    return partial(
        subprocess.run, list(map(str, command)), check=True, capture_output=True
    )


def solve(file: Path) -> Any:
    with hps.build(file) as solver:
        return solver.solve().at(RECEIVERS)


def peers(folder: Path, model: str) -> None:
    reference = solve(problem(folder, model, FINE))

    def error(data: Any) -> float:
        return float(np.linalg.norm(data - reference) / np.linalg.norm(reference))

    errors = {mesh: error(solve(problem(folder, model, mesh))) for mesh in MESHES}
    print("hps:", ", ".join(f"{own:.2e} at {mesh}" for mesh, own in errors.items()))
    allowed = {}
    for peer, shots in [*((peer, 100) for peer in PEERS), (PEERS[-1], 1000)]:
        theirs = seconds(
            process(sys.executable, PEER, model, *peer, shots, folder / "peer.npy")
        )
        if peer not in allowed:
            allowed[peer] = error(np.load(folder / "peer.npy"))
        mesh = min(mesh for mesh in MESHES if errors[mesh] <= allowed[peer])
        file = problem(folder, model, mesh, shots)
        cold = seconds(process("./hps", "solve", file, "--out", folder / "out"), RUNS)
        warm = seconds(partial(solve, file), RUNS)
        print(
            f"{shots} shots, {peer[0]} {peer[1]}: error {allowed[peer]:.2e}, {theirs:.1f} s;"
            f" hps at {mesh}: process {cold:.1f} s ({theirs / cold:.2f} times),"
            f" warm {warm:.1f} s ({theirs / warm:.1f} times)",
            flush=True,
        )


def gradient(folder: Path, model: str, start: str) -> None:
    np.save(folder / "observed.npy", solve(problem(folder, start, 8)))
    file = problem(folder, model, 8)

    def differentiate() -> None:
        inversion = hps.inversion(file)
        inversion.misfit_and_gradient(inversion.start)

    def command(name: str) -> Callable[[], object]:
        return process("./hps", name, file, "--out", folder / name)

    seconds(differentiate, RUNS)
    for name, forward, both in (
        ("warm", partial(solve, file), differentiate),
        ("process", command("solve"), command("gradient")),
    ):
        plain, full = seconds(forward, RUNS), seconds(both, RUNS)
        print(
            f"{name}: solve {plain:.1f} s, gradient {full:.1f} s, {full / plain:.2f} times"
        )


if __name__ == "__main__":
    # Meshes for a few digits are warned of.
    warnings.simplefilter("ignore")
    benchmarks: dict[str, Callable[..., None]] = {"peers": peers, "gradient": gradient}
    with tempfile.TemporaryDirectory() as scratch:
        benchmarks[sys.argv[1]](Path(scratch), *sys.argv[2:])
