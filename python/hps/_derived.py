"""Calls for what the executors derive from fields: formulas, integrals and far fields."""

from hps import _session
from hps._bridge import Bridge


class DerivedBridge(Bridge):
    """The JVM's hps.internal.runtime.bridge.DerivedBridge, on another bridge's Spark context."""

    def __init__(self, bridge: Bridge) -> None:
        self._spark = bridge._spark
        self._context = bridge._context
        name = "hps.internal.runtime.bridge.DerivedBridge"
        self._java = _session.java_class(self._context._jvm, name)(self._context._jsc)
