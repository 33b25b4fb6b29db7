package hps.internal.input.reader;

import hps.internal.input.format.ArrayGrid;
import hps.internal.input.format.FileAccess;
import hps.internal.input.formula.SampledGrid;
import hps.internal.input.model.Study;
import hps.internal.input.survey.InversionRequest;
import hps.internal.input.survey.Unknown;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;

/**
 * What a study is read from, so that it can be read again with other values of its unknowns.
 *
 * @param sets replaces defined names, and ends their sweeps
 * @param grids those that are already open
 */
public record StudySource(
    Document document, FileAccess files, Map<String, String> sets, OpenGrids grids) {
  /** Reads and checks the {@code inversion} section. */
  public InversionRequest inversion() {
    List<InversionReader> reader = new ArrayList<>();
    Study study =
        StudyReader.read(
            document,
            files,
            sets,
            grids.copy(),
            variant -> true,
            scope -> reader.add(new InversionReader(document, scope, files)));
    return reader.get(0).finish(study);
  }

  /** The problem with a model in place of its unknowns. Each unknown grid goes by its own name. */
  public StudySource with(List<Unknown> unknowns, double[] model) {
    Document changed = document;
    Map<String, String> numbers = new LinkedHashMap<>(sets);
    for (Unknown own : unknowns) {
      SampledGrid start = own.grid();
      if (start == null) {
        numbers.put(own.name(), Double.toString(model[own.offset()]));
      } else {
        String key = (document.has("grids." + own.name()) ? "grids." : "define.") + own.name();
        changed = changed.with(key, new ArrayGrid(own.name(), start.axes(), own.in(model)));
      }
    }
    return new StudySource(changed, files, numbers, grids.copy());
  }

  /** Reads only some variants of the sweep, by their numbers. */
  public Study read(IntPredicate variants) {
    return StudyReader.read(document, files, sets, grids.copy(), variants, scope -> {});
  }
}
