"""A running driver, whose log tells a test when to disturb the cluster."""

import fcntl
import re
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from .programs import DEADLINE, Command, environment

CACHED_BLOCK = r"Added rdd_\d+_\d+ in memory on ([\d.]+):(\d+)"


class Driver:
    """Spark's scheduler blocks when its log is not read, so the run waits for the test.

    It gets no further than one page of log beyond the last line that was waited for.
    """

    def __init__(self, process: subprocess.Popen[bytes]) -> None:
        assert process.stdout
        self._process = process
        self._output = process.stdout
        self._lines: list[str] = []
        if sys.platform == "linux":
            fcntl.fcntl(self._output, fcntl.F_SETPIPE_SZ, 4096)

    @property
    def log(self) -> str:
        return "".join(self._lines)

    def wait_for(self, pattern: str, pace: float = 0) -> re.Match[str]:
        """A pace, in seconds for each line, slows the run so that it cannot end first."""
        for line in self._output:
            self._lines.append(line.decode(errors="replace"))
            if found := re.search(pattern, self._lines[-1]):
                return found
            time.sleep(pace)
        raise AssertionError(f"the driver ended without logging {pattern}")

    def wait_for_first_merge(self, subtrees: int) -> set[str]:
        """Gives the addresses that hold operators by then."""
        return {self.wait_for(CACHED_BLOCK)[1] for _ in range(subtrees + 1)}

    def finish(self) -> None:
        self._lines.append(self._output.read().decode(errors="replace"))
        assert self._process.wait() == 0


@contextmanager
def driver(command: Command) -> Iterator[Driver]:
    """The run must succeed. Its log is printed, for pytest to show after a failure."""
    with subprocess.Popen(
        command,
        env=environment(),
        bufsize=0,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
    ) as process:
        running = Driver(process)
        watchdog = threading.Timer(DEADLINE, process.kill)
        watchdog.start()
        try:
            yield running
            running.finish()
        finally:
            watchdog.cancel()
            process.kill()
            print(running.log)
