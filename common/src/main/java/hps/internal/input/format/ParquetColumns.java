package hps.internal.input.format;

import hps.internal.input.formula.KeyLocation;
import java.util.Map;
import java.util.function.Predicate;

/** Reads Parquet. The runtime provides it as a service, since the library comes with Spark. */
public interface ParquetColumns {
  /** The columns of a file or a folder of files whose names are wanted, with NaN for null. */
  Map<String, double[]> read(
      FileAccess access, String location, KeyLocation origin, Predicate<String> wanted);
}
