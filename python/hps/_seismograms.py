"""Traces in time."""

from __future__ import annotations

import json
import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray
from pyspark.sql import SparkSession

from hps import _plot
from hps._bridge import Bridge
from hps._errors import warn
from hps._problem import Location, Problem
from hps._scratch import Scratch
from hps._submission import encoded

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, eq=False)
class Seismograms:
    """Traces of the shape (gathers, receivers, samples), where a gather is usually one source.

    `receivers` has a row of x and y for each. `error_estimate` is relative to a gather's peak,
    and is None if the problem turned the estimate off.
    """

    __module__ = "hps"

    traces: NDArray[np.float64]
    times: NDArray[np.float64]
    receivers: NDArray[np.float64]
    error_estimate: float | None
    warnings: list[str]
    _bridge: Bridge = field(repr=False)
    _java: Any = field(repr=False)

    def write_segy(self, path: Location) -> None:
        """Writes all gathers to a local file, with the positions in its headers."""
        self._bridge.call("writeSegy", self._java, os.path.abspath(path))

    def plot(self, gather: int = 0, ax: Axes | None = None, **options: Any) -> Axes:
        """Draws a gather with time running down. Further options go to `imshow`."""
        traces = self.traces[gather]
        ax = ax or _plot._new_axes(1)
        half = self.times[1] / 2
        limit = np.percentile(np.abs(traces), 99.6) or 1
        settings: dict[str, Any] = {
            "cmap": "RdBu_r",
            "aspect": "auto",
            "interpolation": "nearest",
            "extent": (-0.5, len(traces) - 0.5, self.times[-1] + half, -half),
        }
        if "norm" not in options:
            settings |= {"vmin": -limit, "vmax": limit}
        ax.imshow(traces.T, **(settings | options))
        ax.set(xlabel="receiver", ylabel="time")
        return ax


def seismograms(
    problem: Problem | Mapping[str, Any] | Location, spark: SparkSession | None = None
) -> Seismograms:
    """Makes the traces at `output.points` that a problem's `seismograms` section asks for."""
    problem = Problem(problem)
    bridge = Bridge(spark, "SeismogramBridge")
    with Scratch() as scratch:
        changes, doubts = encoded(problem, Bridge(spark), scratch)
        java, text = bridge.call("seismograms", problem._file, changes, scratch.path)
        facts = json.loads(text)
        samples, count = facts["samples"], facts["receivers"]
        times, receivers, traces = np.split(scratch.reply(), [samples, samples + 2 * count])
    warn(facts["warnings"])
    return Seismograms(
        traces.reshape(-1, count, samples),
        times,
        receivers.reshape(2, count).T,
        facts.get("estimate"),
        facts["warnings"] + doubts,
        bridge,
        java,
    )
