"""Calls into the JVM, with progress, interrupts and errors as Python has them."""

import json
import signal
import threading
import weakref
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from typing import Any

from py4j.protocol import Py4JError
from pyspark.sql import DataFrame, SparkSession

from hps import _session
from hps._errors import BadInputError, HpsError, NoSolutionError
from hps._progress import Progress

# A wait ends as soon as the work does; this is only how often progress and interrupts are seen.
WAIT_MILLIS = 100
CANCEL_MILLIS = 3000

_abandoned: deque[Any] = deque()


class Bridge:
    """A class of the JVM's package hps.internal.runtime.bridge, on one Spark context."""

    def __init__(self, spark: SparkSession | None, name: str = "Bridge") -> None:
        self._spark = spark
        self._context = _session.context_of(spark)
        java_class = _session.java_class(self._context._jvm, f"hps.internal.runtime.bridge.{name}")
        self._java = java_class(self._context._jsc)

    def call(
        self, method: str, *arguments: Any, report: Callable[[str], object] | None = None
    ) -> Any:
        """Runs a method that gives a Call, and returns the result of that.

        `report` takes each line that the work writes about itself.
        """
        if _session.is_stopped(self._context):
            raise HpsError("this solver's Spark session is stopped; build a new solver")
        with _deferred_interrupt() as interrupted, closing(Progress()) as progress:
            _close_abandoned()
            call = getattr(self._java, method)(*arguments)
            try:
                while (state := getattr(call, "await")(WAIT_MILLIS)) == "running":
                    if interrupted.is_set():
                        raise KeyboardInterrupt
                    _relay(call, progress, report)
                    if progress.is_due() and (stage := call.stage()):
                        done, tasks, name = stage.split(" ", 2)
                        progress.show(int(done), int(tasks), name)
                if interrupted.is_set():
                    raise KeyboardInterrupt
                _relay(call, progress, report)
            except BaseException:
                with suppress(Py4JError, OSError):
                    call.cancel(CANCEL_MILLIS)
                raise
            if state != "done":
                raise _failure(state)
            return call.result()

    def describe(self, method: str, *arguments: Any) -> dict[str, Any]:
        with _deferred_interrupt():
            return dict(json.loads(getattr(self._java, method)(*arguments)))

    def dataframe(self, dataset: Any) -> DataFrame:
        return DataFrame(dataset, self._spark or SparkSession.builder.getOrCreate())


class Handle:
    """A solver or field in the JVM, which is closed soon after Python lets go of it."""

    def __init__(self, java: Any) -> None:
        self.java = java
        self.closed = False
        # The collector may run in the middle of a Py4J call, so the closing waits for the next.
        self._finalizer = weakref.finalize(self, _abandoned.append, java)

    def keep(self) -> None:
        """From now on, only `close` closes it."""
        self._finalizer.detach()

    def close(self) -> None:
        self.closed = True
        self.keep()
        _abandoned.append(self.java)
        with _deferred_interrupt():
            _close_abandoned()


def _relay(call: Any, progress: Progress, report: Callable[[str], object] | None) -> None:
    while report and (line := call.nextLine()):
        progress.close()
        report(line)


def _close_abandoned() -> None:
    with suppress(IndexError):
        while True:
            # A JVM that is gone holds nothing.
            with suppress(Py4JError, OSError):
                _abandoned.popleft().close()


@contextmanager
def _deferred_interrupt() -> Iterator[threading.Event]:
    """Holds back Ctrl-C, which inside a Py4J call would break the connection.

    This also sets aside PySpark's own handler, which cancels the jobs of every other thread too.
    """
    interrupted = threading.Event()
    previous = signal.getsignal(signal.SIGINT)
    if threading.current_thread() is not threading.main_thread() or not callable(previous):
        yield interrupted
        return
    signal.signal(signal.SIGINT, lambda *_: interrupted.set())
    try:
        yield interrupted
    finally:
        signal.signal(signal.SIGINT, previous)
    if interrupted.is_set():
        raise KeyboardInterrupt


def _failure(state: str) -> HpsError:
    kind, message = state.split(":", 1)
    if kind == "BAD_INPUT":
        return BadInputError(message)
    if kind == "NO_SOLUTION":
        return NoSolutionError(message)
    if kind == "OUT_OF_MEMORY":
        return HpsError(
            "out of memory. Use fewer leaves or a lower order, or restart with more: set"
            " HPS_JAVA_OPTS=-Xmx16g for a session that hps starts, or spark.driver.memory and"
            " spark.executor.memory for your own"
        )
    return HpsError(message)
