"""A standalone master and two workers that share nothing but a network."""

from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path

import pytest

from . import problems
from .driver import driver
from .hosts import LINK, Host, network
from .problems import SolvedProblem
from .programs import ROOT, Command, Settings, plan, run, submit

# All subtrees start at once, so their places do not depend on which worker is faster.
CORES = 2
SUBTREES = 4

IMPATIENT = {
    "spark.executor.heartbeatInterval": "1s",
    "spark.network.timeout": "20s",
    "spark.network.timeoutInterval": "1s",
    # A request to the worker must fail only after the worker has been given up.
    "spark.rpc.askTimeout": "30s",
    "spark.shuffle.io.connectionTimeout": "10s",
    "spark.shuffle.io.maxRetries": "0",
}


@dataclass(frozen=True)
class Cluster:
    """The driver runs on the master's host, whose disk alone has the problem and the results."""

    url: str
    master: Host
    workers: list[Host]

    def solve(self, problem: str, settings: Settings) -> Command:
        (self.master.disk / "problem.yaml").write_text(problem)
        home = self.master.mount_point
        files = [f"{home}/problem.yaml", f"--out={home}/results"]
        return self.master.command(submit(self.url, settings, "solve", *files))

    def points(self) -> str:
        return (self.master.disk / "results/points.csv").read_text()

    def bytes_sent_during(self, command: Command) -> int:
        hosts = [self.master, *self.workers]
        before = sum(host.bytes_sent() for host in hosts)
        with driver(command):
            pass
        return sum(host.bytes_sent() for host in hosts) - before


@pytest.fixture(scope="module")
def cluster(tmp_path_factory: pytest.TempPathFactory) -> Iterator[Cluster]:
    with network(tmp_path_factory.mktemp("hosts"), 3) as hosts, ExitStack() as cleanup:

        def start(host: Host, *options: str) -> str:
            script, folder = ROOT / "deploy/standalone", host.mount_point
            cleanup.callback(run, host.command([script, "stop", "--dir", folder]))
            command: Command = [script, "start", "--dir", folder, "--host", host.address, *options]
            return run(host.command(command)).strip()

        url = start(hosts[0], "--workers", "0")
        for worker in hosts[1:]:
            start(worker, "--master", url, "--workers", "1", "--cores", str(CORES))
        yield Cluster(url, hosts[0], hosts[1:])


def test_the_bytes_between_hosts_agree_with_the_plan(cluster: Cluster, tmp_path: Path) -> None:
    problem = problems.uniform(tmp_path, leaves=48)
    given = {"spark.hps.subtrees": str(SUBTREES), "spark.driver.memory": "640m"}
    planned = plan(problem.file, given, cores=CORES, memory="1g")
    assert planned["subtrees"] == SUBTREES
    settings = planned["spark_submit"]
    # Any job sends the jar to each executor. With a leaf for each task, it sends little else.
    empty = cluster.bytes_sent_during(cluster.solve(problems.uniform_text(leaves=2), settings))
    sent = cluster.bytes_sent_during(cluster.solve(problem.file.read_text(), settings)) - empty
    problem.assert_same_answer(cluster.points())
    print(f"{sent} bytes were sent, and {planned['network_bytes']} planned")
    assert planned["network_bytes"] == pytest.approx(sent, rel=0.25)


def test_a_build_survives_a_worker_that_is_cut_off(
    cluster: Cluster, small_problem: SolvedProblem
) -> None:
    victim = cluster.workers[1]
    settings = {
        **IMPATIENT,
        "spark.hps.subtrees": str(SUBTREES),
        "spark.cores.max": str(2 * CORES),
        "spark.executor.memory": "512m",
    }
    try:
        with driver(cluster.solve(small_problem.file.read_text(), settings)) as running:
            assert victim.address in running.wait_for_first_merge(SUBTREES)
            victim.ip("link", "set", LINK, "down")
            running.wait_for(rf"Lost executor \d+ on {victim.address}")
    finally:
        victim.ip("link", "set", LINK, "up")
    small_problem.assert_same_answer(cluster.points())
