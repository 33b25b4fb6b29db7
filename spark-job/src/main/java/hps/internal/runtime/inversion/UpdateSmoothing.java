package hps.internal.runtime.inversion;

import hps.internal.input.survey.InversionRequest;
import hps.internal.input.survey.Unknown;
import java.util.List;
import java.util.Objects;

/**
 * What is done to a change of the model: a Gaussian mean, after a preference for changes that
 * follow its layers. That carries them into the shadows, and still leaves any change within reach.
 */
record UpdateSmoothing(GridSmoothing even, List<LayerSmoothing> layers) {
  /** The Gaussian's width in radians of the wave, which keeps all that the wave resolves. */
  private static final double PHASE = 0.125;

  /** The reach of the mean along layers. */
  private static final double WAVELENGTHS = 1;

  /** The share that remains of a change that does not follow them. */
  private static final double ACROSS = 0.3;

  /** As the problem asks, or else from a typical wavenumber, which is 0 without waves. */
  static UpdateSmoothing of(InversionRequest request, double[] model, double wavenumber) {
    List<Unknown> unknowns = request.unknowns();
    if (request.smoothing() != null || wavenumber == 0) {
      return new UpdateSmoothing(
          new GridSmoothing(unknowns, Objects.requireNonNullElse(request.smoothing(), 0.0)),
          List.of());
    }
    return new UpdateSmoothing(
        new GridSmoothing(unknowns, PHASE / wavenumber),
        unknowns.stream()
            .filter(own -> own.grid() != null)
            .map(own -> new LayerSmoothing(own, model, WAVELENGTHS * 2 * Math.PI / wavenumber))
            .toList());
  }

  double[] apply(double[] vector) {
    return even.apply(preferred(vector));
  }

  double[] transposed(double[] vector) {
    return preferred(even.transposed(vector));
  }

  private double[] preferred(double[] vector) {
    double[] along = vector;
    for (LayerSmoothing own : layers) {
      along = own.apply(along);
    }
    double[] mean = along;

    return Vectors.of(vector.length, k -> ACROSS * vector[k] + (1 - ACROSS) * mean[k]);
  }
}
