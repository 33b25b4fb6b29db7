"""The benchmarks in three dimensions, all on space.yaml. See docs/performance.md."""

import argparse
import json
import math
import os
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

HERE = Path(__file__).resolve().parent
HPS = str(HERE.parent / "hps")

# A peer's cells each way, order and wavelengths, and the leaves and order with which hps meets it.
PEERS = {
    "jaxhps": ((4, 12, 8), (4, 12)),
    "ngsolve": ((8, 8, 7.5), (4, 12)),
    "stencil": ((90, 0, 3.3), (2, 12)),
}

# For each order, the fewest leaves each way that give four digits on 7.5 wavelengths.
ORDERS = {8: 8, 10: 5, 12: 4, 14: 3, 16: 3}


class Run(NamedTuple):
    unknowns: int
    build: float
    solve: float
    error: float
    operator_gigabytes: float
    resident_gigabytes: float
    teraflops: float

    def __str__(self) -> str:
        return (
            f"N = {self.unknowns:,}, build {self.build:.1f} s, solve {self.solve:.1f} s,"
            f" error {self.error:.1e}, operators {self.operator_gigabytes:.2f} GB,"
            f" resident {self.resident_gigabytes:.1f} GB"
        )


def output_and_gigabytes(*command: object) -> tuple[str, float]:
    with subprocess.Popen(
        [str(word) for word in command], stdout=subprocess.PIPE, text=True
    ) as process:
        assert process.stdout is not None
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        raise SystemExit(f"{command} failed")
    return output, usage.ru_maxrss * 1024 / 1e9


def solve(wavelengths: float, leaves: int, order: int, compression: float = 0) -> Run:
    """In a new process, with default settings and so with the estimate."""
    with tempfile.TemporaryDirectory() as folder:
        problem = Path(folder, "problem.yaml")
        extra = f"solver: {{compression: {compression}}}\n" if compression else ""
        problem.write_text((HERE / "space.yaml").read_text() + extra)
        sizes = [f"--set=w={wavelengths}", f"--set=n={leaves}", f"--set=q={order}"]
        plan = subprocess.check_output([HPS, "plan", str(problem), "--json", *sizes])
        _, resident = output_and_gigabytes(
            HPS, "solve", problem, "--out", f"{folder}/out", *sizes
        )
        report: Any = json.loads(Path(folder, "out/report.json").read_text())
    return Run(
        report["unknowns"],
        report["seconds"]["build"],
        report["seconds"]["solve"],
        report["error"],
        report["operator_bytes"] / 1e9,
        resident,
        json.loads(plan)["flops"] / 1e12,
    )


def peer(name: str) -> None:
    theirs, ours = PEERS[name]
    output, resident = output_and_gigabytes(
        sys.executable, HERE / "space_peers.py", name, *theirs
    )
    told = json.loads(output.splitlines()[-1])
    run = solve(theirs[2], *ours)
    print(f"{name}: {told}, resident {resident:.1f} GB")
    print(f"hps: {run}: {told['seconds'] / (run.build + run.solve):.1f} times as fast")


def growth() -> None:
    """At 5.6 points to a wavelength, with the share of dgemm in the flops that the plan counts."""
    rate = float(subprocess.check_output([HPS, "bench", "dgemm"]).split()[1])
    runs = []
    for leaves in (3, 4, 5, 6):
        runs.append(run := solve(2.5 * leaves, leaves, 14))
        share = 1000 * run.teraflops / run.build / rate
        print(f"{run}, {run.teraflops:.2f} Tflop: {share:.0%} of {rate}", flush=True)
    sizes = [math.log(run.unknowns) for run in runs]
    for name in ("build", "solve", "operator_gigabytes"):
        logs = [math.log(getattr(run, name)) for run in runs]
        print(f"{name}: N^{statistics.linear_regression(sizes, logs).slope:.2f}")


def order() -> None:
    for q, leaves in ORDERS.items():
        print(f"order {q}: {solve(7.5, leaves, q)}", flush=True)


def compression() -> None:
    for tolerance in (0, 1e-6):
        print(f"compression {tolerance}: {solve(15, 6, 14, tolerance)}", flush=True)


BENCHMARKS: dict[str, Callable[[], None]] = {
    "growth": growth,
    "order": order,
    "compression": compression,
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("benchmark", choices=[*BENCHMARKS, *PEERS])
    chosen = parser.parse_args().benchmark
    # The launcher must not build on a benchmark's time.
    subprocess.run([HPS, "--version"], check=True, stdout=subprocess.DEVNULL)
    if chosen in PEERS:
        peer(chosen)
    else:
        BENCHMARKS[chosen]()
