package hps.internal.spark;

import hps.internal.field.Readings;
import java.util.List;

/** The types of the solver's RDD elements and broadcasts. What they hold need not be listed. */
final class ShippedTypes {
  static final List<Class<?>> ROOTS = List.of(Readings.class);

  private ShippedTypes() {}
}
