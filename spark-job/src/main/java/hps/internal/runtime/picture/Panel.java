package hps.internal.runtime.picture;

import java.io.IOException;
import java.util.List;

/**
 * One field of a figure.
 *
 * @param title may be empty
 * @param outlines polygons to draw over the field, each as x0, y0, x1, y1 and so on
 */
public record Panel(String title, ColumnReader field, List<double[]> outlines) {

  /** A real field on a lattice, read a column at a time from left to right. */
  public interface ColumnReader {
    /** The values at the i-th x, by ascending y; not finite where there is nothing to show. */
    double[] column(int i) throws IOException;
  }
}
