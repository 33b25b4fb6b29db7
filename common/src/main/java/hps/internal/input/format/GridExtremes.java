package hps.internal.input.format;

import hps.internal.input.formula.SampledGrid;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The least and the greatest sample in a box of a grid's indices.
 *
 * @param indices of those two samples; empty if all in the box are NaN
 */
@SuppressWarnings("serial")
record GridExtremes(List<IndexRange> box, List<List<Integer>> indices) {
  /** Samples are visited in blocks of this side, which need few tiles in any layout. */
  private static final int BLOCK = 32;

  /** Fewer are scanned sooner than Spark starts. */
  private static final double MANY_SAMPLES = 1 << 25;

  /** Both ends belong to it. */
  record IndexRange(int first, int last) implements Serializable {
    /** The samples between two coordinates, or else one next to them. */
    static IndexRange between(SampledGrid.Axis axis, double from, double to) {
      int last = (int) MultilinearGrid.index(axis, to);
      return new IndexRange(
          Math.min(last, (int) Math.ceil(MultilinearGrid.index(axis, from))), last);
    }

    int blocks() {
      return (last - first) / BLOCK + 1;
    }

    IndexRange block(int number) {
      int start = first + number * BLOCK;
      return new IndexRange(start, start + Math.min(BLOCK - 1, last - start));
    }
  }

  static GridExtremes find(MultilinearGrid grid, List<IndexRange> box) {
    IndexRange x = box.get(0);
    IndexRange y = box.get(1);
    IndexRange z = box.size() == 2 ? new IndexRange(0, 0) : box.get(2);
    GridScans.ScanPart slab =
        number -> {
          Finder finder = new Finder(grid.samples());
          for (int j = 0; j < y.blocks(); j++) {
            for (int k = 0; k < z.blocks(); k++) {
              finder.visit(x.block(number), y.block(j), z.block(k));
            }
          }
          return finder.found;
        };
    double samples =
        box.stream().mapToDouble(own -> own.last - own.first + 1.0).reduce(1, (a, b) -> a * b);
    Finder all = new Finder(grid.samples());
    for (long[] found :
        samples < MANY_SAMPLES
            ? IntStream.range(0, x.blocks()).mapToObj(slab::scan).toList()
            : GridScans.anywhere(x.blocks(), slab)) {
      for (int at = 0; at < found.length && found[at] >= 0; at += 3) {
        all.visit((int) found[at], (int) found[at + 1], (int) found[at + 2]);
      }
    }
    return new GridExtremes(
        box,
        IntStream.of(0, 3)
            .filter(at -> all.found[at] >= 0)
            .mapToObj(
                at ->
                    Arrays.stream(all.found, at, at + box.size())
                        .mapToObj(Math::toIntExact)
                        .toList())
            .toList());
  }

  private static final class Finder {
    final MultilinearGrid.SampleLookup samples;

    /** The indices of the least sample, then of the greatest. */
    final long[] found = {-1, -1, -1, -1, -1, -1};

    double min = Double.POSITIVE_INFINITY;
    double max = Double.NEGATIVE_INFINITY;

    Finder(MultilinearGrid.SampleLookup samples) {
      this.samples = samples;
    }

    void visit(IndexRange x, IndexRange y, IndexRange z) {
      for (int i = x.first; i <= x.last; i++) {
        for (int j = y.first; j <= y.last; j++) {
          for (int k = z.first; k <= z.last; k++) {
            visit(i, j, k);
          }
        }
      }
    }

    void visit(int i, int j, int k) {
      double value = samples.get(i, j, k);
      if (Double.isFinite(value) && value < min) {
        min = value;
        System.arraycopy(new long[] {i, j, k}, 0, found, 0, 3);
      }
      if (Double.isFinite(value) && value > max) {
        max = value;
        System.arraycopy(new long[] {i, j, k}, 0, found, 3, 3);
      }
    }
  }
}
