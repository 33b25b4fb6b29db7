"""A problem as the JVM takes it, once its dimension and its box are known."""

import json
from typing import Any

from hps import _cases
from hps._box import AXES, Extent
from hps._bridge import Bridge
from hps._encoding import DraftEncoder, Encoder, needs_box
from hps._errors import BadInputError, warn
from hps._problem import Problem, stated_dimension
from hps._scratch import Scratch
from hps._values import Sections, Undecided, decided


def encoded(
    problem: Problem,
    bridge: Bridge,
    scratch: Scratch,
    encoders: dict[Extent, Encoder] | None = None,
) -> tuple[str, list[str]]:
    """A problem's changes as JSON, and the warnings that were issued for them.

    Problems that share `encoders` share the arrays in the scratch file, if their boxes are equal.
    """
    changes = _cases.with_frequencies_swept(problem._changes)
    box = _box(changes, problem._file, bridge)
    encoder = ({} if encoders is None else encoders).setdefault(box, Encoder(scratch, box))
    issued = len(encoder.warnings)
    text = encoder.encode(decided(changes, len(box) // 2))
    warn(encoder.warnings[issued:])
    return text, encoder.warnings


def _box(changes: list[Sections], file: str | None, bridge: Bridge) -> Extent:
    """It is a guess if nothing depends on it."""
    stated = stated_dimension(changes, file) or (None if file and _is_undecided(changes) else 2)
    drafts: dict[int, list[Sections]] = {}
    faults: dict[int, BadInputError] = {}
    for dimension in [stated] if stated else [2, 3]:
        try:
            drafts[dimension] = decided(changes, dimension)
        except BadInputError as fault:
            faults[dimension] = fault
    # Only the JVM reads the file, so it is offered the changes as each dimension reads them.
    for dimension, draft in drafts.items():
        guess = _stated_box(draft, dimension)
        if len(drafts) == 1 and not needs_box(draft):
            return guess
        try:
            with Scratch() as scratch:
                text = DraftEncoder(scratch, guess).encode(draft)
                return tuple(json.loads(bridge.call("extent", file, text, scratch.path)))
        except BadInputError as fault:
            if len(drafts) == 1:
                raise
            faults[dimension] = fault
    if len(set(map(str, faults.values()))) == 1:
        raise faults.popitem()[1]
    raise BadInputError(f"{faults[2]}. If the problem has domain.z: {faults[3]}")


def _is_undecided(value: Any) -> bool:
    if isinstance(value, dict | list):
        return any(map(_is_undecided, value.values() if isinstance(value, dict) else value))
    return isinstance(value, Undecided)


def _stated_box(changes: list[Sections], dimension: int) -> Extent:
    """A guess, from ranges that are plain numbers."""
    ranges = dict.fromkeys(AXES[:dimension], (0.0, 1.0))
    for change in changes:
        for axis in ranges if isinstance(change.get("domain"), dict) else ():
            match change["domain"].get(axis):
                case [int() | float() as low, int() | float() as high] if low < high:
                    ranges[axis] = low, high
    return tuple(end for ends in ranges.values() for end in ends)
