"""The benchmarks that time whole processes. See docs/performance.md."""

import argparse
import json
import os
import random
import shutil
import statistics
import subprocess
import tempfile
import time
from array import array
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
HPS = str(ROOT / "hps")


def seconds(*arguments: str) -> float:
    start = time.perf_counter()
    subprocess.run([HPS, *arguments], check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def startup(scratch: str) -> None:
    """The README's example against an empty Spark job, in turn."""
    lens = str(ROOT / "conf/examples/lens.yaml")
    runs = [
        (seconds("bench", "empty"), seconds("solve", lens, "--out", scratch))
        for _ in range(5)
    ]
    empty, example = (statistics.median(column) for column in zip(*runs))
    print(
        f"empty job {empty:.1f} s, example {example:.1f} s: {example - empty:.1f} s more"
    )


def on_one_core_and_two(measure: Callable[[], float]) -> None:
    """Pinned, since with local[1] the collector and the compiler would still have a second core."""
    available = sorted(os.sched_getaffinity(0))
    times = []
    for count in (1, 2):
        os.sched_setaffinity(0, available[:count])
        times.append(measure())
    print(
        f"one core {times[0]:.1f} s, two {times[1]:.1f} s: {times[0] / times[1]:.2f} times"
    )


def cores(scratch: str) -> None:
    """One large build."""
    command = [HPS, "bench", "--wavenumber=1258.5", f"--conf=spark.local.dir={scratch}"]
    on_one_core_and_two(lambda: json.loads(subprocess.check_output(command))["build"])


def sweep(scratch: str) -> None:
    """Many small operators, with the start of the process."""
    problem = str(ROOT / "bench/sweep.yaml")
    on_one_core_and_two(lambda: seconds("solve", problem, "--out", scratch))


def build_and_solve(problem: Path, scratch: str) -> tuple[float, float]:
    seconds("solve", str(problem), "--out", f"{scratch}/out")
    report = json.loads(Path(scratch, "out/report.json").read_text())["seconds"]
    return report["build"], report["solve"]


def cold(scratch: str) -> None:
    """The textbook's flops over the time of a new process's build and solve, against dgemm."""
    rate = float(subprocess.check_output([HPS, "bench", "dgemm"]).split()[1])
    build, solve = build_and_solve(ROOT / "bench/cold.yaml", scratch)
    textbook = 0.07 * 128**2 + 39 * (128**2 * 20**2 / 1e6) ** 1.5
    share = textbook / (build + solve) / rate
    print(
        f"build {build:.1f} s, solve {solve:.1f} s, dgemm {rate:.0f} GFlop/s: {share:.0%}"
    )


def media(scratch: str) -> None:
    """Harder operators against a gentle one, all with N = 1.6 million."""
    seeded = random.Random(1)
    samples = array("d", (seeded.uniform(0.9, 1.1) for _ in range(201 * 201)))
    Path(scratch, "rough.bin").write_bytes(samples.tobytes())
    grid = {
        "file": "rough.bin",
        "format": "float64",
        "shape": [201, 201],
        "spacing": [0.005] * 2,
    }
    wave, bump = "600*(1 + sin(3*x)*cos(2*y)/10)", "sin(pi*s)*sin(pi*t)/20"
    gentle = {
        "domain": {"x": [0, 1], "y": [0, 1]},
        "mesh": {"leaves": 64},
        "equation": {"helmholtz": {"wavenumber": wave}},
        "load": "exp(-40*((x - 0.4)^2 + (y - 0.3)^2))",
        "boundary": {"all": {"dirichlet": 0}},
        "output": {"points": [[0.1, 0.2]]},
    }
    general = {
        "c11": "1 + x*y/5",
        "c12": "cos(x + y)/10",
        "c22": "1 + x^2/5",
        "c1": "y",
        "c2": "x",
    }
    changes: dict[str, dict[str, object]] = {
        "gentle": {},
        "general": {"equation": general | {"c": f"-({wave})^2"}},
        "mapped": {
            "domain": {"s": [0, 1], "t": [0, 1], "map": {"x": f"s + {bump}", "y": "t"}}
        },
        "rough": {
            "grids": {"n": grid},
            "equation": {"helmholtz": {"wavenumber": "600*n"}},
        },
    }
    times = {}
    for name, change in changes.items():
        problem = Path(scratch, "problem.json")
        problem.write_text(json.dumps(gentle | change))
        build, solve = build_and_solve(problem, scratch)
        times[name] = build + solve
        ratio = times[name] / times["gentle"]
        print(
            f"{name}: build {build:.1f} s, solve {solve:.1f} s, {ratio:.2f} times",
            flush=True,
        )


def record(scratch: str) -> None:
    """1000 x 1000 wavelengths. Nothing else may write to the scratch folder's disk meanwhile."""
    command = [HPS, "solve", str(ROOT / "bench/record.yaml"), "--out", f"{scratch}/out"]
    command.append(f"--conf=spark.local.dir={scratch}")
    start, before, disk = time.perf_counter(), shutil.disk_usage(scratch).used, 0
    with subprocess.Popen(command) as process:
        while not (ended := os.wait4(process.pid, os.WNOHANG))[0]:
            disk = max(disk, shutil.disk_usage(scratch).used - before)
            time.sleep(0.5)
    minutes = (time.perf_counter() - start) / 60
    resident = ended[2].ru_maxrss * 1024
    print(
        f"{minutes:.1f} min, {resident / 1e9:.1f} GB resident, {disk / 1e9:.1f} GB of disk"
    )
    raise SystemExit(os.waitstatus_to_exitcode(ended[1]))


BENCHMARKS: dict[str, Callable[[str], None]] = {
    "startup": startup,
    "cores": cores,
    "sweep": sweep,
    "cold": cold,
    "media": media,
    "record": record,
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("benchmark", choices=BENCHMARKS)
    chosen = BENCHMARKS[parser.parse_args().benchmark]
    # The launcher must not build on a benchmark's time.
    seconds("--version")
    with tempfile.TemporaryDirectory() as folder:
        chosen(folder)
