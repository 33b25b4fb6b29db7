package hps.internal.tree;

import java.util.List;

/** This package's RDD elements and broadcasts, for registration with Kryo. */
public final class TreeTypes {
  public static final List<Class<?>> ALL =
      List.of(
          Shared.Parcel.class,
          Message.class,
          Tally.class,
          Level.Risen.class,
          Built.class,
          TiledLevel.Placed.class);

  private TreeTypes() {}
}
