"""What fields need of their solver."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from hps._box import Extent
from hps._bridge import Bridge, Handle
from hps._derived import DerivedBridge
from hps._errors import HpsError


@dataclass(frozen=True)
class BuiltMesh:
    bridge: Bridge
    handle: Handle
    facts: dict[str, Any]

    @property
    def extent(self) -> Extent:
        return tuple(self.facts["extent"])

    @property
    def dimension(self) -> int:
        return len(self.extent) // 2

    @cached_property
    def derived(self) -> DerivedBridge:
        return DerivedBridge(self.bridge)

    def solver(self) -> Any:
        if self.handle.closed:
            raise HpsError("this solver is closed; build a new one")
        return self.handle.java
