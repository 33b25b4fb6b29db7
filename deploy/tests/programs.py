"""Where Spark and hps are, and how the tests run them."""

import importlib.util
import json
import os
import subprocess
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

TESTS = Path(__file__).resolve().parent
ROOT = TESTS.parents[1]
JAR = ROOT / "spark-job/target/hps.jar"
HADOOP_JARS = TESTS / "hadoop/target"

# Only a hung program takes this many seconds.
DEADLINE = 600

QUICK_START = "-XX:TieredStopAtLevel=1"

Command = Sequence[str | Path]
Settings = Mapping[str, str]

COMMON_SETTINGS: Settings = {
    "spark.ui.enabled": "false",
    "spark.driver.memory": "640m",
    "spark.driver.extraJavaOptions": QUICK_START,
    "spark.executor.extraJavaOptions": QUICK_START,
    "spark.scheduler.minRegisteredResourcesRatio": "1",
    "spark.scheduler.maxRegisteredResourcesWaitingTime": f"{DEADLINE}s",
}


def spark_home() -> Path:
    pyspark = importlib.util.find_spec("pyspark")
    assert pyspark and pyspark.origin, "pyspark is not installed; run .ci/clusters"
    return Path(pyspark.origin).parent


def environment(**more: str) -> dict[str, str]:
    """Has none of the user's settings, which could name a real cluster or account."""
    foreign = ("SPARK_", "HADOOP_", "YARN_", "AWS_", "HPS_")
    return {
        **{
            name: value
            for name, value in os.environ.items()
            if not name.startswith(foreign) and not name.lower().endswith("_proxy")
        },
        "SPARK_HOME": str(spark_home()),
        "SPARK_LOCAL_IP": "127.0.0.1",
        "SPARK_DAEMON_JAVA_OPTS": f"{QUICK_START} -XX:+UseSerialGC -Dspark.decommission.enabled=true",
        "AWS_EC2_METADATA_DISABLED": "true",
        "HPS_ARCHIVE": "off",
        **more,
    }


def run(command: Command, **variables: str) -> str:
    """Gives the output of a command that must succeed."""
    done = subprocess.run(
        command,
        env=environment(**variables),
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=DEADLINE,
        check=False,
    )
    assert done.returncode == 0, f"{command}\n{done.stdout}\n{done.stderr[-20_000:]}"
    return done.stdout


def options(settings: Settings) -> list[str]:
    return [f"--conf={key}={value}" for key, value in settings.items()]


def hps(*arguments: str | Path) -> str:
    return run([ROOT / "hps", *arguments], HPS_JAVA_OPTS=f"{QUICK_START} -Xmx1500m")


def plan(problem: Path, settings: Settings, cores: int = 1, memory: str = "512m") -> Any:
    """The plan for two executors."""
    cluster = ["--executors=2", f"--executor-cores={cores}", f"--executor-memory={memory}"]
    return json.loads(hps("plan", problem, "--json", *cluster, *options(settings)))


def submit(master: str, settings: Settings, *arguments: str | Path) -> Command:
    """The command that runs hps in client mode, with Spark's log on its standard error."""
    log = f"{QUICK_START} -Dlog4j2.configurationFile={TESTS / 'log4j2.properties'}"
    return [
        spark_home() / "bin/spark-submit",
        f"--master={master}",
        *options({**COMMON_SETTINGS, "spark.driver.extraJavaOptions": log, **settings}),
        JAR,
        *arguments,
    ]
