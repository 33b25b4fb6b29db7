"""The file in which arrays cross to the JVM and back, since Py4J would send them as text."""

import os
import tempfile
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray


class Scratch:
    """Native doubles: first those of a call's arguments, then those that the JVM appends."""

    def __init__(self) -> None:
        descriptor, self.path = tempfile.mkstemp(prefix="hps-")
        os.close(descriptor)
        self._sent = 0

    def add(self, array: NDArray[np.float64]) -> int:
        """Writes an array in C order, and returns how many numbers precede it."""
        with open(self.path, "ab") as file:
            np.ascontiguousarray(array).tofile(file)
        self._sent += array.size
        return self._sent - array.size

    def reply(self) -> NDArray[Any]:
        return np.fromfile(self.path, offset=8 * self._sent)

    def __enter__(self) -> "Scratch":
        return self

    def __exit__(self, *_: object) -> None:
        # Windows refuses while cancelled work still has the file open.
        with suppress(PermissionError):
            os.unlink(self.path)
