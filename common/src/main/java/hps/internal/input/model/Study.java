package hps.internal.input.model;

import hps.internal.input.formula.SampledGrid;
import hps.internal.input.shape.PointList;
import java.util.ArrayList;
import java.util.List;

/**
 * A checked problem: everything a problem file says, with its sweeps spelt out in case order.
 *
 * @param warnings what looked odd in the input, ready to show
 * @param eigen one for each variant, or none without that section
 */
public record Study(
    List<StudyVariant> variants,
    List<SampledGrid> grids,
    SolverOptions solver,
    OutputRequest output,
    List<String> warnings,
    List<EigenRequest> eigen) {

  /** Without an {@code eigen} section. */
  public Study(
      List<StudyVariant> variants,
      List<SampledGrid> grids,
      SolverOptions solver,
      OutputRequest output,
      List<String> warnings) {
    this(variants, grids, solver, output, warnings, List.of());
  }

  /** As the result files of an eigenproblem see it: a case for each mode of each variant. */
  public Study withModesAsCases() {
    List<StudyVariant> modes = new ArrayList<>();
    for (int k = 0; k < variants.size(); k++) {
      StudyVariant own = variants.get(k);
      String swept = own.label().isEmpty() ? "" : own.label() + ", ";
      for (int index = 0; index < eigen.get(k).count(); index++) {
        modes.add(
            new StudyVariant(
                swept + "mode " + index, own.operator(), own.forcing(), PointList.EMPTY));
      }
    }
    return new Study(modes, grids, solver, output, warnings);
  }

  public int dimension() {
    return variants.get(0).operator().domain().dimension();
  }

  public int cases() {
    return variants.stream().mapToInt(StudyVariant::cases).sum();
  }
}
