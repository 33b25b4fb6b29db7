"""Which Javas and users the package accepts, shown on installations that are only their files."""

import os
from pathlib import Path

import pytest

from hps import HpsError, _jvm


def install(folder: Path, patch: pytest.MonkeyPatch, java: str, spark: str, hadoop: str) -> None:
    for name in ["bin/java", f"jars/spark-core_2.13-{spark}.jar"]:
        (folder / name).parent.mkdir()
        (folder / name).touch(mode=0o755)
    (folder / f"jars/hadoop-client-api-{hadoop}.jar").touch()
    (folder / "release").write_text(f'IMPLEMENTOR="Anyone"\nJAVA_VERSION="{java}"\n')
    patch.setenv("JAVA_HOME", str(folder))
    patch.setenv("SPARK_HOME", str(folder))


@pytest.mark.parametrize(
    ("java", "spark", "hadoop", "message"),
    [
        ("25.0.1", "3.5.10", "3.3.4", "Spark 3.5.10 does not run on Java 25"),
        ("24", "4.1.4", "3.4.2", "Spark 4.1.4 does not run on Java 24"),
        ("11.0.2", "4.3.0", "3.5.0", "is Java 11.0.2"),
        ("1.8.0_402", "3.5.10", "3.3.4", "is Java 1.8.0_402"),
    ],
)
def test_an_unsupported_pairing_is_named(
    tmp_path: Path,
    monkeypatch: pytest.MonkeyPatch,
    java: str,
    spark: str,
    hadoop: str,
    message: str,
) -> None:
    install(tmp_path, monkeypatch, java, spark, hadoop)
    with pytest.raises(HpsError, match=message):
        _jvm.java()


@pytest.mark.parametrize(
    ("java", "spark", "hadoop"),
    [("21.0.4", "4.1.4", "3.4.2"), ("25", "4.3.0", "3.5.0"), ("25", "4.1.4", "3.4.2-vendor-1")],
)
def test_a_pairing_that_may_work_is_let_through(
    tmp_path: Path, monkeypatch: pytest.MonkeyPatch, java: str, spark: str, hadoop: str
) -> None:
    install(tmp_path, monkeypatch, java, spark, hadoop)
    assert _jvm.java() == str(tmp_path / "bin/java")


def test_only_a_user_with_no_name_gets_the_agent(monkeypatch: pytest.MonkeyPatch) -> None:
    agent = f"-javaagent:{_jvm.JAR}"
    monkeypatch.setattr(os, "getuid", lambda: 0)
    assert agent not in _jvm.options()
    monkeypatch.setattr(os, "getuid", lambda: 54321)
    assert agent in _jvm.options()
