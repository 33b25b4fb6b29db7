"""Where the jar, Java and Spark are, and how a JVM for them is tuned. It follows ./hps."""

import os
import re
import shutil
import sys
from contextlib import suppress
from pathlib import Path

import pyspark

from hps._errors import BadInputError, HpsError

HEAP_SHARE = 0.4
MEMORY_LIMITS = ["/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"]
FIRST_JAVA_WITHOUT_GET_SUBJECT = 23
FIRST_HADOOP_WITHOUT_IT = (3, 4, 3)


def _shipped(in_checkout: str) -> Path:
    package = Path(__file__).resolve().parent
    lib = package / "lib"
    return lib / Path(in_checkout).name if lib.exists() else package.parents[1] / in_checkout


JAR = _shipped("spark-job/target/hps.jar")
JVM_OPTIONS = _shipped("conf/jvm.options")
SPARK_DEFAULTS = _shipped("conf/spark-defaults.conf")


def java() -> str:
    """The program, if Spark and hps can run on it."""
    home = os.environ.get("JAVA_HOME")
    found = shutil.which("java", path=os.path.join(home, "bin") if home else None)
    if found is None:
        place = f"under JAVA_HOME, {home}" if home else "on the PATH"
        raise HpsError(f"Java was not found {place}; install Java 17 or later, or set JAVA_HOME")
    _check_version(found)
    return found


def _check_version(program: str) -> None:
    """Spark would fail before any of the jar's code could say why."""
    release = _read(Path(program).resolve().parents[1] / "release")
    stated = re.search(r'^JAVA_VERSION="((\d+)[^"]*)', release, re.MULTILINE)
    if stated is None:
        return
    if int(stated[2]) < 17:
        raise HpsError(f"{program} is Java {stated[1]}; install Java 17 or later, or set JAVA_HOME")
    hadoop = _jar_version("hadoop-client-api")
    if int(stated[2]) >= FIRST_JAVA_WITHOUT_GET_SUBJECT and () < hadoop < FIRST_HADOOP_WITHOUT_IT:
        spark = ".".join(map(str, _jar_version("spark-core_*")))
        raise HpsError(
            f"Spark {spark} does not run on Java {stated[2]}; set JAVA_HOME to Java 17, or use"
            " Spark 4.2 or later: pip install --upgrade pyspark"
        )


def _jar_version(name: str) -> tuple[int, ...]:
    """That of one of Spark's jars; empty if it is missing or is a vendor's own build."""
    for jar in spark_home().glob(f"jars/{name}-*.jar"):
        if version := re.search(r"-(\d+)\.(\d+)\.(\d+)\.jar$", jar.name):
            return tuple(map(int, version.groups()))
    return ()


def spark_home() -> Path:
    """The installation that PySpark itself would use."""
    return Path(os.environ.get("SPARK_HOME") or Path(pyspark.__file__).parent)


def heap(asked: str | None = None) -> str:
    """The size for -Xmx: that of HPS_JAVA_OPTS, or the one asked for, or a share of the memory."""
    chosen = [option[4:] for option in _chosen() if option.startswith("-Xmx")]
    if chosen:
        return chosen[-1]
    if asked is None:
        return f"{int(HEAP_SHARE * _memory()) >> 20}m"
    size = re.fullmatch(r"(\d+)([kmgt]?)b?", asked.lower())
    if size is None:
        raise BadInputError(f"spark.driver.memory must be a whole size such as 8g, not '{asked}'")
    return size[1] + (size[2] or "m")


def options() -> list[str]:
    """All but the heap's size and the options that spark-submit adds by itself."""
    tuning = ["-Xlog:disable", "-XX:MetaspaceSize=256m", "-XX:-UsePerfData"]
    tuning += ["-XX:InitialRAMPercentage=6", "-Djava.awt.headless=true"]
    tuning += ["-XX:MaxInlineLevel=4", "-XX:FreqInlineSize=50", "-XX:InlineSmallCode=400"]
    tuning += ["-XX:+UnlockDiagnosticVMOptions", "-XX:Tier4InvocationThreshold=200000"]
    tuning += [f"-XX:Tier4{count}Threshold=3000000" for count in ("Compile", "BackEdge")]
    profiles = "Branches", "Checkcasts", "VirtualCalls", "InlinedCalls"
    tuning += [f"-XX:-C1Profile{profile}" for profile in profiles]
    if not any(re.search(r"\+Use\w+GC", option) for option in _chosen()):
        tuning += ["-XX:+UseParallelGC", "-XX:NewRatio=4"]
        tuning += ["-XX:InitialTenuringThreshold=1", "-XX:MaxTenuringThreshold=1"]
        tuning += ["-XX:YoungGenerationSizeSupplement=0", "-XX:YoungGenerationSizeIncrement=1"]
    if "[madvise]" in _read("/sys/kernel/mm/transparent_hugepage/enabled"):
        tuning.append("-XX:+UseTransparentHugePages")
    if _user_is_nameless():
        tuning.append(f"-javaagent:{JAR}")
    return tuning + [option for option in _chosen() if not option.startswith("-Xmx")]


def _user_is_nameless() -> bool:
    """Hadoop cannot log such a user in, as in a container, until the jar's agent has named it."""
    if sys.platform == "win32":
        return False
    import pwd

    try:
        pwd.getpwuid(os.getuid())
    except KeyError:
        return True
    return False


def _chosen() -> list[str]:
    return os.environ.get("HPS_JAVA_OPTS", "").split()


def _memory() -> int:
    sizes = [int(text) for text in map(_read, MEMORY_LIMITS) if text.strip().isdigit()]
    with suppress(AttributeError, ValueError):
        sizes.append(os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES"))
    return min(sizes, default=10 << 30)


def _read(path: str | Path) -> str:
    try:
        return Path(path).read_text()
    except OSError:
        return ""
