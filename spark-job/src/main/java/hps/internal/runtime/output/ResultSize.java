package hps.internal.runtime.output;

import static hps.internal.runtime.cost.Quantities.bytes;

import com.fasterxml.jackson.core.io.NumberOutput;
import hps.error.BadInputException;
import hps.internal.input.model.OutputRequest;
import hps.internal.input.model.OutputRequest.Format;
import hps.internal.input.model.Study;
import hps.internal.input.shape.PointList;
import java.util.Locale;
import java.util.stream.Collectors;

/** The disk space that a study's results take. Where it depends on the values, it errs low. */
public final class ResultSize {
  /** A point's coordinates and index, as they are shuffled to its leaf and back. */
  private static final int SHUFFLED_FOR_A_POINT = 40;

  /** A computed value and its comma; the imaginary part of a real one is ",0.0". */
  private static final int VALUE_IN_CSV = 19;

  private static final int ZERO_IN_CSV = 4;
  private static final int SAMPLED_POINTS = 100;

  private final Study study;
  private final double pointFiles;
  private final double gridFiles;
  private final double derivedFiles;
  private final double spool;
  private final double shuffled;

  public ResultSize(Study study, boolean complex) {
    this.study = study;
    OutputRequest output = study.output();
    int components = output.components();
    double value = (double) components * (complex ? 2 : 1) * Double.BYTES;
    double listed = output.points().size();
    double lattice =
        output.gridShape().stream().mapToDouble(count -> count).reduce(1, (a, b) -> a * b);
    int parquet = output.formats().contains(Format.PARQUET) ? 1 : 0;
    int vtk = output.formats().contains(Format.VTK) ? 1 : 0;
    double row =
        Integer.toString(study.cases() / 2).length()
            + coordinatesInCsv(output.points())
            + components * (VALUE_IN_CSV + (complex ? VALUE_IN_CSV : ZERO_IN_CSV))
            + "\n".length();
    pointFiles = study.cases() * listed * (row + parquet * value);
    gridFiles = study.cases() * lattice * value * (1 + parquet + vtk);
    derivedFiles =
        (double) study.cases()
            * (output.farFieldCount() * 3.0 * VALUE_IN_CSV
                + output.integralNames().size() * (double) (VALUE_IN_CSV + 2 * ZERO_IN_CSV));
    spool = study.cases() * (listed + lattice) * value;
    shuffled = lattice * (SHUFFLED_FOR_A_POINT + value);
  }

  private static double coordinatesInCsv(PointList points) {
    int count = Math.min(SAMPLED_POINTS, points.size());
    double characters = 0;
    for (int k = 0; k < count; k++) {
      int n = (int) ((long) k * points.size() / count);
      for (double coordinate : points.position(n)) {
        characters += NumberOutput.toString(coordinate, true).length() + ",".length();
      }
    }
    return characters / Math.max(1, count);
  }

  /** The result files. */
  public double files() {
    return pointFiles + gridFiles + derivedFiles;
  }

  /** The most that the results' folder holds: the files and the {@link ValueSpool}s. */
  public double peak() {
    return files() + spool;
  }

  /** Spark's scratch files for reading the grid. */
  public double shuffled() {
    return shuffled;
  }

  /** Refuses results that need more than is free on a disk, which the words name. */
  void require(double needed, long free, String disk, String remedy) {
    if (needed > (double) free) {
      OutputRequest output = study.output();
      boolean grid = gridFiles >= pointFiles;
      String key = grid ? "output.grid" : "output.points";
      String asked =
          (grid
                  ? output.gridShape().stream()
                      .map(String::valueOf)
                      .collect(Collectors.joining(" x "))
                  : Integer.toString(output.points().size()))
              + " points";
      if (derivedFiles > Math.max(gridFiles, pointFiles)) {
        int integrals = output.integralNames().size();
        boolean far = output.farFieldCount() > integrals;
        key = far ? "output.far_field" : "output.integrals";
        asked = far ? output.farFieldCount() + " angles" : integrals + " integrals";
      }
      throw new BadInputException(
          study
              .variants()
              .get(0)
              .operator()
              .origins()
              .of(key)
              .describe(
                  String.format(
                      Locale.ROOT,
                      "the results for %s and %,d %s take %s. Writing them needs %s on %s,"
                          + " which has %s free. Ask for fewer values, or %s",
                      asked,
                      study.cases(),
                      study.cases() == 1 ? "case" : "cases",
                      bytes(files()),
                      bytes(needed),
                      disk,
                      bytes((double) free),
                      remedy)));
    }
  }
}
