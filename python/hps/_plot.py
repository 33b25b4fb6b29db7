"""A field as a picture."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from hps._box import Extent
from hps._errors import BadInputError

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.transforms import Bbox

PARTS: dict[str, Callable[[NDArray[Any]], NDArray[Any]]] = {
    "re": np.real,
    "im": np.imag,
    "abs": np.abs,
}
LABELS = {"re": "Re u", "im": "Im u", "abs": "|u|"}
MOST_VALUES = 8_000_000
LONGEST_TRUE_TO_SCALE = 8
BAR = "hps colour bar"
BAR_INCHES = 1.0


def resolution(extent: Extent, unknowns: int, cases: int) -> tuple[int, int]:
    """About a pixel for each unknown, within what a screen shows and the driver holds."""
    pixels = min(max(unknowns, 150_000), 1_000_000, MOST_VALUES / cases)
    return counts(extent, pixels)


def counts(extent: Extent, pixels: float) -> tuple[int, int]:
    ratio = min(max(_ratio(extent), 1 / LONGEST_TRUE_TO_SCALE), LONGEST_TRUE_TO_SCALE)
    return max(2, round(math.sqrt(pixels * ratio))), max(2, round(math.sqrt(pixels / ratio)))


def given_axes(ax: Any, count: int) -> list[Axes]:
    """Those for so many pictures, or none."""
    axes = [] if ax is None else list(np.ravel(ax))
    if ax is not None and len(axes) != count:
        raise BadInputError(
            f"ax: found {len(axes)} axes for {count} pictures; give one for each, or choose"
            " slices with x, y or z"
        )
    return axes


def draw(
    values: NDArray[Any],
    extent: Extent,
    part: str,
    depth: bool,
    ax: Axes | None,
    colorbar: bool,
    options: dict[str, Any],
    scaled_to: NDArray[Any] | None = None,
) -> Axes:
    """The colours and their bar suit `scaled_to`, for pictures that share them."""
    ratio = _ratio(extent)
    ax = ax or _new_axes(ratio)
    shown = PARTS[part](values)
    xmin, xmax, ymin, ymax = extent
    # The samples are the pixels' centres.
    dx, dy = (xmax - xmin) / (shown.shape[0] - 1) / 2, (ymax - ymin) / (shown.shape[1] - 1) / 2
    every = shown if scaled_to is None else PARTS[part](scaled_to)
    settings = _colours(every)
    if "norm" in options:
        settings = {"cmap": settings["cmap"]}
    settings["aspect"] = "equal" if max(ratio, 1 / ratio) <= LONGEST_TRUE_TO_SCALE else "auto"
    settings |= {"origin": "lower", "extent": (xmin - dx, xmax + dx, ymin - dy, ymax + dy)}
    image = ax.imshow(shown.T, **(settings | options))
    ax.set(xlim=(xmin, xmax), ylim=(ymax, ymin) if depth else (ymin, ymax), xlabel="x", ylabel="y")
    ax.set_facecolor("0.75")
    if colorbar:
        plain = "u" if part == "re" and not np.iscomplexobj(values) else LABELS[part]
        label = options.get("label", plain)
        below, above = (every < image.norm.vmin).any(), (every > image.norm.vmax).any()
        extend = ["neither", "min", "max", "both"][int(below) + 2 * int(above)]
        ax.figure.colorbar(image, cax=_bar_axes(ax, ratio), label=label, extend=extend)
    return ax


def draw_lines(
    points: NDArray[Any], extent: Extent, depth: bool, ax: Axes | None, options: dict[str, Any]
) -> Axes:
    """Joins points (n, 2), except across one that is NaN. A picture that is there keeps its frame."""
    from matplotlib import cbook
    from matplotlib.lines import Line2D

    ax = ax or _new_axes(_ratio(extent))
    if not ax.has_data():
        limits = extent[:1:-1] if depth else extent[2:]
        ax.set(xlim=extent[:2], ylim=limits, xlabel="x", ylabel="y", aspect="equal")
    style: dict[str, Any] = {"color": "black", "linewidth": 0.4} | cbook.normalize_kwargs(
        options, Line2D
    )
    ax.plot(*points.T, **style)
    return ax


def _new_axes(ratio: float) -> Axes:
    # Importing pyplot takes a while, and most runs draw nothing.
    import matplotlib.pyplot as plt

    size = (9, max(2.5, 7.2 / ratio + 0.7)) if ratio > 1.5 else None
    return plt.subplots(figsize=size, layout="constrained")[1]


def _bar_axes(ax: Axes, ratio: float) -> Axes:
    """As tall as the picture, and within the room that the axes were given."""
    earlier = [child for child in ax.child_axes if child.get_label() == BAR]
    for bar in earlier:
        bar.remove()
    # Only a layout engine makes room for what lies outside the axes.
    if ax.figure.figure.get_layout_engine() is None and ax.get_axes_locator() is None:
        ax.set_axes_locator(_BesideBar(ax))
    return ax.inset_axes((1.03, 0, 0.04 / min(max(ratio, 0.25), 2), 1), label=BAR)


@dataclass(frozen=True)
class _BesideBar:
    """Narrows axes. Unlike a new position, it outlasts `tight_layout` and `subplots_adjust`."""

    ax: Axes

    def __call__(self, *_: object) -> Bbox:
        cell, figure = self.ax.get_position(original=True), self.ax.figure
        cell.x1 -= min(BAR_INCHES * figure.dpi / figure.bbox.width, cell.width / 2)
        return cell

    def get_subplotspec(self) -> Any:
        """What `tight_layout` asks of a locator."""
        return self.ax.get_subplotspec()


def _colours(shown: NDArray[Any]) -> dict[str, Any]:
    finite = shown[np.isfinite(shown)]
    if finite.size == 0:
        return {"cmap": "viridis"}
    # The peak at a point source would leave the rest of the picture blank.
    peak, usual = np.percentile(np.abs(finite), [100, 99])
    limit = usual if peak > 2 * usual > 0 else peak
    low, high = np.clip([finite.min(), finite.max()], -limit, limit)
    if min(-low, high) > 0.05 * limit:
        return {"cmap": "RdBu_r", "vmin": -limit, "vmax": limit}
    return {"cmap": "viridis", "vmin": low, "vmax": high}


def _ratio(extent: Extent) -> float:
    return (extent[1] - extent[0]) / (extent[3] - extent[2])
