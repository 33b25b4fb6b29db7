"""The benchmarks that time whole processes. See docs/performance.md."""

import argparse
import json
import os
import shutil
import statistics
import subprocess
import tempfile
import time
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


def record(scratch: str) -> None:
    """1000 x 1000 wavelengths. Nothing else may write to the scratch folder's disk meanwhile."""
    settings = {
        "driver.memory": "16g",
        "memory.fraction": "0.3",
        "hps.disk": "40g",
        "local.dir": scratch,
    }
    command = [HPS, "solve", str(ROOT / "bench/record.yaml"), "--out", f"{scratch}/out"]
    command += [f"--conf=spark.{key}={value}" for key, value in settings.items()]
    # The old generation must hold the storage and two of the largest merges.
    os.environ["HPS_JAVA_OPTS"] = "-Xmn352m"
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
