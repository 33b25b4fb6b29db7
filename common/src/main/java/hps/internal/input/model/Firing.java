package hps.internal.input.model;

import hps.internal.input.shape.Vec;
import java.io.Serializable;
import java.util.List;
import org.apache.commons.numbers.complex.Complex;
import org.jspecify.annotations.Nullable;

/**
 * How a problem's point sources are fired.
 *
 * @param amplitudes one for each source, or none for 1
 * @param dipole the moment of each, or null for monopoles
 * @param together whether they make one case
 */
public record Firing(List<Complex> amplitudes, @Nullable Vec dipole, boolean together)
    implements Serializable {
  public static final Firing PLAIN = new Firing(List.of(), null, false);

  public Complex amplitude(int source) {
    return amplitudes.isEmpty() ? Complex.ONE : amplitudes.get(source);
  }
}
