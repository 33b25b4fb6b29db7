package hps.internal.discretization.space;

import hps.internal.discretization.tangent.ModelChange;
import hps.internal.discretization.tangent.Tangent;
import hps.internal.input.model.Equation;
import hps.internal.numerics.dense.Matrix;
import hps.internal.numerics.dense.Pointwise;
import java.util.function.BiConsumer;

/**
 * How the medium at a source changes its wave.
 *
 * @param diffusion the relative change of the wave's diffusion
 * @param squaredDecay the change of c over that diffusion
 */
record SphericalWaveTangent(SphericalWave wave, Tangent diffusion, Tangent squaredDecay) {
  static SphericalWaveTangent of(
      ModelChange model, Equation equation, SourceBox.NearSource source) {
    SphericalWave wave = source.wave();
    Matrix inverse = Pointwise.reciprocal(Pointwise.constant(wave.diffusion()));
    Tangent diffusion = model.of(equation.c11(), source.site()).times(inverse);
    return new SphericalWaveTangent(
        wave,
        diffusion,
        model
            .of(equation.c(), source.site())
            .times(inverse)
            .minus(diffusion.times(wave.squaredDecay())));
  }

  /**
   * The tangent is a sum of fields, each times the change of one number. Gives each such pair to a
   * visitor.
   */
  void forEachTerm(BiConsumer<SphericalWave, Tangent> visitor) {
    if (!diffusion.isZero()) {
      visitor.accept(wave, diffusion.scaled(-1));
    }
    if (!squaredDecay.isZero()) {
      visitor.accept(wave.bySquaredDecay(), squaredDecay);
    }
  }
}
