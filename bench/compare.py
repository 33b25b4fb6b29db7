"""Runs hps and its peers on one wavenumber, each in a process of its own, and plots them."""

import argparse
import importlib
import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any, NamedTuple

HERE = Path(__file__).resolve().parent

# The solver, its order, and its leaves or elements along a side for each 64 of the default mesh.
RUNS = [
    ("hps", 20, 64),
    ("hps", 20, 44),
    ("hps", 20, 36),
    ("jaxhps", 20, 64),
    ("ngsolve", 12, 96),
    ("ngsolve", 16, 64),
    ("ngsolve", 16, 80),
]

# Against jaxhps on the same mesh, and against NGSolve at the same error.
PAIRED = [("hps", 20, 64), ("jaxhps", 20, 64), ("hps", 20, 36), ("ngsolve", 16, 64)]


class Figures(NamedTuple):
    solver: str
    order: int
    leaves: int
    unknowns: int
    seconds: float
    error: float
    gigabytes: float


def measure(solver: str, order: int, leaves: int, k: float) -> Figures | None:
    """None if the run fails, as it does when it runs out of memory."""
    if solver == "hps":
        command = [
            HERE.parent / "hps",
            "bench",
            f"--leaves={leaves}",
            f"--order={order}",
            f"--wavenumber={k}",
        ]
    else:
        command = [
            sys.executable,
            HERE / "run_peer.py",
            solver,
            str(leaves),
            str(order),
            str(k),
        ]
    with subprocess.Popen(
        [str(word) for word in command], stdout=subprocess.PIPE, text=True
    ) as process:
        assert process.stdout is not None
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        return None
    told = json.loads(output.splitlines()[-1])
    return Figures(
        solver,
        order,
        leaves,
        told["unknowns"],
        told["seconds"],
        told["error"],
        usage.ru_maxrss * 1024 / 1e9,
    )


def plot(results: list[Figures], k: float, file: str) -> None:
    pyplot: Any = importlib.import_module("matplotlib.pyplot")
    figure, axes = pyplot.subplots(figsize=(6, 4), layout="constrained")
    markers = {"hps": "o", "jaxhps": "s", "ngsolve": "^"}
    for solver in dict.fromkeys(run.solver for run in results):
        marker = markers[solver]
        own = [run for run in results if run.solver == solver]
        axes.loglog(
            [run.seconds for run in own],
            [run.error for run in own],
            marker,
            label=solver,
        )
    axes.set(
        xlabel="seconds for a build and a solve",
        ylabel="relative error",
        title=f"Variable medium, k = {k:g}",
    )
    axes.tick_params(which="minor", labelbottom=False)
    axes.set_xticks([1, 3, 10, 30, 100], ["1", "3", "10", "30", "100"])
    axes.grid(which="both", alpha=0.2)
    axes.legend()
    figure.savefig(file, dpi=110)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--leaves", type=int, default=64, help="of the default mesh; a power of two"
    )
    parser.add_argument(
        "--only", nargs="+", default=["hps", "jaxhps", "ngsolve"], metavar="SOLVER"
    )
    parser.add_argument("--paired", action="store_true", help="one run of each peer")
    parser.add_argument("--plot", metavar="FILE")
    options = parser.parse_args()
    k = {64: 630.2, 128: 1258.5}.get(options.leaves, 9.83 * options.leaves)
    results = []
    runs = PAIRED if options.paired else RUNS
    for solver, order, share in (run for run in runs if run[0] in options.only):
        run = measure(solver, order, options.leaves * share // 64, k)
        print(run or f"{solver} at order {order} failed", flush=True)
        results += [run] if run else []
    if options.plot:
        plot(results, k, options.plot)


if __name__ == "__main__":
    main()
