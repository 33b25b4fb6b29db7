"""Executors that come and go during a run, on a standalone cluster."""

import os
import signal
import sys
from pathlib import Path

import pytest

from .driver import driver
from .problems import SolvedProblem
from .programs import submit

SUBTREES = 4
SMALL = {"spark.executor.memory": "512m", "spark.hps.subtrees": str(SUBTREES)}


def test_dynamic_allocation_adds_and_removes_executors(
    standalone: str, small_problem: SolvedProblem, tmp_path: Path
) -> None:
    dynamic = {
        "enabled": "true",
        "shuffleTracking.enabled": "true",
        "schedulerBacklogTimeout": "100ms",
        # Far harsher than the defaults, under which no executor with operators is removed.
        "executorIdleTimeout": "1s",
    }
    settings = {
        **SMALL,
        **{f"spark.dynamicAllocation.{key}": value for key, value in dynamic.items()},
        "spark.executor.cores": "1",
    }
    out = tmp_path / "results"
    with driver(submit(standalone, settings, "solve", small_problem.file, "--out", out)) as running:
        running.wait_for(r"Requesting \d+ new executors? because tasks are backlogged")
        running.wait_for(r"New executor \d+ has registered \(new total is 2\)")
    small_problem.assert_same_answer((out / "points.csv").read_text())


@pytest.mark.skipif(sys.platform != "linux", reason="a worker is decommissioned by SIGPWR")
def test_a_decommissioned_worker_hands_over_its_operators(
    standalone: str, small_problem: SolvedProblem, tmp_path: Path
) -> None:
    settings = {
        **SMALL,
        "spark.cores.max": "2",
        "spark.decommission.enabled": "true",
        "spark.storage.decommission.enabled": "true",
        "spark.storage.decommission.rddBlocks.enabled": "true",
        "spark.storage.decommission.shuffleBlocks.enabled": "true",
    }
    out = tmp_path / "results"
    with driver(submit(standalone, settings, "solve", small_problem.file, "--out", out)) as running:
        running.wait_for_first_merge(SUBTREES)
        worker = int((tmp_path / "spark/worker-2.pid").read_text().split()[0])
        os.kill(worker, signal.SIGPWR)
        running.wait_for("Decommission executors")
    small_problem.assert_same_answer((out / "points.csv").read_text())
