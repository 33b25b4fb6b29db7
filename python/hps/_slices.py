"""A field in space as pictures of planes through it."""

from collections.abc import Callable
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hps import _plot
from hps._box import AXES, Extent, ranges
from hps._errors import BadInputError

PIXELS = 40_000
WIDTH_INCHES = 11


@dataclass(frozen=True)
class Slice:
    """The plane on which one coordinate is `at`, with its own extent and counts of pixels."""

    across: int
    at: float
    extent: Extent
    shape: tuple[int, ...]

    def points(self) -> NDArray[np.float64]:
        (left, right), (bottom, top) = ranges(self.extent)
        lines = np.linspace(left, right, self.shape[0]), np.linspace(bottom, top, self.shape[1])
        in_plane = np.stack(np.meshgrid(*lines, indexing="ij"), axis=-1).reshape(-1, 2)
        return np.insert(in_plane, self.across, self.at, axis=1)


def chosen(
    box: Extent, cuts: dict[int, float], counts: tuple[int, ...] | None, cases: int
) -> list[Slice]:
    """Those at some coordinates, by axis; with none, the three middle ones."""
    ends = ranges(box)
    cuts = cuts or {axis: (low + high) / 2 for axis, (low, high) in enumerate(ends)}
    pixels = min(PIXELS, _plot.MOST_VALUES / cases / len(cuts))
    slices: list[Slice] = []
    for across, at in sorted(cuts.items(), reverse=True):
        low, high = ends[across]
        if not isinstance(at, Real) or not low <= at <= high:
            raise BadInputError(f"{AXES[across]} is {at}; give a number from {low:g} to {high:g}")
        extent = box[: 2 * across] + box[2 * across + 2 :]
        if counts:
            shape = counts[:across] + counts[across + 1 :]
        else:
            # Even counts leave out the middle, where a point source often lies.
            shape = tuple(count + count % 2 for count in _plot.counts(extent, pixels))
        slices.append(Slice(across, float(at), extent, shape))
    return slices


def read(slices: list[Slice], values_at: Callable[[Any], NDArray[Any]]) -> list[NDArray[Any]]:
    """All in one call, since each may take a solve."""
    points = [each.points() for each in slices]
    parts = np.split(values_at(np.vstack(points)), np.cumsum(list(map(len, points)))[:-1])
    return [part.reshape(each.shape) for part, each in zip(parts, slices, strict=True)]


def draw(
    slices: list[Slice],
    values: list[NDArray[Any]],
    part: str,
    depth: bool,
    ax: Any,
    colorbar: bool,
    options: dict[str, Any],
) -> Any:
    """Gives the axes of one slice, or a list of them. They share the colours and their bar."""
    every = np.concatenate([each.ravel() for each in values])
    drawn = []
    axes = _plot.given_axes(ax, len(slices)) or _new_row(slices)
    for each, own, target in zip(slices, values, axes, strict=True):
        down, bar = depth and each.across != 2, colorbar and each is slices[-1]
        target = _plot.draw(own, each.extent, part, down, target, bar, options, every)
        xlabel, ylabel = (name for name in AXES if name != AXES[each.across])
        target.set(xlabel=xlabel, ylabel=ylabel, title=f"{AXES[each.across]} = {each.at:g}")
        target.locator_params(axis="x", nbins=5)
        drawn.append(target)
    return drawn if len(drawn) > 1 else drawn[0]


def _new_row(slices: list[Slice]) -> list[Any]:
    """Axes whose pictures are equally tall."""
    if len(slices) == 1:
        return [None]
    # Importing pyplot takes a while, and most runs draw nothing.
    import matplotlib.pyplot as plt

    widths = np.clip([_plot._ratio(each.extent) for each in slices], 0.25, 4)
    height = min((WIDTH_INCHES - 1 - 0.8 * len(slices)) / widths.sum(), 4.5) + 0.8
    figure = plt.figure(figsize=(WIDTH_INCHES, height), layout="constrained")
    return list(figure.subplots(1, len(slices), gridspec_kw={"width_ratios": widths}))
