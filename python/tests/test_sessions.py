"""Sessions that the user made, and the hps command. Each has a process of its own."""

import json
from pathlib import Path
from typing import Any

import pytest
from support import python

import hps
from hps.__main__ import setting

PROBLEM = {
    "domain": {"x": [0, 1], "y": [0, 1]},
    "mesh": {"leaves": 2, "order": 6},
    "equation": {"diffusion": 1},
    "boundary": {"all": {"dirichlet": "x*y"}},
}

CLUSTER = "local-cluster[1,1,1024]"

PRELUDE = f"""
import os, hps
from pyspark.sql import SparkSession
os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"

def session(settings):
    quick = {{"spark.ui.enabled": "false"}}
    for role in "driver", "executor":
        quick[f"spark.{{role}}.extraJavaOptions"] = "-XX:TieredStopAtLevel=1"
    return SparkSession.builder.master("local[2]").config(map=quick | settings).getOrCreate()

def attempt(spark):
    try:
        print(round(hps.build({PROBLEM}, spark).solve().at((0.5, 0.5))[0], 10))
    except hps.HpsError as error:
        print(error)
"""


@pytest.mark.parametrize(
    ("master", "serializer"), [("local[2]", "Kryo"), (CLUSTER, "Java"), (CLUSTER, "Kryo")]
)
def test_session_without_the_jar_is_given_it(tmp_path: Path, master: str, serializer: str) -> None:
    script = f"""
spark = session({{
    "spark.master": "{master}",
    "spark.serializer": "org.apache.spark.serializer.{serializer}Serializer",
}})
spark.range(3).count()
attempt(spark)
"""
    run = python(tmp_path, "-c", PRELUDE + script)
    assert run.stdout == "0.25\n", run.stderr


def test_users_sessions_work_with_our_kryo_or_none(tmp_path: Path) -> None:
    script = """
ours = session(hps.spark_conf())
attempt(ours)
ours.stop()
attempt(ours)
plain = session({"spark.serializer": "org.apache.spark.serializer.JavaSerializer"})
attempt(None)
plain.stop()
strict = {"spark.kryo.registrator": "", "spark.kryo.registrationRequired": "true"}
attempt(session(hps.spark_conf() | strict))
"""
    run = python(tmp_path, "-c", PRELUDE + script)
    assert run.returncode == 0, run.stderr
    ours, stopped, plain, foreign = run.stdout.splitlines()
    assert (ours, plain) == ("0.25", "0.25")
    assert "stopped" in stopped
    assert "spark.kryo.registrator=hps." in foreign


def test_spark_connect_is_refused() -> None:
    remote: Any = type("SparkSession", (), {"__module__": "pyspark.sql.connect.session"})()
    with pytest.raises(hps.BadInputError, match="Spark Connect"):
        hps.build(PROBLEM, remote)


def test_command_has_the_packages_version(tmp_path: Path) -> None:
    assert python(tmp_path, "-m", "hps", "--version").stdout == f"hps {hps.__version__}\n"


def test_command_passes_on_the_exit_status(tmp_path: Path) -> None:
    (tmp_path / "p.json").write_text(json.dumps(PROBLEM | {"lod": 1}))
    run = python(tmp_path, "-m", "hps", "solve", "p.json", "--out", "out")
    assert run.returncode == 2
    assert "lod: unknown key" in run.stderr


def test_missing_java_is_named(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("JAVA_HOME", str(tmp_path))
    assert "Java was not found under JAVA_HOME" in python(tmp_path, "-m", "hps").stderr


def test_command_finds_the_settings_that_precede_the_jvm() -> None:
    arguments = ["solve", "--master", "yarn", "--conf=spark.driver.memory=1g"]
    assert setting(arguments, "spark.master") == "yarn"
    assert setting([*arguments, "--conf", "spark.driver.memory=3g"], "spark.driver.memory") == "3g"
