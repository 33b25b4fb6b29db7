"""Joins the user's Spark session, or starts a local one."""

import os
import sys
import threading
from pathlib import Path
from typing import Any

from py4j.java_gateway import JavaClass
from pyspark import SparkConf, SparkContext
from pyspark.errors import PySparkRuntimeError
from pyspark.java_gateway import launch_gateway
from pyspark.sql import SparkSession

from hps import _jvm
from hps._errors import BadInputError, HpsError

QUIET_LOG = Path(__file__).resolve().with_name("quiet.log4j2.properties")
GREETINGS = ("WARNING: Using incubator modules", "Setting default log level", "To adjust logging")

OPEN_LOADERS = (
    "org.apache.spark.util.MutableURLClassLoader",
    "org.apache.spark.util.ChildFirstURLClassLoader",
)

_starting = threading.Lock()


def spark_conf() -> dict[str, str]:
    """The settings for a session of your own: `SparkSession.builder.config(map=hps.spark_conf())`.

    A session without them works too, more slowly.
    """
    lines = _jvm.SPARK_DEFAULTS.read_text().splitlines()
    pairs = [line.split() for line in lines if line.startswith("spark.")]
    return {"spark.jars": _jvm.JAR.as_uri(), **{key: value for key, value in pairs}}


def context_of(spark: SparkSession | None) -> SparkContext:
    """The context of this session, or else the running one, or else a new local one."""
    with _starting:
        _refuse_connect(spark)
        if spark is not None and not isinstance(spark, SparkSession):
            raise BadInputError(f"spark must be a SparkSession, not a {type(spark).__name__}")
        context = spark.sparkContext if spark else SparkContext._active_spark_context or _start()
    if is_stopped(context):
        raise BadInputError("this Spark session is stopped; pass a running one, or none")
    return context


def is_stopped(context: SparkContext) -> bool:
    return context._jsc is None


def _add_jar(jvm: Any) -> None:
    """Gives a running driver the jar, through the class loader that all of Spark's threads share."""
    loader, shared = jvm.Thread.currentThread().getContextClassLoader(), None
    while loader is not None:
        if loader.getClass().getName() in OPEN_LOADERS:
            shared = loader
        loader = loader.getParent()
    if shared is not None:
        shared.addURL(jvm.java.net.URI(_jvm.JAR.as_uri()).toURL())


def java_class(jvm: Any, name: str) -> Any:
    if not isinstance(getattr(jvm, name), JavaClass):
        _add_jar(jvm)
    found = getattr(jvm, name)
    if not isinstance(found, JavaClass):
        settings = "".join(f"\n  --conf {key}={value}" for key, value in spark_conf().items())
        raise BadInputError(
            "Spark was started without hps's jar, and cannot be given it now. Restart Python, and"
            " make the session with SparkSession.builder.config(map=hps.spark_conf()); or give"
            f" pyspark or spark-submit these options:{settings}"
        )
    return found


def _refuse_connect(spark: object) -> None:
    if spark is None and SparkContext._active_spark_context is None:
        module = sys.modules.get("pyspark.sql.connect.session")
        remote = "SPARK_REMOTE" in os.environ or (module and module.SparkSession._default_session)
    else:
        remote = type(spark).__module__.startswith("pyspark.sql.connect")
    if remote:
        raise BadInputError(
            "hps runs inside Spark's driver, which Spark Connect does not expose; use a classic"
            " session, made without remote() or SPARK_REMOTE, or run 'hps serve' on the cluster"
        )


def _start() -> SparkContext:
    # The JVM outlives a stopped session.
    gateway = SparkContext._gateway or _launch()
    settings = java_class(gateway.jvm, "hps.api.Hps").sparkConf()
    return SparkContext(conf=SparkConf(_jconf=settings), gateway=gateway)


def _launch() -> Any:
    """Under spark-submit, this connects to the JVM that is there, with the settings that it has."""
    java = _jvm.java()
    options = [f"-Dlog4j2.configurationFile={QUIET_LOG.as_uri()}", *_jvm.options()]
    path = filter(None, [str(_jvm.JAR), os.environ.get("HPS_CLASSPATH")])
    conf = SparkConf(loadDefaults=False).setMaster("local[*]").setAppName("hps")
    conf.set("spark.ui.showConsoleProgress", "false")
    conf.set("spark.driver.memory", _jvm.heap())
    conf.set("spark.driver.extraClassPath", os.pathsep.join(path))
    conf.set("spark.driver.extraJavaOptions", " ".join(options))
    if "--master" in os.environ.get("PYSPARK_SUBMIT_ARGS", ""):
        conf.set("spark.jars", _jvm.JAR.as_uri())
    else:
        os.environ.setdefault("SPARK_LOCAL_IP", "127.0.0.1")
    reading, writing = os.pipe()
    threading.Thread(target=_relay, args=[reading], daemon=True).start()
    try:
        return launch_gateway(conf, {"stderr": writing})  # type: ignore[no-untyped-call]
    except PySparkRuntimeError:
        raise HpsError(
            f"Spark did not start, for the reason printed above; check that {java} is Java 17 or"
            " later, and any HPS_JAVA_OPTS or SPARK_HOME"
        ) from None
    finally:
        os.close(writing)


def _relay(descriptor: int) -> None:
    """Passes on the JVM's messages, but for those that Spark prints at every start."""
    with open(descriptor, errors="replace") as lines:
        for line in lines:
            if not line.startswith(GREETINGS):
                sys.stderr.write(line)
