package hps.internal.input.model;

import hps.internal.input.formula.SampledGrid;
import java.util.List;

/**
 * A checked problem: everything a problem file says, with its sweeps spelt out in case order.
 *
 * @param warnings what looked odd in the input, ready to show
 */
public record Study(
    List<StudyVariant> variants,
    List<SampledGrid> grids,
    SolverOptions solver,
    OutputRequest output,
    List<String> warnings) {

  public int cases() {
    return variants.stream().mapToInt(StudyVariant::cases).sum();
  }
}
