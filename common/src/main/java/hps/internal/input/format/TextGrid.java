package hps.internal.input.format;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A grid in a text file, which each JVM parses whole when it first needs a sample. */
final class TextGrid extends FileGrid {
  private static final long serialVersionUID = 1L;

  private record Arrangement(int nx, int ny, boolean xFastest) implements Serializable {}

  private final GridSpec spec;

  /** Kept here as well as in the cache, since parsing again after an eviction would be slow. */
  private transient volatile double @Nullable [] values;

  private TextGrid(GridSpec spec, InputFile file, int nx, int ny) {
    super(spec, List.of(nx, ny), file, new Arrangement(nx, ny, spec.xFastest()));
    this.spec = spec;
  }

  static TextGrid open(GridSpec spec, InputFile file) {
    if (spec.dimension() == 3) {
      throw file.refuse(
          "is text, from which a grid in three dimensions is not read. Save it with numpy.save, as raw floats or as SEG-Y.");
    }
    TextMatrix matrix = TextMatrix.read(file, spec);
    TextGrid grid = new TextGrid(spec, file, matrix.nx(), matrix.ny());
    grid.values = LruCache.SAMPLES.get(grid.content(), matrix::values);
    return grid;
  }

  @Override
  SampleLookup samples() {
    double[] parsed = parsed();
    int xStep = spec.xFastest() ? 1 : y().count();
    int yStep = spec.xFastest() ? x().count() : 1;
    return (i, j, k) -> parsed[i * xStep + j * yStep];
  }

  @Override
  void scan(SampleVisitor visitor) {
    SampleLookup samples = samples();
    int ny = y().count();
    for (int i = 0; i < x().count(); i++) {
      for (int j = 0; j < ny; j++) {
        visitor.visit((long) i * ny + j, samples.get(i, j, 0));
      }
    }
  }

  private double[] parsed() {
    double[] parsed = values;
    if (parsed == null) {
      parsed = LruCache.SAMPLES.get(content(), () -> TextMatrix.read(file(), spec).values());
      values = parsed;
    }
    return parsed;
  }
}
