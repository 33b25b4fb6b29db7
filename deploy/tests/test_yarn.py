"""deploy/yarn on Hadoop's mini cluster, with every file on HDFS."""

import json
import re
import subprocess
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import pytest

from .problems import SolvedProblem
from .programs import (
    COMMON_SETTINGS,
    DEADLINE,
    HADOOP_JARS,
    QUICK_START,
    ROOT,
    TESTS,
    environment,
    options,
    plan,
    run,
    spark_home,
)

SPARK_ARCHIVE = "hdfs:///spark.zip"


@dataclass(frozen=True)
class MiniCluster:
    process: subprocess.Popen[str]
    folder: Path

    def log(self) -> str:
        return (self.folder / "log").read_text()

    def expect(self, answer: str) -> None:
        assert self.process.stdout
        assert self.process.stdout.readline().strip() == answer, self.log()[-10_000:]

    def dfs(self, *arguments: str | Path) -> None:
        print(*arguments, sep="\t", file=self.process.stdin, flush=True)
        self.expect("0")


@pytest.fixture(scope="module")
def cluster(tmp_path_factory: pytest.TempPathFactory) -> Iterator[MiniCluster]:
    folder = tmp_path_factory.mktemp("hadoop")
    command = [
        "java",
        QUICK_START,
        "-XX:+UseSerialGC",
        "-Xmx512m",
        "--add-opens=java.base/java.lang=ALL-UNNAMED",
        f"-Djava.io.tmpdir={folder}",
        f"--class-path={TESTS}/hadoop:{class_path()}",
        f"{TESTS}/hadoop/MiniCluster.java",
    ]
    with (
        (folder / "log").open("w") as log,
        subprocess.Popen(
            command,
            cwd=folder,
            env=environment(),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=log,
            text=True,
        ) as process,
    ):
        try:
            started = MiniCluster(process, folder)
            started.expect("ready")
            started.dfs("-moveFromLocal", spark_archive(folder), SPARK_ARCHIVE)
            yield started
            process.communicate(timeout=DEADLINE)
        finally:
            process.kill()


def class_path() -> str:
    return ":".join(map(str, sorted((HADOOP_JARS / "minicluster").iterdir())))


def spark_archive(folder: Path) -> Path:
    """Spark's jars, which each submission would otherwise pack and upload."""
    with zipfile.ZipFile(folder / "spark.zip", "w") as archive:
        for jar in (spark_home() / "jars").glob("*.jar"):
            archive.write(jar, jar.name)
    return folder / "spark.zip"


@pytest.mark.parametrize("mode", ["client", "cluster"])
def test_planned_containers_give_the_embedded_answer(
    cluster: MiniCluster, grid_problem: SolvedProblem, tmp_path: Path, mode: str
) -> None:
    home = f"hdfs:///{mode}"
    cluster.dfs("-mkdir", home)
    cluster.dfs("-put", grid_problem.file, *grid_problem.data, home)
    planned = plan(grid_problem.file, {"spark.driver.memory": "640m"})
    settings = {
        **COMMON_SETTINGS,
        **planned["spark_submit"],
        "spark.yarn.archive": SPARK_ARCHIVE,
        "spark.yarn.am.extraJavaOptions": QUICK_START,
        # A container that YARN kills must fail the run, and not be replaced.
        "spark.executor.maxNumFailures": "1",
    }
    earlier = len(cluster.log())
    run(
        [f"{ROOT}/deploy/yarn", f"--deploy-mode={mode}", *options(settings), "--"]
        + ["solve", f"{home}/problem.yaml", f"--store={home}/store", f"--out={home}/results"],
        HADOOP_CONF_DIR=str(cluster.folder / "conf"),
    )

    cluster.dfs("-get", f"{home}/results", f"{home}/store", tmp_path)
    grid_problem.assert_same_answer((tmp_path / "results/points.csv").read_text())
    assert json.loads((tmp_path / "results/report.json").read_text())["tiled_merges"] > 0
    assert list((tmp_path / "store").rglob("complete.json"))
    log = cluster.log()
    assert "Physical memory check enabled: true" in log
    watched = set(re.findall(r"usage of ProcessTree \d+ for container-id (\w+)", log[earlier:]))
    assert len(watched) == 3, "the application's master and two executors"
    assert "beyond the 'PHYSICAL' memory limit" not in log[earlier:]
