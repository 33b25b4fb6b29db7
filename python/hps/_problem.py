"""The description of a problem."""

import os
import re
from collections.abc import Mapping
from typing import Any

from hps._edits import Edits, edited
from hps._errors import BadInputError

Location = str | os.PathLike[str]


class Problem:
    """A boundary value problem, with the keys of the problem file. It is immutable.

    Give a file, a mapping or another problem, or keywords, or both. A keyword replaces the
    entries that it names in its section, and None removes one:

        Problem("lens.yaml", define={"k": 80}, mesh={"order": 16})

    A field is a number, a formula, an array of the shape (nx, ny) that covers the domain's box,
    or a `Grid`. Arrays are copied. The file is read, and everything checked, by `build`.
    """

    __module__ = "hps"

    def __init__(
        self, source: "Location | Mapping[str, Any] | Problem | None" = None, /, **sections: Any
    ) -> None:
        self._file: str | None = None
        self._edits: Edits = {}
        if isinstance(source, Problem):
            self._file, self._edits = source._file, source._edits
        elif isinstance(source, Mapping):
            self._edits = edited({}, source)
        elif source is not None:
            self._file = location(source)
        self._edits = edited(self._edits, sections)

    def __repr__(self) -> str:
        parts = [repr(self._file)] if self._file else []
        parts += [f"{key}={value!r}" for key, value in self._edits.items() if value is not None]
        return "Problem(" + ",\n        ".join(parts) + ")"


def location(given: object) -> str:
    """A Hadoop URI or an absolute path, since the JVM does not follow Python's working folder."""
    if not isinstance(given, str | os.PathLike):
        raise BadInputError(f"expected a path or a URI, but found a {type(given).__name__}")
    text: str = os.fspath(given)
    return text if re.match(r"[A-Za-z][\w+.-]+:/", text) else os.path.abspath(text)
