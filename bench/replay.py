"""Replays the tasks of real runs on more cores than this machine has. See docs/performance.md."""

import heapq
import json
import os
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
# A machine of 16 cores shares a link of 25 Gbit/s.
CORES_OF_MACHINE, BYTES_PER_SECOND = 16, 25e9 / 8
# What the driver takes to start a task.
LAUNCH_SECONDS = 0.5e-3


@dataclass
class Task:
    start: float
    end: float
    bytes_read: int


def record(cores: int, slots: int) -> list[list[Task]]:
    """The tasks of each stage, from a run on some cores that is laid out for some slots."""
    available = os.sched_getaffinity(0)
    with tempfile.TemporaryDirectory() as folder:
        settings = {
            "hps.slots": slots,
            "eventLog.enabled": "true",
            "eventLog.compress": "false",
            "eventLog.rolling.enabled": "false",
            "eventLog.dir": folder,
        }
        command = [str(ROOT / "hps"), "solve", str(ROOT / "bench/cold.yaml")]
        command += [f"--out={folder}/out", f"--master=local[{cores}]"]
        command += [f"--conf=spark.{key}={value}" for key, value in settings.items()]
        os.sched_setaffinity(0, sorted(available)[:cores])
        subprocess.run(command, check=True, capture_output=True)
        os.sched_setaffinity(0, available)
        lines = next(Path(folder).glob("local-*")).read_text().splitlines()
    stages: dict[int, list[Task]] = {}
    for event in map(json.loads, lines):
        if event["Event"] == "SparkListenerTaskEnd":
            info, read = (
                event["Task Info"],
                event["Task Metrics"]["Shuffle Read Metrics"],
            )
            task = Task(
                info["Launch Time"] / 1e3,
                info["Finish Time"] / 1e3,
                read["Local Bytes Read"],
            )
            stages.setdefault(event["Stage ID"], []).append(task)
    return sorted(stages.values(), key=lambda tasks: min(task.start for task in tasks))


def measured(stages: list[list[Task]]) -> float:
    tasks = [task for stage in stages for task in stage]
    return max(task.end for task in tasks) - min(task.start for task in tasks)


def replayed(stages: list[list[Task]], cores: int) -> float:
    """Stages run in turn, after the driver's pause before each, and a task takes the first free core."""
    machines = max(1, cores // CORES_OF_MACHINE)
    total, ended = 0.0, min(task.start for task in stages[0])
    for stage in stages:
        total += max(0, min(task.start for task in stage) - ended)
        ended = max(ended, *(task.end for task in stage))
        sharing = min(CORES_OF_MACHINE, -(-len(stage) // machines))
        per_byte = (1 - 1 / machines) * sharing / BYTES_PER_SECOND
        free = [0.0] * cores
        for rank, task in enumerate(sorted(stage, key=lambda task: task.start)):
            start = max(free[0], rank * LAUNCH_SECONDS)
            heapq.heapreplace(
                free, start + task.end - task.start + per_byte * task.bytes_read
            )
        total += max(free)
    return total


if __name__ == "__main__":
    two, one = record(2, 2), record(1, 2)
    for cores, real in ((1, one), (2, two)):
        print(
            f"{cores} cores: {measured(real):.1f} s; replayed from two {replayed(two, cores):.1f} s"
        )
    for cores in (64, 512):
        stages = record(2, cores)
        seconds = replayed(stages, cores)
        print(
            f"{cores} cores: {seconds:.1f} s by the model, an efficiency of"
            f" {replayed(two, 1) / cores / seconds:.0%}; {len(stages)} stages,"
            f" {sum(task.bytes_read for stage in stages for task in stage) / 1e9:.1f} GB shuffled",
            flush=True,
        )
