package hps.internal.spark;

import hps.internal.runtime.kryo.ShippedTypes;

/** Users' Spark settings hold this name, so it stays wherever the code moves. */
public final class HpsKryoRegistrator extends ShippedTypes {
  /** Spark makes one wherever it needs a serializer. */
  public HpsKryoRegistrator() {}
}
