"""What sets a problem's cases apart, as far as it was given in Python."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hps._box import AXES
from hps._values import PointList, Sections

Coordinates = dict[str, NDArray[Any]]


def with_frequencies_swept(changes: list[Sections]) -> list[Sections]:
    """A list of frequencies is short for a sweep of the name `frequency`."""
    for k, change in reversed(list(enumerate(changes))):
        equation = change.get("equation")
        if isinstance(equation, dict) and isinstance(waves := equation.get("helmholtz"), dict):
            if not isinstance(waves.get("frequency"), list):
                break
            named = change | {
                "equation": equation | {"helmholtz": waves | {"frequency": "frequency"}}
            }
            sweep = {"sweep": {"frequency": waves["frequency"]}}
            # First, so that it is outermost; and last, in case a change between ends all sweeps.
            return [sweep, *changes[:k], named, sweep, *changes[k + 1 :]]
    return changes


def outline(change: Sections) -> Sections:
    """What bears on the cases: the sweeps, the sources, and the names that end a sweep."""
    names = {key: dict.fromkeys(change.get(key) or ()) for key in ("define", "grids")}
    return names | {key: change[key] for key in ("sweep", "sources") if key in change}


def sweeps(changes: list[Sections]) -> dict[str, list[Any] | None]:
    """The swept names in the order of the cases, with their values where those are known."""
    swept: dict[str, Any] = {}
    for change in changes:
        given = change.get("sweep") if isinstance(change.get("sweep"), dict) else {}
        swept = {} if change.get("sweep", given) is None else swept | (given or {})
        for section in "define", "grids":
            if isinstance(change.get(section), dict):
                swept |= {name: None for name in change[section] if name not in (given or {})}
        swept = {name: values for name, values in swept.items() if values is not None}
    return {name: _listed(values) for name, values in swept.items()}


def _listed(values: Any) -> list[Any] | None:
    match values:
        case {"from": int() | float() as start, "to": int() | float() as stop, "count": int(count)}:
            return list(np.linspace(start, stop, max(0, count)).tolist())
    return values if isinstance(values, list) else None


def _sources(changes: list[Sections]) -> NDArray[Any] | None:
    given = next((change["sources"] for change in reversed(changes) if "sources" in change), None)
    given = given.get("points", given) if isinstance(given, dict) else given
    if isinstance(given, dict):
        ends = np.array([given.get("from"), given.get("to")])
        numeric = ends.dtype.kind in "if" and isinstance(given.get("count"), int)
        return np.linspace(ends[0], ends[1], given["count"]) if numeric else None
    rows = given.rows if isinstance(given, PointList) else np.array(given)
    return rows if rows.dtype.kind in "if" else None


def coordinates(changes: list[Sections], from_file: bool, loads: int, cases: int) -> Coordinates:
    """Each case's load, swept values and source; none unless they account for all the cases."""
    factors: list[Coordinates] = [{"load": np.arange(loads)}] if loads > 1 else []
    swept = [{name: np.array(values)} for name, values in sweeps(changes).items() if values]
    # A file may have swept the same names in another order.
    if from_file and sum(len(*factor.values()) > 1 for factor in swept) > 1:
        return {}
    factors += swept
    if (sources := _sources(changes)) is not None:
        factors.append(
            {f"source_{axis}": each for axis, each in zip(AXES, sources.T, strict=False)}
        )
    counts = [len(next(iter(factor.values()))) for factor in factors]
    if not factors or math.prod(counts) != cases:
        return {}
    indices = np.unravel_index(np.arange(cases), counts)
    return {
        name: values[index]
        for factor, index in zip(factors, indices, strict=True)
        for name, values in factor.items()
    }
