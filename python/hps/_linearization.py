"""An inversion's data and derivatives at one model."""

from __future__ import annotations

import json
from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hps._bridge import Handle
from hps._errors import HpsError, optional, warn
from hps._scratch import Scratch
from hps._unknowns import Model

if TYPE_CHECKING:
    from hps._inversion import Inversion


class Linearization:
    """The data, the misfit and their derivatives at a model, from `Inversion.at`.

    The operators are built at the first question, and serve the others. Close this, or use it in
    `with`, to free them.
    """

    __module__ = "hps"

    def __init__(self, inversion: Inversion, handle: Handle) -> None:
        self._inversion, self._handle = inversion, handle

    def data(self) -> NDArray[np.complex128]:
        """The field at the receivers, of the shape (cases, receivers)."""
        return self._as_data(self._ask("data"))

    def misfit_and_gradient(self) -> tuple[float, NDArray[np.float64]]:
        """Half the sum of weight times |u - d|^2, and its derivative by each entry of the model."""
        reply = self._ask("misfit")
        return float(reply[0]), reply[1:]

    def jacobian_times(self, direction: Model) -> NDArray[np.complex128]:
        """The change of the data along a direction. Names that it leaves out do not change."""
        unknowns = self._inversion._unknowns
        vector = unknowns.pack(direction, "direction", np.zeros(unknowns.size))
        return self._as_data(self._ask("jacobianTimes", vector, vector.size))

    def adjoint_times(self, data: ArrayLike) -> NDArray[np.float64]:
        """Re(J^H data): the gradient of the real part of sum(conj(data) * u)."""
        given = self._inversion._survey_array(data, "data").astype(complex)
        return self._ask("adjointTimes", given.view(float), *given.shape)

    def jacobian(self) -> Any:
        """The Jacobian as a real SciPy LinearOperator, which keeps this linearization alive.

        Its rows are the data's real and imaginary parts in turn, as in `data.ravel().view(float)`.
        A complex operator would lead `lsqr` to a complex model.
        """
        cases, receivers = self._inversion.data_shape

        def times(vector: NDArray[Any]) -> NDArray[Any]:
            return self.jacobian_times(np.ravel(vector)).ravel().view(float)

        def transpose_times(parts: NDArray[Any]) -> NDArray[Any]:
            return self.adjoint_times(self._as_data(np.array(parts, dtype=float).ravel()))

        shape = 2 * cases * receivers, self._inversion.start.size
        return optional("scipy.sparse.linalg").LinearOperator(
            shape, matvec=_by_parts(times), rmatvec=_by_parts(transpose_times), dtype=float
        )

    @property
    def error_estimate(self) -> float | None:
        """The fields' estimated relative error, which takes a solve; None if it is turned off."""
        estimate = self._accuracy.get("estimate")
        return None if estimate is None else float(estimate)

    @property
    def warnings(self) -> list[str]:
        """Every reason to doubt the fields, such as a mesh that no longer suits the model."""
        return list(self._accuracy["warnings"])

    @cached_property
    def _accuracy(self) -> dict[str, Any]:
        return dict(json.loads(self._call("check")))

    def _as_data(self, parts: NDArray[np.float64]) -> NDArray[np.complex128]:
        return parts.view(complex).reshape(self._inversion.data_shape)

    def _ask(
        self, method: str, sent: NDArray[np.float64] | None = None, *counts: int
    ) -> NDArray[np.float64]:
        with Scratch() as scratch:
            if sent is not None:
                scratch.add(sent)
            self._call(method, *counts, scratch.path)
            reply = scratch.reply()
        # A check of every model would slow a loop, and repeat its warnings with other figures.
        if not self._inversion._checked:
            doubts = self.warnings
            self._inversion._checked = True
            warn(doubts)
        return reply

    def _call(self, method: str, *arguments: Any) -> Any:
        if self._handle.closed:
            raise HpsError("this linearization is closed; make another with Inversion.at")
        return self._inversion._bridge.call(method, self._handle.java, *arguments)

    def close(self) -> None:
        """Frees the builds."""
        self._handle.close()

    def __enter__(self) -> Linearization:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def _by_parts(product: Callable[[Any], NDArray[Any]]) -> Callable[[Any], NDArray[Any]]:
    """A real matrix's product, for complex vectors too."""
    return lambda v: product(v.real) + 1j * product(v.imag) if np.iscomplexobj(v) else product(v)
