"""What hps raises and warns of."""

import importlib
import inspect
import warnings
from collections.abc import Iterable
from typing import Any


class HpsError(Exception):
    """Any failure of the solver, such as running out of memory."""

    __module__ = "hps"


class BadInputError(HpsError, ValueError):
    """The problem or an argument cannot be used. The message gives the place and the remedy."""

    __module__ = "hps"


class NoSolutionError(HpsError):
    """The problem is well formed but has no trustworthy solution: it is singular, for example."""

    __module__ = "hps"


class HpsWarning(UserWarning):
    """A reason to doubt the input, the mesh or a solution."""

    __module__ = "hps"


def optional(module: str) -> Any:
    """Imports a module that only some calls need."""
    try:
        return importlib.import_module(module)
    except ImportError as missing:
        package = module.partition(".")[0]
        raise ImportError(f"this call needs {package}; pip install {package}") from missing


def warn(messages: Iterable[str]) -> None:
    """Warns at the line that called into this package."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    for message in messages:
        warnings.warn(message, HpsWarning, stacklevel=level)
