"""Runs the examples as a user would, after `mvn install` and with a wheel in dist/."""

import json
import os
import re
import shutil
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

import matplotlib.image
import pyspark

EXAMPLES = Path(__file__).resolve().parent
ROOT = EXAMPLES.parent
QUICK = "-XX:TieredStopAtLevel=1"
ENVIRONMENT = os.environ | {
    "HPS_JAVA_OPTS": f"-Xmx2g {QUICK}",
    "MAVEN_OPTS": QUICK,
    "MPLBACKEND": "agg",
    "PYSPARK_PYTHON": sys.executable,
    "SPARK_LOCAL_IP": "127.0.0.1",
}


def run(
    folder: Path, *command: str | Path, **variables: str
) -> subprocess.CompletedProcess[str]:
    outcome = subprocess.run(
        command,
        cwd=folder,
        env=ENVIRONMENT | variables,
        input="",
        capture_output=True,
        text=True,
        check=False,
    )
    assert outcome.returncode == 0, outcome.stdout + outcome.stderr
    return outcome


def test_wheel_gives_a_picture_and_a_command_in_a_clean_environment(
    tmp_path: Path,
) -> None:
    (wheel,) = ROOT.glob("dist/hps-*.whl")
    programs = tmp_path / "venv/bin"
    run(tmp_path, sys.executable, "-m", "venv", "venv")
    spark = f"pyspark=={version('pyspark')}"
    run(tmp_path, programs / "pip", "install", "--no-compile", wheel, spark)

    script = Path(shutil.copy(EXAMPLES / "first_picture.py", tmp_path))
    assert len([line for line in script.read_text().splitlines() if line]) <= 10
    assert run(tmp_path, programs / "python", script).stderr == ""
    red, _, blue, _ = matplotlib.image.imread(tmp_path / "lens.png").T
    assert (red > blue + 0.2).mean() > 0.05
    assert (blue > red + 0.2).mean() > 0.05

    (tmp_path / "p.yaml").write_text(
        "{domain: {x: [0, 1], y: [0, 1]}, mesh: {leaves: 2}, equation: {diffusion: 1},"
        " boundary: {all: {dirichlet: x*y}}, exact: x*y}"
    )
    run(tmp_path, programs / "hps", "solve", "p.yaml", "--out", "out")
    assert json.loads((tmp_path / "out/report.json").read_text())["error"] < 1e-11
    shutil.rmtree(tmp_path / "venv")


def test_shell_script_finds_the_steklov_eigenvalues_of_a_square(tmp_path: Path) -> None:
    home = Path(pyspark.__file__).parent
    options = {
        "--master": "local[2]",
        "--conf": "spark.ui.enabled=false",
        "--driver-java-options": QUICK,
        "--jars": f"{ROOT}/spark-job/target/hps.jar",
        "--properties-file": f"{ROOT}/conf/spark-defaults.conf",
        "-I": f"{EXAMPLES}/shell.scala",
    }
    words = [word for option in options.items() for word in option]
    printed = run(
        tmp_path, home / "bin/spark-shell", *words, SPARK_HOME=str(home)
    ).stdout
    assert "u(0.5, 0.5) = 1.00000000" in printed
    assert re.search(r"\|0\.25\|0\.5\| *0\.70710678", printed)
    assert re.search(r"flux error = \d\.\de-1\d", printed)
    # The double one is a tanh(a), where tan(a) tanh(a) = 1.
    assert "Steklov eigenvalues: 0.68825 0.68825 1.00000" in printed


def test_maven_project_finds_the_free_space_greens_function() -> None:
    command = ["mvn", "-B", "-q", "compile", "exec:exec"]
    # (i/4) H0(10), with J0(10) = -0.24593576 and Y0(10) = 0.05567117.
    assert "u = -0.01392 -0.06148i" in run(EXAMPLES / "maven", *command).stdout
