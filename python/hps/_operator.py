"""A solver as a linear map from loads to solutions, both sampled on one grid."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hps._box import Extent
from hps._errors import BadInputError, optional, warn
from hps._field import DiscreteField
from hps._grid import Grid

# So many columns are solved together, within about 100 MB.
VALUES_IN_BLOCK = 6_000_000
FOR_ONE_VECTOR = "for one vector of the linear operator, which may be just a random start"


class GridOperator:
    def __init__(
        self, solve: Callable[[Any], DiscreteField], extent: Extent, shape: tuple[int, ...]
    ) -> None:
        self._solve, self._shape = solve, shape
        self._origin = extent[::2]
        self._spacing = np.subtract(extent[1::2], self._origin) / np.subtract(shape, 1)
        self._warned = False
        responses = self._responses([0, 1])
        if responses.shape[1] != 2:
            raise BadInputError("a linear operator has one case; build the problem without a sweep")
        # Boundary values add a part that no load causes. Loads are scaled up to match it, or
        # subtracting it would take their digits.
        self._unloaded = responses[:, :1]
        size, gain = np.abs(self._unloaded).max(), np.abs(np.diff(responses)).max()
        self._scale = size / max(gain, 1e-16 * size) if size > 0 else 1.0

    def for_scipy(self) -> Any:
        size = self._unloaded.size
        return optional("scipy.sparse.linalg").LinearOperator(
            (size, size), matvec=self._apply, matmat=self._apply, dtype=self._unloaded.dtype
        )

    def _apply(self, given: Any) -> NDArray[Any]:
        columns = np.asarray(given).reshape(self._unloaded.size, -1)
        peaks = np.abs(columns).max(axis=0)
        if not np.isfinite(peaks).all():
            raise BadInputError("the operator was applied to values that are not finite")
        factors = np.where(peaks > 0, peaks, 1) / self._scale
        loads = [
            Grid(column.reshape(self._shape), self._spacing, self._origin)
            for column in (columns / factors).T
        ]
        step = max(1, VALUES_IN_BLOCK // len(columns))
        blocks = [self._responses(loads[k : k + step]) for k in range(0, len(loads), step)]
        return np.asarray((np.hstack(blocks) - self._unloaded) * np.where(peaks > 0, factors, 0))

    def _responses(self, loads: list[Any]) -> NDArray[Any]:
        with self._solve(loads) as u:
            u._warn = self._warn_once
            values = u._on_grid(self._shape, False)[0]
        return np.asarray(np.where(np.isnan(values), 0, values).reshape(len(values), -1).T)

    def _warn_once(self, messages: list[str]) -> None:
        """An iteration would repeat them with other figures at every step."""
        if messages and not self._warned:
            self._warned = True
            warn(f"{FOR_ONE_VECTOR}: {message}" for message in messages)
