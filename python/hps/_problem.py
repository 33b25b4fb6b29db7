"""The description of a problem."""

import os
import re
from collections.abc import Mapping, Sequence
from typing import Any

from hps._errors import BadInputError
from hps._values import Sections, frozen

Location = str | os.PathLike[str]


class Problem:
    """A boundary value problem, with the keys of the problem file. It is immutable.

    Give a file, a mapping or another problem, or keywords, or both. A keyword replaces the
    entries that it names in its section, and None removes one:

        Problem("lens.yaml", define={"k": 80}, mesh={"order": 16})

    A field is a number, a formula, a function of x and y, an array of the shape (nx, ny) that
    covers the domain's box, a labelled array or a `Grid`. With `domain.z`, functions also take z
    and arrays have the shape (nx, ny, nz). Arrays are copied.
    The file is read, and everything checked, by `build`.
    """

    __module__ = "hps"

    def __init__(
        self, source: "Location | Mapping[str, Any] | Problem | None" = None, /, **sections: Any
    ) -> None:
        self._file: str | None = None
        self._changes: list[Sections] = []
        if isinstance(source, Problem):
            self._file, self._changes = source._file, source._changes
        elif source is not None and not isinstance(source, Mapping):
            self._file = location(source)
        first = source if isinstance(source, Mapping) else {}
        dimension = stated_dimension([*self._changes, first, sections], self._file)
        self._changes = self._changes or [frozen(first, dimension)]
        last = frozen(sections, dimension)
        earlier = (_without(change, last) for change in self._changes)
        self._changes = [change for change in (*earlier, last) if change]

    def __repr__(self) -> str:
        parts = [repr(self._file)] if self._file else []
        parts += [f"{key}={value!r}" for change in self._changes for key, value in change.items()]
        return "Problem(" + ",\n        ".join(parts) + ")"


def stated_dimension(changes: Sequence[Mapping[str, Any]], file: str | None) -> int | None:
    """None while it is left to the file, or to a domain that is still to be given."""
    dimension = None
    for change in changes:
        domain = change.get("domain", {})
        domain = {"z": None} if not isinstance(domain, Mapping) else domain
        if "z" in domain or "domain.z" in change:
            dimension = 2 if change.get("domain.z", domain.get("z")) is None else 3
        elif domain and file is None:
            dimension = dimension or 2
    return dimension


def _without(change: Sections, later: Sections) -> Sections:
    """Drops what a later change gives again, or a loop of copies would keep all its arrays.

    Sweeps stay, since their first places number the cases.
    """
    rest = {key: value for key, value in change.items() if key not in later or key == "sweep"}
    for key in change.keys() - rest.keys():
        if not isinstance(later[key], dict):
            continue
        if not isinstance(change[key], dict):
            rest[key] = change[key]
        elif others := {name: v for name, v in change[key].items() if name not in later[key]}:
            rest[key] = others
    return rest


def location(given: object) -> str:
    """A Hadoop URI or an absolute path, since the JVM does not follow Python's working folder."""
    if not isinstance(given, str | os.PathLike):
        raise BadInputError(f"expected a path or a URI, but found a {type(given).__name__}")
    text: str = os.fspath(given)
    return text if re.match(r"[A-Za-z][\w+.-]+:/", text) else os.path.abspath(text)
