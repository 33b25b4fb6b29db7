"""Solutions, with what is known of their accuracy."""

from collections.abc import Callable

from hps._bridge import Handle
from hps._cases import Coordinates
from hps._field import DiscreteField
from hps._mesh import BuiltMesh


class Solution(DiscreteField):
    """The solutions of some cases, from `Solver.solve`, with what is known of their accuracy."""

    __module__ = "hps"

    def __init__(
        self,
        mesh: BuiltMesh,
        handle: Handle,
        coordinates: Callable[[int], Coordinates],
        input_warnings: list[str],
    ) -> None:
        super().__init__(mesh, handle)
        self._coordinates_of = coordinates
        self._input_warnings = input_warnings
        self._refresh()

    def _coordinates(self) -> Coordinates:
        return self._coordinates_of(self.cases)

    @property
    def warnings(self) -> list[str]:
        """Every reason to doubt these solutions so far. Each was also issued as an HpsWarning."""
        return self._input_warnings + super().warnings

    @property
    def error_estimate(self) -> float | None:
        """The worst case's relative error in the maximum norm, usually within a factor of 10.

        It is None if the problem turned it off.
        """
        return self._number("estimate")

    @property
    def points_error_estimate(self) -> float | None:
        """The same at the problem's `output.points`, relative to the largest value there."""
        return self._number("points_estimate")

    @property
    def error(self) -> float | None:
        """The worst case's true error, if the problem gives the exact solution."""
        return self._number("error")

    def verify(self) -> float:
        """Builds and solves again at a higher order, and gives the largest relative difference."""
        difference = float(self._bridge.call("verify", self._open()))
        self._refresh()
        return difference

    def _number(self, name: str) -> float | None:
        return float(self._facts[name]) if name in self._facts else None
