"""Puts the jar and its settings into the package, building the jar if it is out of date."""

import shutil
import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

JAR = "spark-job/target/hps.jar"
SETTINGS = ["conf/jvm.options", "conf/spark-defaults.conf"]
SOURCES = ["pom.xml", "*/pom.xml", "*/src/main/**/*", "*/src/build/**/*"]


class AddJar(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        # A source distribution brings the files along.
        if Path(self.root, "hps/lib/hps.jar").exists():
            return
        checkout = Path(self.root).resolve().parent
        if out_of_date(checkout):
            build_jar(checkout)
        if version != "editable":
            for name in [JAR, *SETTINGS, "LICENSE"]:
                build_data["force_include"][str(checkout / name)] = f"hps/lib/{Path(name).name}"


def out_of_date(checkout: Path) -> bool:
    jar = checkout / JAR
    return not jar.exists() or any(
        source.stat().st_mtime > jar.stat().st_mtime
        for pattern in SOURCES
        for source in checkout.glob(pattern)
    )


def build_jar(checkout: Path) -> None:
    maven = shutil.which("mvn")
    if maven is None or not (checkout / "pom.xml").exists():
        raise SystemExit(
            "hps: building the package needs the whole repository, Maven on the PATH and a JDK,"
            " 17 or later; install them, or install a wheel that was built elsewhere"
        )
    command = [maven, "-B", "-q", "package", "-Dmaven.test.skip", "-Dshade.reducePom=false"]
    if subprocess.run(command, cwd=checkout, check=False).returncode != 0:
        raise SystemExit("hps: Maven could not build the jar; it needs a JDK, 17 or later")
