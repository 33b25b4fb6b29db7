package hps.internal.runtime.output;

import hps.internal.discretization.field.OutputGrid;
import hps.internal.runtime.picture.Figure;
import hps.internal.runtime.picture.Figure.FieldKind;
import hps.internal.runtime.picture.Panel;
import java.util.Arrays;
import java.util.List;

/**
 * The medium of a run's first operator, for drawing.
 *
 * @param values at the lattice's points; NaN outside the domain
 */
@SuppressWarnings("ArrayRecordComponent")
public record MediumPicture(String quantity, OutputGrid lattice, double[] values) {
  /** Along each axis; a picture shows no more. */
  public static final int MOST_SAMPLES = 1200;

  static final String NAME = "medium.png";

  Figure figure(List<double[]> outlines, boolean depthDown) {
    Panel panel =
        new Panel(
            "",
            i -> Arrays.copyOfRange(values, i * lattice.ny(), (i + 1) * lattice.ny()),
            outlines);
    return new Figure(lattice, List.of(panel), quantity, FieldKind.LEVEL, depthDown, "");
  }
}
