"""Executors that come and go during a run, on a standalone cluster."""

import os
import re
import signal
import sys
from pathlib import Path

import pytest

from .driver import CACHED_BLOCK, driver
from .problems import SolvedProblem
from .programs import run, submit

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="they need Linux's pipes and ps")

STARTED_TASK = r"Starting task .*executor (\d+)"

SUBTREES = 16
SMALL = {
    "spark.executor.cores": "1",
    "spark.executor.memory": "512m",
    "spark.hps.subtrees": str(SUBTREES),
}


def worker_pid(tmp_path: Path, number: int) -> int:
    return int((tmp_path / f"spark/worker-{number}.pid").read_text().split()[0])


def executor_pid(tmp_path: Path, log: str, port: str) -> int:
    """Of the executor whose block manager has this port."""
    executor = re.findall(rf"BlockManagerId\((\d+), [\d.]+, {port},", log)[-1]
    workers = f"{worker_pid(tmp_path, 1)},{worker_pid(tmp_path, 2)}"
    children = run(["ps", "-ww", "-o", "pid=,args=", "--ppid", workers])
    (pid,) = re.findall(rf"^ *(\d+) .* --executor-id {executor} ", children, re.MULTILINE)
    return int(pid)


def test_dynamic_allocation_adds_an_executor_during_a_build(
    standalone: str, small_problem: SolvedProblem, tmp_path: Path
) -> None:
    settings = {
        **SMALL,
        "spark.dynamicAllocation.enabled": "true",
        "spark.dynamicAllocation.shuffleTracking.enabled": "true",
    }
    out = tmp_path / "results"
    with driver(submit(standalone, settings, "solve", small_problem.file, "--out", out)) as running:
        port = running.wait_for(CACHED_BLOCK)[2]
        # While this one stands still, the waiting tasks make Spark add another.
        first = executor_pid(tmp_path, running.log, port)
        os.kill(first, signal.SIGSTOP)
        try:
            while len(set(re.findall(STARTED_TASK, running.log))) < 2:
                running.wait_for(STARTED_TASK)
        finally:
            os.kill(first, signal.SIGCONT)
    small_problem.assert_same_answer((out / "points.csv").read_text())


def test_a_decommissioned_worker_hands_over_its_operators(
    standalone: str, small_problem: SolvedProblem, tmp_path: Path
) -> None:
    settings = {
        **SMALL,
        "spark.cores.max": "2",
        "spark.decommission.enabled": "true",
        "spark.storage.decommission.enabled": "true",
        "spark.storage.decommission.replicationReattemptInterval": "500ms",
    }
    out = tmp_path / "results"
    with driver(submit(standalone, settings, "solve", small_problem.file, "--out", out)) as running:
        running.wait_for_first_merge(SUBTREES)
        os.kill(worker_pid(tmp_path, 2), signal.SIGPWR)
        running.wait_for(r"Executor \d+ on \S+ is decommissioned", pace=0.1)
    assert "No more replicas available for rdd_" not in running.log
    small_problem.assert_same_answer((out / "points.csv").read_text())
