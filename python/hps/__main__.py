"""The hps command: the jar's own, run on PySpark's jars."""

import os
import subprocess
import sys
from pathlib import Path

from hps import _jvm
from hps._errors import BadInputError, HpsError


def setting(arguments: list[str], key: str) -> str | None:
    """The last value of a Spark setting, for those that must be known before the JVM starts."""
    found = None
    for previous, argument in zip(["", *arguments], arguments, strict=False):
        option = f"{previous}={argument}" if previous in ("--conf", "--master") else argument
        option = option.replace("--master=", "--conf=spark.master=", 1)
        if option.startswith(f"--conf={key}="):
            found = option.split("=", 2)[2]
    return found


def run(arguments: list[str]) -> int:
    home = _jvm.spark_home()
    environment = {"SPARK_HOME": str(home), "SPARK_SCALA_VERSION": scala_version(home)}
    if (setting(arguments, "spark.master") or "local").startswith("local"):
        environment["SPARK_LOCAL_IP"] = "127.0.0.1"
    path = [str(home / "jars" / "*"), str(_jvm.JAR)]
    path += filter(None, map(os.environ.get, ["HADOOP_CONF_DIR", "HPS_CLASSPATH"]))
    terminal = sys.stderr.isatty() and os.environ.get("TERM", "dumb") != "dumb"
    command = [
        _jvm.java(),
        f"@{_jvm.JVM_OPTIONS}",
        f"-Xmx{_jvm.heap(setting(arguments, 'spark.driver.memory'))}",
        f"-Dhps.terminal={str(terminal).lower()}",
        *_jvm.options(),
        *["-cp", os.pathsep.join(path), "hps.internal.cli.Main", *arguments],
    ]
    environment = {**environment, **os.environ}
    if os.name == "posix":
        # Java takes this process's place, so that signals reach it.
        os.execve(command[0], command, environment)
    return subprocess.call(command, env=environment)


def scala_version(home: Path) -> str:
    return "2.12" if any(home.glob("jars/scala-library-2.12*")) else "2.13"


def main() -> None:
    try:
        sys.exit(run(sys.argv[1:]))
    except HpsError as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2 if isinstance(error, BadInputError) else 1)


if __name__ == "__main__":
    main()
