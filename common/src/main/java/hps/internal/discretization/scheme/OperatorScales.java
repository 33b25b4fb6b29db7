package hps.internal.discretization.scheme;

import hps.internal.discretization.geometry.Projection;
import hps.internal.discretization.mesh.CoefficientBounds;
import hps.internal.discretization.mesh.Mesher;
import hps.internal.input.formula.SamplePoints;
import hps.internal.input.model.Equation;
import hps.internal.input.model.Operator;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.numbers.complex.Complex;

/**
 * The sizes of an operator's domain and waves, from samples and before there is a mesh.
 *
 * @param lengths of the domain along each axis, with any map applied
 * @param wavenumber zero where the solution does not oscillate
 * @param diffusion a typical one, or 1 if the equation is not in divergence form
 */
public record OperatorScales(
    List<Double> lengths, DoubleSummaryStatistics wavenumber, double diffusion) {

  public static OperatorScales of(Operator operator) {
    return operator.domain().dimension() == 2 ? inPlane(operator) : inSpace(operator);
  }

  private static OperatorScales inPlane(Operator operator) {
    CoefficientBounds survey = new Mesher(operator, List.of()).survey();
    return new OperatorScales(
        IntStream.range(0, 2)
            .mapToObj(
                axis -> survey.speed(axis).getAverage() * operator.domain().bounds().length(axis))
            .toList(),
        survey.wavenumber(),
        survey.typicalDiffusion());
  }

  private static OperatorScales inSpace(Operator operator) {
    Equation e = operator.equation();
    SamplePoints sites = operator.domain().samples();
    Matrix c = Projection.sample(e.c(), sites);
    List<Matrix> second =
        IntStream.range(0, 3)
            .mapToObj(axis -> Projection.sample(e.second(axis, axis), sites))
            .toList();
    DoubleSummaryStatistics wavenumber = new DoubleSummaryStatistics();
    DoubleSummaryStatistics logDiffusion = new DoubleSummaryStatistics();
    for (int k = 0; k < sites.size(); k++) {
      int site = k;
      Complex least =
          second.stream()
              .map(own -> Pointwise.at(own, site))
              .min(Comparator.comparingDouble(Complex::abs))
              .orElseThrow();
      // The mesher refuses an operator that is not elliptic.
      if (least.abs() > 0) {
        Complex ratio = Pointwise.at(c, k).divide(least);
        wavenumber.accept(ratio.real() < 0 ? Math.sqrt(ratio.abs()) : 0);
        logDiffusion.accept(e.diffusion() == null ? 0 : Math.log(least.abs()));
      }
    }
    return new OperatorScales(
        IntStream.range(0, 3).mapToObj(axis -> operator.domain().range(axis).length()).toList(),
        wavenumber,
        Math.exp(logDiffusion.getAverage()));
  }
}
