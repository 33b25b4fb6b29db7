package hps.internal.discretization.tangent;

import java.io.Serializable;
import java.util.HashMap;

/** A long vector that holds only the pages written to, as a subtree's share of a gradient needs. */
public record PagedVector(HashMap<Integer, double[]> pages) implements Serializable {
  private static final int BITS = 8;
  private static final int PAGE = 1 << BITS;

  public PagedVector() {
    this(new HashMap<>());
  }

  /** Adds some values to the entries from the given one on. */
  public void add(int first, double[] values, int from, int count) {
    for (int done = 0; done < count; ) {
      double[] page = pages.computeIfAbsent((first + done) >> BITS, number -> new double[PAGE]);
      for (int at = (first + done) % PAGE; at < PAGE && done < count; at++, done++) {
        page[at] += values[from + done];
      }
    }
  }

  public void addTo(double[] whole) {
    pages.forEach(
        (number, page) -> {
          for (int k = 0; k < Math.min(PAGE, whole.length - number * PAGE); k++) {
            whole[number * PAGE + k] += page[k];
          }
        });
  }
}
